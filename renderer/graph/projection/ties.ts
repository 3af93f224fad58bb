import type { Graph, GraphNode } from '../../../trace/graph.ts'
import { STRIDE } from '../../parts/slicer.ts'
import { isTied } from '../members.ts'

/** How far below a whole its parts are looked for. It also ends a damaged trace's loop of owners. */
const MAX_DEPTH = 16

/**
 * The id of a whole and that of a member which is tied to it, in turn. In replay `nodes` are those
 * of another fold than `graph`, so their owners are looked for among them.
 */
export function* tiesOf(nodes: GraphNode[], graph: Graph): Generator<void, number[]> {
  const owners = new Map<number, GraphNode | undefined>()
  yield* each(nodes, ({ owner }) => owner && owners.set(owner, undefined))
  if (owners.size === 0) return []
  yield* each(nodes, (node) => owners.has(node.id) && owners.set(node.id, node))
  const ownerOf = (id: number) => (owners.get(id) ?? graph.nodes.get(id))?.owner ?? 0

  /** The member of `whole` that is `node`, or has it as a part. */
  function memberFor(whole: GraphNode, node: GraphNode): number | undefined {
    let [id, owner] = [node.id, node.owner]
    for (let depth = 0; owner && depth < MAX_DEPTH; depth++) {
      if (owner === whole.id) return id
      ;[id, owner] = [owner, ownerOf(owner)]
    }
    return undefined
  }

  // A tie to a member that leads back to its whole would close a loop, and turn an edge round.
  const feeding = new Set<number>()
  const searched = new Set<GraphNode>()
  function findFeeding(whole: GraphNode): void {
    searched.add(whole)
    // A set visits what is added while it is iterated.
    const reached = new Set(whole.sources)
    for (const node of reached) {
      const member = memberFor(whole, node)
      if (member) feeding.add(member)
      if (member || node.internal) for (const source of node.sources) reached.add(source)
    }
  }

  const ties: number[] = []
  yield* each(nodes, (node) => {
    const whole = owners.get(node.owner)
    if (!whole || !isTied(whole, node, graph)) return
    if (whole.sources.size > 0 && !searched.has(whole)) findFeeding(whole)
    if (!feeding.has(node.id)) ties.push(whole.id, node.id)
  })
  return ties
}

function* each(nodes: GraphNode[], visit: (node: GraphNode) => unknown): Generator<void, void> {
  for (let start = 0; start < nodes.length; start += STRIDE) {
    nodes.slice(start, start + STRIDE).forEach(visit)
    yield
  }
}
