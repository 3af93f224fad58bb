import type { Preview } from '../preview.ts'
import {
  type CallResult,
  type CallStart,
  type Emission,
  GAP_REASONS,
  type GapReason,
  type LibraryInfo,
  type NodeIdentity,
  type NodeState,
  type Resumption,
  type SourcePosition,
  type Standing,
  type Verdict,
} from '../records.ts'
import { CALL_ENDS, type Outcome, TASK_STATES, type TaskState } from '../vocabulary.ts'
import * as code from './codes.ts'
import { FrameBuffer } from './frame-buffer.ts'
import { writePreview } from './preview-codec.ts'

const NONE = -1

/**
 * Encodes records straight into a reused buffer, with no object per record. Each method returns
 * the new record's sequence number.
 */
export class FrameWriter extends FrameBuffer {
  library({ library, capabilities, problem }: LibraryInfo): number {
    this.begin(code.LIBRARY, 0, 0)
    this.out.symbol(library)
    this.out.string(problem ?? '')
    this.out.uint(capabilities.length)
    for (const capability of capabilities) this.out.string(capability)
    return this.end()
  }

  create(
    node: number,
    cause: number,
    identity: NodeIdentity,
    flags: number,
    value: Preview | undefined,
  ): number {
    this.begin(code.CREATE, node, cause)
    this.identity(identity, flags)
    return this.endWith(value)
  }

  node(node: number, state: NodeState): number {
    const task = state.task === undefined ? 0 : TASK_STATES.indexOf(state.task) + 1
    this.begin(code.NODE | (task << code.VARIANT_SHIFT), node, 0)
    this.identity(state, state.flags)
    this.out.reserve(256)
    this.out.uint(state.runs)
    this.out.uint(state.createdAt)
    this.out.uint(state.lastRun)
    this.out.uint(state.lastWrite)
    this.out.uint(state.disposedAt)
    writePreview(this.out, state.error)
    this.out.reserve(256)
    return this.endWith(state.value)
  }

  rename(node: number, cause: number, name: string): number {
    this.begin(code.RENAME, node, cause)
    this.out.symbol(name)
    return this.end()
  }

  dispose(node: number, cause: number): number {
    this.begin(code.DISPOSE, node, cause)
    return this.end()
  }

  collect(node: number): number {
    this.begin(code.COLLECT, node, 0)
    return this.end()
  }

  link(node: number, cause: number, from: number): number {
    return this.pair(code.LINK, node, cause, from)
  }

  unlink(node: number, cause: number, from: number): number {
    return this.pair(code.UNLINK, node, cause, from)
  }

  untrackedRead(node: number, cause: number, from: number): number {
    return this.pair(code.UNTRACKED_READ, node, cause, from)
  }

  flags(node: number, cause: number, flags: number): number {
    // No more than a reader keeps.
    return this.numbers(code.FLAGS, node, cause, NONE, flags & 0x7fffffff)
  }

  write(
    node: number,
    cause: number,
    equal: boolean,
    value: Preview | undefined,
    source?: SourcePosition,
  ): number {
    const variant = (equal ? code.WRITE_IS_EQUAL : 0) | (source ? code.WRITE_HAS_SOURCE : 0)
    this.begin(code.WRITE | (variant << code.VARIANT_SHIFT), node, cause)
    if (source) this.position(source)
    return this.endWith(value)
  }

  resume(cause: number, { via, source, call, since, overwrites }: Resumption): number {
    this.begin(code.RESUME | (Number(overwrites) << code.VARIANT_SHIFT), 0, cause)
    this.out.symbol(via)
    this.position(source)
    this.out.uint(call)
    this.out.uint(Math.round(since * 1000))
    return this.end()
  }

  exit(): number {
    this.begin(code.EXIT, 0, 0)
    return this.end()
  }

  run(node: number, cause: number, timed?: boolean): number {
    const head = timed === true ? code.RUN | (1 << code.VARIANT_SHIFT) : code.RUN
    return this.numbers(head, node, cause, NONE, NONE)
  }

  runEnd(node: number, cause: number, outcome: Outcome, value: Preview | undefined): number {
    // The order of OUTCOMES, spelled out because `indexOf` shows in profiles.
    const variant =
      outcome === 'changed' ? 0 : outcome === 'unchanged' ? 1 : outcome === 'threw' ? 2 : 3
    const head = code.RUN_END | (variant << code.VARIANT_SHIFT)
    if (value === undefined) return this.numbers(head, node, cause, code.NO_VALUE, NONE)
    if (typeof value === 'number' && (value & 0x1fffffff) === value)
      return this.numbers(head, node, cause, code.INTEGER, value << 1)
    this.begin(head, node, cause)
    return this.endWith(value)
  }

