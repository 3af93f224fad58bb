import type { Graph, GraphNode } from '../../trace/graph.ts'
import { Flag } from '../../trace/vocabulary.ts'

const WHOLES = new Set(['model', 'component', 'service', 'flow'])
const HOLDERS = new Set(['store', 'collection', 'emitter'])
/** A state among them holds an object, as a ref does. */
const DEEP_HOLDERS = new Set(['store', 'list', 'collection', 'state'])

/** Whether a node is shown as a group of what it owns. */
export function hasMembers(node: GraphNode): boolean {
  return WHOLES.has(node.kind) || onlyHolds(node)
}

/** Whether the graph may tie a node to a whole that it is part of. An edge between them does instead. */
export function isTied(whole: GraphNode, node: GraphNode, graph: Graph): boolean {
  if (node.owner !== whole.id || !(hasMembers(whole) || holdsDeeply(whole, graph))) return false
  return !node.sources.has(whole) && !whole.sources.has(node)
}

/** Unlike a container that is a signal, it will never have a value, nor edges from its parts. */
function onlyHolds({ kind, value, flags }: GraphNode): boolean {
  return HOLDERS.has(kind) && value === undefined && !(flags & Flag.unset)
}

/** It has its value from the adapter, and so no edges from its parts either. */
function holdsDeeply({ kind, library }: GraphNode, { libraries }: Graph): boolean {
  return DEEP_HOLDERS.has(kind) && !!libraries.get(library)?.capabilities.includes('whole-values')
}
