import type { Recording } from '../../trace/file/recording.ts'
import { Graph, type GraphNode } from '../../trace/graph.ts'
import { UserError } from '../user-error.ts'
import { sourceLabel } from './labels.ts'

const LISTED_CANDIDATES = 20

/**
 * The id of the node that `NODE` on the command line means, be it disposed or collected by now.
 * Of several with one name, it is the only one alive just after record `at`, if that is given.
 */
export function findNode(recording: Recording, nameOrId: string, at?: number): number {
  const found = findNodeOrListener(recording, nameOrId, at)
  if ('node' in found) return found.node
  throw new UserError(
    `"${nameOrId}" is a listener, not a node. "why" explains its last call, and "log --type handle" lists the calls.`,
  )
}

/** A name that no node has may be a listener's. `lastCall` is 0 if its first comes after `at`. */
export function findNodeOrListener(
  recording: Recording,
  nameOrId: string,
  at?: number,
): { node: number } | { lastCall: number } {
  const digits = /^#?(\d+)$/.exec(nameOrId)?.[1]
  const graph = new Graph()
  const named = new Map<number, GraphNode>()
  let lastCall: number | undefined
  for (const record of recording.records()) {
    graph.apply(record)
    if (record.type === 'handle' && record.handler === nameOrId)
      lastCall = record.seq <= (at ?? Infinity) ? record.seq : (lastCall ?? 0)
    if (record.type !== 'create' && record.type !== 'node' && record.type !== 'rename') continue
    const node = graph.nodes.get(record.node)
    // An id wins over a name, so that every node can be asked for.
    if (digits && node?.id === Number(digits)) return { node: node.id }
    if (node?.name === nameOrId) named.set(node.id, node)
  }
  const all = [...named.values()]
  const visible = all.filter((node) => !node.internal)
  const candidates = visible.length > 0 ? visible : all
  const [first] = candidates
  if (!first) {
    if (lastCall !== undefined) return { lastCall }
    throw new UserError(
      `No node has the name or id "${nameOrId}", and no such listener was called.`,
    )
  }
  if (candidates.length === 1) return { node: first.id }
  if (at !== undefined) {
    const { nodes } = recording.graphAt(at)
    const [alive, another] = candidates.filter(({ id }) => nodes.get(id)?.disposedAt === 0)
    if (alive && !another) return { node: alive.id }
  }
  const lines = candidates.slice(0, LISTED_CANDIDATES).map(describeCandidate)
  if (candidates.length > lines.length) lines.push(`and ${candidates.length - lines.length} more`)
  throw new UserError(`${candidates.length} nodes are named "${nameOrId}". Give an id:`, lines)
}

function describeCandidate({ id, kind, source, disposedAt }: GraphNode): string {
  const parts = [id, kind, source && sourceLabel(source), disposedAt && 'disposed']
  return parts.filter(Boolean).join('  ')
}
