import type { Preview } from '../trace/preview.ts'
import {
  Flag,
  flagsAfterRunEnd,
  flagsAfterRunStart,
  flagsAfterValue,
  type Outcome,
  STALE,
} from '../trace/vocabulary.ts'
import type { FrameWriter } from '../trace/wire/frame-writer.ts'
import { standingMark, unseenChange, unseenMark } from './causes.ts'
import { now } from './platform.ts'
import { previewOf, previewUnless } from './redaction/secret-nodes.ts'
import type { Stream } from './stream.ts'
import type { TrackedNode } from './tracked-node.ts'

/**
 * The part of the recorder that an update goes through: edges, writes, flags and runs. It is the
 * agent's hot path, which docs/architecture.md has the rules of.
 */
export class UpdateRecorder {
  declare protected readonly stream: Stream
  declare protected readonly writer: FrameWriter

  constructor(stream: Stream) {
    this.stream = stream
    this.writer = stream.writer
  }

  link(source: TrackedNode, reader: TrackedNode): void {
    if (source.retired) this.revive(source)
    if (reader.link(source)) this.writer.link(reader.id, this.stream.cause, source.id)
  }

  unlink(source: TrackedNode, reader: TrackedNode): void {
    if (reader.unlink(source)) this.writer.unlink(reader.id, this.stream.cause, source.id)
  }

  untrackedRead(source: TrackedNode): void {
    const { running, cause } = this.stream
    if (running === undefined || !(running.flags & Flag.running) || running.kind === 'scope') return
    if (source.peekedIn === running.lastRun) return
    source.peekedIn = running.lastRun
    this.writer.untrackedRead(running.id, cause, source.id)
  }

  flags(node: TrackedNode, mask: number, flags: number): void {
    const before = node.flags
    const after = (before & ~mask) | (flags & mask)
    if (after === before) return
    const gained = after & ~before & STALE
    let cause = 0
    if (gained & Flag.dirty) cause = node.wokenBy ||= unseenChange(node)
    if (gained) cause ||= unseenMark(node)
    else if (!(after & STALE)) cause = standingMark(node)
    if (before & ~after & Flag.watched) node.unwatch()
    node.flags = after
    const seq = this.writer.flags(node.id, cause || this.stream.cause, after)
    if (gained) node.markedAt = seq
    else if (before & STALE && !(after & STALE)) {
      node.settledAt = seq
      node.wokenBy = 0
    }
  }

  write(node: TrackedNode, value: unknown): void {
    node.changedAt = this.anyWrite(node, false, previewOf(node, value))
    node.flags = flagsAfterValue(node.flags)
    node.hasValue = true
  }

  equalWrite(node: TrackedNode): void {
    this.anyWrite(node, true, undefined)
  }

  writeParts(whole: TrackedNode, write: () => void): void {
    this.stream.origins.share(whole, write)
  }

  redirectWrite(from: TrackedNode, to: TrackedNode): void {
    this.stream.origins.redirect(from, to)
  }

  refresh(node: TrackedNode): void {
    node.hasValue = true
    if (node.flags & Flag.check || node.disposedAt) return
    // Not through `flags`: this mark is the cause of nothing.
    node.flags |= Flag.check
    this.writer.flags(node.id, this.stream.cause, node.flags)
    this.stream.outdated.push(node)
  }

  restructure(node: TrackedNode): void {
    node.changedAt = node.wokenBy = this.anyWrite(node, false, undefined)
  }

  runStart(node: TrackedNode, because?: number): void {
    if (node.retired === true) this.revive(node)
    const cause =
      node.wokenBy || unseenChange(node) || standingMark(node) || because || this.stream.cause
    const { profiling } = this.stream
    if (profiling === true) this.writer.clock(now())
    node.lastRun = node.settledAt = this.writer.run(node.id, cause, profiling)
    node.flags = flagsAfterRunStart(node.flags)
    node.wokenBy = 0
    node.runs++
    this.stream.push(node.lastRun, node.id)
    if (node.breakOn !== undefined && node.breakOn === 'run') this.stream.breakpoints.hit(node)
  }

  runEnd(node: TrackedNode, outcome: Outcome, value?: unknown): void {
    const stream = this.stream
    const isInnermost = stream.runningId === node.id && stream.cause === node.lastRun
    if (!isInnermost && !stream.unwindTo(node)) return
    if (stream.profiling === true) this.writer.clock(now())
    const hasNews = outcome === 'changed' || outcome === 'threw'
    const preview = hasNews ? previewUnless(node.secret && outcome === 'changed', value) : undefined
    const seq = this.writer.runEnd(node.id, stream.cause, outcome, preview)
    stream.pop()
    if (hasNews) node.changedAt = seq
    if (outcome === 'changed') node.hasValue = true
    else if (outcome === 'threw') node.error = preview
    // What its sources did during the run is news only if the library marked it again.
    if (!(node.flags & STALE)) node.settledAt = seq
    node.flags = flagsAfterRunEnd(node.flags, outcome)
  }

  batchStart(): void {
    this.stream.startCascade()
    this.writer.batch(this.stream.cause)
  }

  batchEnd(): void {
    this.writer.batchEnd(this.stream.cause)
  }

  revive(node: TrackedNode): void {
    this.stream.leftovers.keep(node)
    if (!node.retired) return
    node.retired = false
    node.disposedAt = 0
    this.stream.writeNode(node)
    this.stream.writeSources(node)
    // A call that ends after its model still writes its status.
    const owner = this.stream.nodes.get(node.owner)
    if (owner?.kind === 'model' && owner.disposedAt) this.stream.leftovers.add(node)
  }

  private anyWrite(node: TrackedNode, equal: boolean, value: Preview | undefined): number {
    const { stream } = this
    if (node.retired && !equal) this.revive(node)
    stream.startCascade()
    const intent = stream.origins.take(node)
    const cause = stream.origins.causeOf(intent)
    const seq = (node.lastWrite = this.writer.write(node.id, cause, equal, value, intent))
    // The inspector's own write has no code of the app to show.
    if (node.breakOn !== undefined && node.breakOn === 'write' && cause !== stream.inspectorEvent)
      stream.breakpoints.hit(node)
    return seq
  }
}
