import type { Graph, GraphNode } from '../../trace/graph.ts'
import { visibleOwner } from '../../trace/visible-graph.ts'
import {
  CAPABILITIES,
  type Capability,
  Flag,
  type FlagName,
  flagNames,
  STALE,
  type TaskState,
} from '../../trace/vocabulary.ts'

const FLAG_MEANINGS: Record<FlagName | 'clean', string> = {
  clean: 'it need not run again',
  dirty: 'a source changed, so it must run again',
  check: 'something upstream changed, so it may run again',
  running: 'its function is running',
  queued: 'waiting for its turn to run',
  watched: 'something observes it',
  unset: 'it has not produced a value',
  error: 'its last run failed',
  relink: 'it must find its sources again',
}

export const TASK_MEANINGS: Record<TaskState, string> = {
  idle: 'not started',
  pending: 'waiting for its result',
  resolved: 'its result arrived',
  rejected: 'it failed',
  aborted: 'cancelled before its result',
}

/** The sentence to show if the node's library lacks the capability. */
export function lacking(graph: Graph, node: GraphNode, capability: Capability): string | undefined {
  if (graph.libraries.get(node.library)?.capabilities.includes(capability)) return undefined
  return `${node.library} does not expose ${CAPABILITIES[capability]}.`
}

interface FlagFacts {
  flags: { name: FlagName | 'clean'; meaning: string }[]
  caveat: string | undefined
}

export function flagFacts(graph: Graph, node: GraphNode): FlagFacts {
  const hidden = lacking(graph, node, 'flags')
  const names: (FlagName | 'clean')[] = flagNames(node.flags)
  const settled = !(node.flags & (STALE | Flag.unset | Flag.running)) && !node.disposedAt
  if (settled && !hidden) names.unshift('clean')
  const stale = node.flags & (Flag.dirty | Flag.check)
  return {
    flags: names.map((name) => ({ name, meaning: FLAG_MEANINGS[name] })),
    caveat: hidden ?? (stale ? lacking(graph, node, 'dirty-flag') : undefined),
  }
}

interface OwnerFacts {
  label: 'Owner' | 'Created by'
  owner: GraphNode | undefined
  /** What to say when there is no node to show. */
  otherwise: string
}

export function ownerFacts(graph: Graph, node: GraphNode, internals: boolean): OwnerFacts {
  const hidden = lacking(graph, node, 'owners')
  const direct = graph.nodes.get(node.owner)
  // A disposed owner is still the answer to who made the node.
  const owner = direct && !direct.internal ? direct : visibleOwner(graph, node, internals)
  if (!node.owner) return { label: 'Owner', owner: undefined, otherwise: hidden ?? 'none' }
  return {
    label: hidden ? 'Created by' : 'Owner',
    owner,
    otherwise: direct ? 'a library internal' : 'a node that has been collected',
  }
}
