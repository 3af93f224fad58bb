import type { Graph, GraphNode } from '../../trace/graph.ts'

/** By the kind of the whole, if it matters, and that of its member, in the order in which they are shown. */
const TITLES = new Map([
  ['model state', 'Keys'],
  ['model memo', 'Getters'],
  ['action', 'Actions'],
  ['status', 'Statuses'],
  ['component state', 'Fields'],
  ['component component', 'Children'],
  ['component rule', 'Rules'],
  ['flow task', 'Steps'],
])
const OTHERS = 'Members'

/** What a node owns, by its part in it. A disposed node keeps what went with it. */
export function memberGroups(graph: Graph, whole: GraphNode, internals: boolean) {
  const groups = new Map([...TITLES.values(), OTHERS].map((title) => [title, [] as GraphNode[]]))
  for (const node of graph.nodes.values()) {
    if (node.owner !== whole.id || (node.internal && !internals)) continue
    if (node.disposedAt && !whole.disposedAt) continue
    const part = partOf(whole, node)
    groups.get(TITLES.get(`${whole.kind} ${part}`) ?? TITLES.get(part) ?? OTHERS)!.push(node)
  }
  return [...groups].flatMap(([title, nodes]) => (nodes.length ? [{ title, nodes }] : []))
}

/** An async method's status is the state `model.method.status`, or the sensor `model.async.method`. */
function partOf(whole: GraphNode, { kind, name }: GraphNode): string {
  const key = name.slice(whole.name.length + 1)
  if (kind === 'sensor' && key.startsWith('async.')) return 'status'
  return whole.kind === 'model' && kind === 'state' && key.endsWith('.status') ? 'status' : kind
}
