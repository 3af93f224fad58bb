/** What bounds the memory of an index. docs/interface/tasks-events-profiler.md states these. */
export const VIEW_LIMITS = {
  /** Of each list. Past it, the oldest hundredth goes. */
  rows: 100_000,
  /** Old rows that stay all the same: pending runs, the slowest cascades. */
  spared: 1000,
  /** The handlers and consequences of all events together. */
  eventParts: 400_000,
  /** The details, inner calls and consequences of all calls together. */
  callParts: 400_000,
  /** Of each sort of part that one event, handler or call has. */
  listed: 100,
  /** Named for one run. All are counted. */
  overlaps: 10,
  /** How many records back a cause is still known. */
  causes: 2 ** 20,
  /** Of one chain of causes. */
  chain: 16,
  /** Nodes that keep their name and totals after the garbage collector took them. */
  collectedNodes: 100_000,
  cascadeRuns: 500_000,
  /** What one query reads before it answers. */
  recordsPerQuery: 250_000,
}

/** How many of so many go at a time: few, so that memory stays level. */
export const shedOf = (count: number): number => Math.ceil(count / 100)

export type ViewLimits = typeof VIEW_LIMITS
