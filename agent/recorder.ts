import { withFacet } from '../trace/facets.ts'
import type { Preview } from '../trace/preview.ts'
import { flagsAfterDispose, flagsAfterTask, type TaskState } from '../trace/vocabulary.ts'
import type {
  Adapter,
  CallEndOptions,
  CallOptions,
  ListenerOptions,
  NodeOptions,
  Reporter,
  Site,
  VerdictOptions,
} from './adapter.ts'
import { standingMark } from './causes.ts'
import { HOLDS_SIGNALS } from './leftovers.ts'
import { isSecret } from './redaction/secret-names.ts'
import { isSecretNode, mentionsSecret, previewOf, previewUnless } from './redaction/secret-nodes.ts'
import { boundName, type CallSite, chooseName, nameFromCode, takeSite } from './sites.ts'
import type { Stream } from './stream.ts'
import { TrackedNode } from './tracked-node.ts'
import { UpdateRecorder } from './update-recorder.ts'
import { previewValue } from './values/preview-value.ts'
import { identify, libraryNodeOf, nodeOf } from './weak-ids.ts'

let lastId = 0

function previewIfAny(value: unknown, secret = false): Preview | undefined {
  return value === undefined ? undefined : previewUnless(secret, value)
}

/** Turns one adapter's reports into records with causes. `Reporter` documents the methods. */
export class Recorder extends UpdateRecorder implements Reporter {
  private readonly adapter: Adapter
  private declared = false
  /** The calls in flight whose operation has a secret's name. */
  private readonly secretCalls = new Set<number>()

  constructor(stream: Stream, adapter: Adapter) {
    super(stream)
    this.adapter = adapter
  }

  create(target: object, options: NodeOptions): TrackedNode {
    const { stream, adapter } = this
    this.declare()
    const pending = takeSite()
    const site: CallSite | undefined = options.site ?? pending
    const owner =
      options.owner === undefined ? stream.running : (options.owner as TrackedNode | null)
    const id = ++lastId
    const name = chooseName(options, site)
    const identity = {
      name: name ?? `${options.kind}#${id}`,
      kind: options.kind,
      library: adapter.library,
      owner: owner?.id ?? 0,
      internal: options.internal ?? false,
      source: site?.source,
    }
    const node = new TrackedNode(id, identity, target, adapter)
    node.flags = options.flags ?? 0
    node.hasValue = 'value' in options
    node.transparent = options.transparent ?? false
    node.secret = isSecretNode(name, owner)
    const value = node.hasValue ? previewOf(node, options.value) : undefined
    node.createdAt = node.settledAt = this.writer.create(id, stream.cause, node, node.flags, value)
    identify(target, node)
    stream.track(node, target, owner)
    node.topLevel = site?.topLevel ?? false
    return node
  }

  alias(object: object, node: TrackedNode): void {
    identify(object, node)
  }

  nodeOf(object: object): TrackedNode | undefined {
    return libraryNodeOf(object)
  }

  takeSite(): Site | undefined {
    return takeSite()
  }

  rename(node: TrackedNode, name: string): void {
    const bound = boundName(name)
    if (bound === node.name) return
    node.name = bound
    node.secret ||= isSecretNode(node.name, this.stream.nodes.get(node.owner))
    this.writer.rename(node.id, this.stream.cause, node.name)
  }

  adopt(node: TrackedNode, owner: TrackedNode): boolean {
    if (owner.id === node.owner) return true
    const { nodes } = this.stream
    for (let at: TrackedNode | undefined = owner; at; at = nodes.get(at.owner))
      if (at === node) return false
    this.stream.move(node, owner)
    return true
  }

  task(node: TrackedNode, state: TaskState, reason?: unknown): number {
    const settled = state === 'resolved' || state === 'rejected'
    // A result arrives in a later turn; its cause is the request that the run waited for, or its start.
    const cause = settled
      ? this.stream.origins.arrivals.after(node.lastRun) || node.taskAt
      : standingMark(node) || this.stream.cause
    if (settled) this.stream.startCascade()
    const hasReason = state === 'rejected' || (state === 'aborted' && reason !== undefined)
    const why = hasReason ? previewValue(reason, nodeOf) : undefined
    if (state === 'rejected') node.error = why
    node.task = state
    node.flags = flagsAfterTask(node.flags, state)
    return (node.changedAt = node.taskAt = this.writer.task(node.id, cause, state, why))
  }

  event(emitter: TrackedNode | undefined, name: string, payload?: unknown): number {
    this.declare()
    this.stream.startCascade()
    const cause = this.originOf(emitter)
    const value = previewIfAny(payload, emitter?.secret || isSecret(name))
    return this.writer.event(emitter?.id ?? 0, cause, boundName(name), value, {
      listenersKnown: this.adapter.capabilities.includes('listeners') || undefined,
    })
  }