  batch(cause: number): number {
    this.begin(code.BATCH, 0, cause)
    return this.end()
  }

  batchEnd(cause: number): number {
    this.begin(code.BATCH_END, 0, cause)
    return this.end()
  }

  task(node: number, cause: number, state: TaskState, value: Preview | undefined): number {
    this.begin(code.TASK | (TASK_STATES.indexOf(state) << code.VARIANT_SHIFT), node, cause)
    return this.endWith(value)
  }

  event(
    node: number,
    cause: number,
    event: string,
    value: Preview | undefined,
    { emitter, listenersKnown }: Partial<Pick<Emission, 'emitter' | 'listenersKnown'>> = {},
  ): number {
    const variant =
      (listenersKnown ? code.EVENT_KNOWS_LISTENERS : 0) | (emitter ? code.EVENT_HAS_EMITTER : 0)
    this.begin(code.EVENT | (variant << code.VARIANT_SHIFT), node, cause)
    this.out.symbol(event)
    if (emitter) this.out.symbol(emitter)
    return this.endWith(value)
  }

  handle(node: number, cause: number, handler: string, source?: SourcePosition): number {
    this.begin(source ? code.HANDLE | (1 << code.VARIANT_SHIFT) : code.HANDLE, node, cause)
    this.out.symbol(handler)
    if (source) this.position(source)
    return this.end()
  }

  call(node: number, cause: number, { operation, protocol, value }: CallStart): number {
    this.begin(code.CALL, node, cause)
    this.out.symbol(operation)
    this.out.symbol(protocol)
    return this.endWith(value)
  }

  callEnd(node: number, cause: number, { state, value, sync, others }: CallResult): number {
    this.begin(code.CALL_END | (CALL_ENDS.indexOf(state) << code.VARIANT_SHIFT), node, cause)
    this.out.byte((sync ? code.CALL_WAS_SYNC : 0) | (others ? code.CALL_HAS_OTHERS : 0))
    return this.endWith(value)
  }

  detail(node: number, cause: number, label: string, value: Preview | undefined): number {
    this.begin(code.DETAIL, node, cause)
    this.out.symbol(label)
    return this.endWith(value)
  }

  facet(node: number, cause: number, facet: string, value: Preview | undefined): number {
    this.begin(code.FACET, node, cause)
    this.out.symbol(facet)
    return this.endWith(value)
  }

  verdict(node: number, cause: number, verdict: Verdict): number {
    this.begin(code.VERDICT | (Number(verdict.passed) << code.VARIANT_SHIFT), node, cause)
    this.out.symbol(verdict.clause ?? '')
    this.out.symbol(verdict.transition ?? '')
    writePreview(this.out, verdict.expected)
    this.out.reserve(256)
    return this.endWith(verdict.actual)
  }

  /** Restates what `facet` and `verdict` records have said of a node. */
  standing(node: number, { facets, verdict }: Standing): void {
    for (const [facet, value] of facets ?? []) this.facet(node, 0, facet, value)
    if (verdict) this.verdict(node, 0, verdict)
  }

  gap(reason: GapReason, dropped: number): number {
    this.begin(code.GAP | (GAP_REASONS.indexOf(reason) << code.VARIANT_SHIFT), 0, 0)
    this.out.uint(dropped)
    return this.end()
  }

  snapshot(gaps: number, dropped: number): number {
    this.begin(code.SNAPSHOT, 0, 0)
    this.out.uint(gaps)
    this.out.uint(dropped)
    return this.end()
  }

  private pair(head: number, node: number, cause: number, from: number): number {
    this.begin(head, node, cause)
    this.out.int(from - node)
    return this.end()
  }

  private identity(
    { name, kind, library, owner, internal, source }: NodeIdentity,
    flags: number,
  ): void {
    const out = this.out
    // A node with no name is called by its kind and its id.
    if (name[kind.length] === '#') out.loneSymbol(name)
    else out.symbol(name)
    out.symbol(kind)
    out.symbol(library)
    out.uint(owner)
    out.uint(flags)
    out.byte((internal ? code.IS_INTERNAL : 0) | (source ? code.HAS_SOURCE : 0))
    if (source) this.position(source)
  }

  private position({ file, line, column }: SourcePosition): void {
    this.out.symbol(file)
    this.out.uint(line)
    this.out.uint(column)
  }

  private endWith(value: Preview | undefined): number {
    writePreview(this.out, value)
    return this.end()
  }
}
