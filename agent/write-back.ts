// The only ways in which the agent changes an app. An event says that the inspector did it.
import { formatPreview, type Preview } from '../trace/preview.ts'
import { EDIT_EVENT, type EntryKey, RESTORE_EVENT } from '../trace/protocol.ts'
import { Flag, STALE } from '../trace/vocabulary.ts'
import type { Adapter } from './adapter.ts'
import type { Stream } from './stream.ts'
import type { TrackedNode } from './tracked-node.ts'
import { previewValue } from './values/preview-value.ts'
import { NotWhole, revive } from './values/revive.ts'
import { withEntry } from './values/with-entry.ts'
import { nodeOf } from './weak-ids.ts'

/** Returns the writes that it did not make. */
export function restore(
  stream: Stream,
  writes: { node: number; value: Preview }[],
): { node: number; reason: string }[] {
  const refused: { node: number; reason: string }[] = []
  const adapters = new Set(writes.map(({ node }) => stream.nodes.get(node)?.adapter))
  asInspector(stream, RESTORE_EVENT, [...adapters], () => {
    for (const { node, value } of writes) {
      const reason = refusalOf(() => writerOf(stream.nodes.get(node))(revive(value)))
      if (reason) refused.push({ node, reason })
    }
  })
  return refused
}

/** Returns why it was not written. */
export function edit(
  stream: Stream,
  id: number,
  keys: EntryKey[],
  value: Preview,
): string | undefined {
  const node = stream.nodes.get(id)
  let refusal: string | undefined
  const unfit = refusalOf(() => {
    const write = writerOf(node?.disposedAt ? undefined : node)
    const entry = revive(value)
    const whole = keys.length > 0 ? withEntry(currentValue(stream, node!), keys, entry) : entry
    asInspector(stream, EDIT_EVENT, [node!.adapter], () => {
      refusal = refusalOf(() => write(whole))
    })
  })
  return unfit ?? refusal
}

function asInspector(
  stream: Stream,
  event: string,
  adapters: (Adapter | undefined)[],
  work: () => void,
): void {
  stream.wake()
  stream.startCascade()
  stream.inspectorEvent = stream.writer.event(0, 0, event, undefined)
  stream.push(stream.inspectorEvent, 0)
  try {
    adapters.reduce(inBatchOf, work)()
  } catch {
    // An effect threw as the batch ended. The writes stand, and the recording has the error.
  } finally {
    stream.pop()
  }
  // Before the answer, so that whoever reads it finds the writes.
  stream.writer.flush()
}

function inBatchOf(work: () => void, adapter: Adapter | undefined): () => void {
  return () => (adapter?.batch ? adapter.batch(work) : work())
}

function writerOf(node: TrackedNode | undefined): (value: unknown) => void {
  const target = node?.target?.deref()
  if (!node || (node.target && !target)) throw new NotWhole('It no longer exists.')
  const { adapter, kind } = node
  if (!adapter.write) throw new NotWhole(`${node.library} cannot be written to.`)
  if (!target || !['state', 'store', 'list'].includes(kind)) {
    throw new NotWhole(`${/^[aeiou]/.test(kind) ? 'An' : 'A'} ${kind} cannot be written to.`)
  }
  return (value) => adapter.write?.(target, value)
}

function refusalOf(work: () => void): string | undefined {
  try {
    work()
    return undefined
  } catch (error) {
    return error instanceof NotWhole
      ? error.message
      : `The app refused it: ${formatPreview(previewValue(error, nodeOf))}`
  }
}

/** A container's value is as of its last read. Writing an older one back would undo later writes. */
function currentValue(stream: Stream, node: TrackedNode): unknown {
  const held = node.peek()
  if (held && (node.kind === 'state' || isGathered(stream, node))) return held.value
  throw new NotWhole(
    `The app has not read this ${node.kind} whole since it changed: edit the entry's own node.`,
  )
}

function isGathered(stream: Stream, container: TrackedNode): boolean {
  const since = container.lastRun || container.createdAt
  const inside = new Set([container.id])
  // An owner comes before what it owns.
  for (const node of stream.nodes.values()) {
    if (node !== container && !inside.has(node.owner)) continue
    if (node.changedAt > since && node.lastWrite > since) return false
    inside.add(node.id)
  }
  return !(container.flags & (STALE | Flag.unset | Flag.error))
}