  handle(event: number, { name, callback, node, site }: ListenerOptions): number {
    const handler = chooseName({ name, callback, kind: 'listener' }, site) ?? 'listener'
    return this.writer.handle(
      (node as TrackedNode | undefined)?.id ?? 0,
      event,
      handler,
      site?.source,
    )
  }

  delegate(listener: unknown): void {
    const name = nameFromCode(listener, undefined)
    this.stream.origins.domEvents.innermost()?.turnTo(() => name)
  }

  current(): number {
    return this.originOf(undefined)
  }

  lastWrite(node: TrackedNode): number {
    return node.lastWrite
  }

  call(node: TrackedNode, { operation, protocol, input }: CallOptions): number {
    if (node.retired) this.revive(node)
    this.stream.startCascade()
    const secret = node.secret || isSecret(operation)
    const start = {
      operation: boundName(operation),
      protocol: boundName(protocol),
      value: previewIfAny(input, secret),
    }
    const { origins } = this.stream
    node.lastRun = this.writer.call(node.id, origins.causeOf(origins.takeCall(node)), start)
    if (secret) this.secretCalls.add(node.lastRun)
    node.task = 'pending'
    node.calls++
    node.runs++
    if (node.breakOn === 'run') this.stream.breakpoints.hit(node)
    return node.lastRun
  }

  callEnd(node: TrackedNode, call: number, { state, value, sync = false }: CallEndOptions): number {
    if (!sync) this.stream.startCascade()
    const others = --node.calls > 0
    const secret = this.secretCalls.delete(call) && state === 'resolved'
    const preview = state === 'rejected' ? previewValue(value, nodeOf) : previewIfAny(value, secret)
    if (state === 'rejected') node.error = preview
    node.task = others ? 'pending' : state
    node.flags = flagsAfterTask(node.flags, state)
    return this.writer.callEnd(node.id, call, { state, value: preview, sync, others })
  }

  detail(node: TrackedNode | undefined, record: number, label: string, value: unknown): void {
    const preview = previewUnless(!!node?.secret && label !== 'unhandled', value)
    this.writer.detail(node?.id ?? 0, record, boundName(label), preview)
  }

  facet(node: TrackedNode, name: string, value: unknown): void {
    const [facet, preview] = [boundName(name), previewIfAny(value, isSecret(name))]
    if (node.facets?.get(facet) === preview) return
    node.facets = withFacet(node.facets, facet, preview)
    this.writer.facet(node.id, this.stream.cause, facet, preview)
  }

  verdict(node: TrackedNode, options: VerdictOptions): number {
    const { passed, clause, transition } = options
    const side = (key: 'expected' | 'actual'): Preview | undefined =>
      key in options ? previewUnless(mentionsSecret(clause), options[key]) : undefined
    node.verdict = {
      passed,
      clause: clause ? boundName(clause) : undefined,
      expected: side('expected'),
      actual: side('actual'),
      transition: transition ? boundName(transition) : undefined,
    }
    return this.writer.verdict(node.id, this.stream.cause, node.verdict)
  }

  dispose(node: TrackedNode): number {
    node.retired = false
    node.disposedAt ||= this.writer.dispose(node.id, this.stream.cause)
    node.forgetSources()
    node.flags = flagsAfterDispose(node.flags)
    if (node.owned && HOLDS_SIGNALS.includes(node.kind))
      for (const owned of node.owned) this.stream.leftovers.add(owned)
    return node.disposedAt
  }

  retire(node: TrackedNode): number {
    return this.stream.retire(node)
  }

  release(node: TrackedNode): void {
    this.stream.leftovers.add(node)
  }

  enter(record: number, owner?: TrackedNode): void {
    const { stream } = this
    // An action that goes on after its request follows from the end of that.
    stream.push(stream.origins.arrivals.after(record) || record, owner?.id ?? stream.runningId)
  }

  leave(): void {
    this.stream.pop()
  }

  /** What is running, or else the DOM event, timer or await that the app is in. */
  private originOf(node: TrackedNode | undefined): number {
    const { origins } = this.stream
    return origins.causeOf(node && origins.take(node))
  }

  /** A library counts as found when the app first uses it. */
  private declare(): void {
    if (this.declared) return
    this.declared = true
    const { library, capabilities } = this.adapter
    // Another copy of the library may have a problem, which still holds.
    const problem = this.stream.libraries.get(library)?.problem
    this.stream.declare({ library, capabilities, problem })
  }
}
