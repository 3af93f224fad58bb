// Which record led to a node being marked or run. Each function looks at the node's sources once,
// which the library also does for each run.
import { STALE } from '../trace/vocabulary.ts'
import type { TrackedNode } from './tracked-node.ts'

/** The latest change to a source that the node has not yet seen, or 0. */
export function unseenChange(node: TrackedNode): number {
  const { first, second } = node
  let latest = first === undefined ? latestOf(node.sources, false) : first.changedAt
  if (second !== undefined && second.changedAt > latest) latest = second.changedAt
  return latest > node.settledAt ? latest : 0
}

/** The latest such change or stale mark: the step before this node as flags spread. Or 0. */
export function unseenMark(node: TrackedNode): number {
  const { first, second } = node
  let latest = first === undefined ? latestOf(node.sources, true) : first.stirredAt
  if (second !== undefined && second.stirredAt > latest) latest = second.stirredAt
  return latest > node.settledAt ? latest : 0
}

/** The record that made the node stale, if it is. Or 0. */
export function standingMark(node: TrackedNode): number {
  return node.flags & STALE ? node.markedAt : 0
}

function latestOf(sources: TrackedNode[], marksToo: boolean): number {
  let latest = 0
  for (let i = 0; i < sources.length; i++) {
    const at = marksToo ? sources[i]!.stirredAt : sources[i]!.changedAt
    if (at > latest) latest = at
  }
  return latest
}
