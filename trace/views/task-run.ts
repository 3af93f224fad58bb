import type { Moment } from '../file/format.ts'
import type { RunState } from './answers.ts'
import type { KnownNode } from './known-nodes.ts'
import type { Step } from './origins.ts'

export interface TaskRun {
  seq: number
  time: number
  node: KnownNode
  state: RunState
  end: Moment | undefined
  outcome: string | undefined
  /** The record that holds the whole of `outcome`. */
  valueAt: number | undefined
  /** Its own `pending` or `call` record, until it ends. */
  step: Step | undefined
  startedBy: Step
  alongside: number
  /** `overlapsOf` adds those that have started since, while it is in flight. */
  overlaps: number
  flight: Flight | undefined
  // Many runs have none of the rest, which then take no room.
  call?: { name: string; protocol: string; input: string | undefined; sync?: true }
  abortedBy?: Step
  overlapping?: Moment[]
  /** What stands for it among the `overlapping` of others. */
  start?: Moment
}

/** The runs of one task or operation that are in flight, oldest first, and how many have joined them. */
export interface Flight {
  /** A task's id, or a node's id and an operation. */
  key: number | string
  runs: TaskRun[]
  joined: number
}

export function overlapsOf({ overlaps, flight }: TaskRun): number {
  return overlaps + (flight?.joined ?? 0)
}

export const momentOf = (run: TaskRun): Moment => (run.start ??= { seq: run.seq, time: run.time })
