import type { GraphNode } from '../graph.ts'

const NEVER_READ = new Set(['effect', 'scope', 'component', 'action'])
/** Only the nearest of what a node depends on rank as such. */
const MAX_UPSTREAM = 5000
const SHOWN = 6

/**
 * The few nodes that one would most have expected to make `node` run: what was written since it last
 * ran, then what it depends on, then the rest; within each, the latest write first.
 */
export function likelySources(node: GraphNode, nodes: GraphNode[]): GraphNode[] {
  const upstream = upstreamOf(node)
  // One pass and no sort: there may be 100,000.
  const best: { source: GraphNode; score: number }[] = []
  for (const source of nodes) {
    const rank = (source.lastWrite > node.lastRun ? 2 : 0) + (upstream.has(source.id) ? 1 : 0)
    const score = rank * 2 ** 48 + source.lastWrite
    if (score <= (best[SHOWN - 1]?.score ?? -1) || !canBeSource(source, node)) continue
    best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, { source, score })
    if (best.length > SHOWN) best.pop()
  }
  return best.map(({ source }) => source)
}

export function canBeSource({ id, kind, readers }: GraphNode, of: GraphNode): boolean {
  return id !== of.id && (!NEVER_READ.has(kind) || readers.size > 0)
}

function upstreamOf(node: GraphNode): Set<number> {
  const upstream = new Set<number>()
  const reached = [node]
  for (const { sources } of reached) {
    for (const source of sources) {
      if (upstream.size === MAX_UPSTREAM) return upstream
      if (!upstream.has(source.id)) reached.push(source)
      upstream.add(source.id)
    }
  }
  return upstream
}
