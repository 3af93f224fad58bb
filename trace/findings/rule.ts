import type { Finding } from '../explain/answers.ts'
import type { Graph, GraphNode } from '../graph.ts'
import type { SourcePosition, TraceRecord } from '../records.ts'
import type { Calls } from './calls.ts'
import type { LateWork } from './late-work.ts'

/** What a finding tells of a node. */
export type Named = Pick<GraphNode, 'id' | 'name' | 'source'>

export interface Report {
  /** The node at fault first. */
  nodes: Named[]
  /** The moment to look at. */
  at: { seq: number; time: number }
  /** By default the first node's. */
  source?: SourcePosition | undefined
  /** A function where it counts things that may go on after the report. */
  message: string | (() => string)
}

export interface RuleContext {
  /** With the record that the rule is shown already applied. */
  graph: Graph
  /** The runs under way, outermost first. A `run-end` record's own run is still among them. */
  runs: readonly TraceRecord<'run'>[]
  /** These two have already seen the record that the rule is shown. */
  calls: Calls
  lateWork: LateWork
  /** Only the first report about a line of source is kept. */
  report(report: Report): void
}

export interface Ending {
  time: number
  /** Whether the program is over, rather than the recording. */
  over: boolean
}

/**
 * A rule sees each record once, and must keep no more than the graph does. On a live run `finish`
 * is called again and again between records, so it must change nothing.
 */
export interface Rule {
  name: string
  severity: Finding['severity']
  fix: string
  start(context: RuleContext): { see?(record: TraceRecord): void; finish?(ending: Ending): void }
}
