import { Graph } from '../../trace/graph.ts'
import type { TraceRecord } from '../../trace/records.ts'
import type { Reel } from '../../trace/replay/reel.ts'
import { type VisibleGraph, visibleGraph } from '../../trace/visible-graph.ts'
import { AUTO_ITEMS } from '../graph/projection/projector.ts'

/** A stage takes in this many new nodes, or as many as it began with, so it is never mostly gaps. */
const MIN_ARRIVALS = 200
/** A small graph's stage takes in fewer, so that Auto does not group nodes for those not there. */
const FEW_ARRIVALS = 25

/** A larger graph gets no stage, which would cost a second fold. */
export const MAX_STAGED_NODES = 5000

/** Every node and edge of a stretch of a reel. Laid out once, it keeps the graph still in replay. */
export interface Stage {
  /** It serves a cursor that has applied more than `start` records, and at most `end`. */
  start: number
  end: number
  cast: VisibleGraph
}

export function stageOf({ keyframe, records }: Reel, applied: number, internals: boolean): Stage {
  const graph = new Graph()
  for (const record of keyframe) graph.apply(record)
  let start = 0
  let end = stretchEnd(records, start, graph, internals)
  while (end < applied) {
    for (const record of records.slice(start, end)) graph.apply(record)
    start = end
    end = stretchEnd(records, start, graph, internals)
  }
  for (const record of records.slice(start, end)) {
    const arrives = record.type === 'node' && !record.disposedAt
    if (arrives || record.type === 'create' || record.type === 'link') graph.apply(record)
  }
  return { start, end, cast: visibleGraph(graph, internals) }
}

function stretchEnd(
  records: TraceRecord[],
  start: number,
  graph: Graph,
  internals: boolean,
): number {
  let alive = 0
  for (const node of graph.nodes.values())
    if (!node.disposedAt && (internals || !node.internal)) alive++
  let room =
    alive > AUTO_ITEMS ? Math.max(MIN_ARRIVALS, alive) : Math.max(FEW_ARRIVALS, AUTO_ITEMS - alive)
  const arrives = (record: TraceRecord) =>
    record.type === 'create' && (internals || !record.internal)
  let end = start
  while (end < records.length && (!arrives(records[end]!) || room-- > 0)) end++
  return end
}
