import type { Stream } from './stream.ts'
import type { TrackedNode } from './tracked-node.ts'

/** The signals of a node of these kinds are left over when it is disposed. */
export const HOLDS_SIGNALS = ['component', 'model', 'collection', 'emitter']

/**
 * Signals are never disposed, so those of an unmounted component or a hot-replaced module would stay
 * as duplicates until they are collected, which for a module is never. Each is retired once nothing
 * reads it. An old effect that still runs is the app's real state, and stays with what it reads.
 */
export class Leftovers {
  private readonly stream: Stream
  private readonly evaluated = new Set<string>()
  private readonly waiting = new Set<TrackedNode>()

  constructor(stream: Stream) {
    this.stream = stream
  }

  add(node: TrackedNode): void {
    const { kind } = node
    if (kind !== 'effect' && kind !== 'scope' && kind !== 'component') this.waiting.add(node)
    if (kind === 'model') for (const owned of node.owned ?? []) this.add(owned)
  }

  keep(node: TrackedNode): void {
    this.waiting.delete(node)
  }

  evaluating(file: string): void {
    if (!this.evaluated.has(file)) return void this.evaluated.add(file)
    const { nodes } = this.stream
    for (const node of nodes.values()) {
      if (node.source?.file !== file) continue
      // A hot update can run a component's hooks again, in the same component.
      const isHook = nodes.get(node.owner)?.kind === 'component' && !node.adapter.setsUpOnce
      if (node.topLevel || isHook) this.add(node)
    }
  }

  /** Returns to each node until it can go, since its readers may move over a few frames later. */
  sweep(): void {
    if (this.waiting.size === 0) return
    // Newest first, so that a memo goes before the state that it reads.
    const due = new Set([...this.waiting].sort((a, b) => b.id - a.id))
    for (const node of due) {
      due.delete(node)
      const collected = !this.stream.nodes.has(node.id)
      if (!collected && isRead(node)) continue
      if (!collected) this.stream.retire(node)
      this.waiting.delete(node)
      // A key of an object may be newer than its reader. A set visits what is added to it.
      for (const source of node.sources) if (this.waiting.has(source)) due.add(source)
    }
  }
}

/** A library's helper counts only if something reads that in turn. */
function isRead(node: TrackedNode): boolean {
  if (node.readers.length === 0) return false
  const reached = new Set(node.readers)
  for (const reader of reached) {
    if (reader.disposedAt) continue
    if (!reader.internal) return true
    for (const beyond of reader.readers) reached.add(beyond)
  }
  return false
}
