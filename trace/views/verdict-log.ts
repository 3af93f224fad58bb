import type { RecordType, TraceRecord } from '../records.ts'
import { isGap, type Occasion, type VerdictRow, type ViewQueries } from './answers.ts'
import type { CallLog } from './call-log.ts'
import type { KnownNodes } from './known-nodes.ts'
import type { ViewLimits } from './limits.ts'
import { causeOf, type Step } from './origins.ts'
import { latestOf, positionAt, Rows, type Slice } from './rows.ts'

/** What a snapshot is made of, beside its nodes. */
const RESTATING = new Set<RecordType>(['library', 'link', 'facet', 'verdict'])

/** Each evaluation of a rule's condition or a trigger's filter. */
export class VerdictLog {
  readonly rows: Rows<VerdictRow>
  private inSnapshot = false
  private readonly nodes: KnownNodes

  constructor(nodes: KnownNodes, { rows }: ViewLimits) {
    this.nodes = nodes
    this.rows = new Rows<VerdictRow>(rows)
  }

  see(record: TraceRecord, before: Step | undefined): void {
    this.inSnapshot = record.type === 'node' || (this.inSnapshot && RESTATING.has(record.type))
    if (record.type !== 'verdict' || (this.inSnapshot && !record.cause)) return
    const { seq, time, node, passed, clause, expected, actual, transition } = record
    // The node's own call, in which it was judged, says nothing of why. Nor do a library's helpers.
    let step = before?.node === node && before.context.call === before.seq ? before.before : before
    while (step && this.nodes.get(step.node).internal) step = step.before
    const cause = step && { ...causeOf(step), afterCut: undefined }
    this.rows.add({ seq, time, node, passed, clause, expected, actual, transition, cause })
  }

  page(query: ViewQueries['verdicts']): Slice<VerdictRow> {
    const isOfNode = ({ node }: VerdictRow) => node === query.node
    return latestOf(this.rows, query, isOfNode, (row) => row)
  }
}

/** For each of the nodes that has one, its latest verdict or call by `at`. */
export function occasionsOf(
  verdicts: VerdictLog,
  calls: CallLog,
  { nodes, at }: ViewQueries['occasions'],
): Occasion[] {
  const found = new Map<number, Occasion>()
  function search<Row extends { seq: number }>({ all }: Rows<Row>, read: (row: Row) => Occasion) {
    const sought = new Set(nodes)
    for (let position = positionAt(all, at); position >= 0 && sought.size > 0; position--) {
      const row = all[position]!
      if (isGap(row)) continue
      const occasion = read(row)
      const { node, seq } = occasion
      if (sought.delete(node) && seq > (found.get(node)?.seq ?? 0)) found.set(node, occasion)
    }
  }
  search(verdicts.rows, ({ seq, node, cause }) => ({ seq, node, cause }))
  search(calls.rows, ({ seq, run }) => ({ seq, node: run.node.id, cause: causeOf(run.startedBy) }))
  return [...found.values()]
}
