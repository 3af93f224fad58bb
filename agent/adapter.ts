// The public interface between the agent and a library. docs/libraries.md has a worked example.
import type { SourcePosition } from '../trace/records.ts'
import type { CallEnd, Capability, NodeKind, Outcome, TaskState } from '../trace/vocabulary.ts'

/** The functions that a library, or a patch on it, calls when something happens. */
export type Hooks = Record<string, (...args: never[]) => void>

/**
 * Hooks as the app calls them. They never throw, and each returns its first argument, so a call
 * can be wrapped round an expression.
 */
export type GuardedHooks<H extends Hooks> = {
  [Name in keyof H]: (...args: Parameters<H[Name]>) => Parameters<H[Name]>[0]
}

export interface Adapter<H extends Hooks = Hooks> {
  /** The package name, as users know it. */
  library: string
  capabilities: Capability[]
  /** The value that a node's target holds now. Must not evaluate it or subscribe to it. */
  peek(target: object): unknown
  /** Writes as the app would, when the user asks. What it throws is shown to the user. */
  write?(target: object, value: unknown): void
  /** Runs `work` in one of the library's batches. */
  batch?(work: () => void): void
  /** A component's nodes are its own for as long as it lives, also when its module is replaced. */
  setsUpOnce?: boolean
  /** Called once. If a hook throws, the adapter is switched off and the user is told. */
  hooks(report: Reporter): H
}

/** The agent's handle on a node. It does not keep the library's object alive. */
export interface ReportedNode {
  readonly kind: string
  readonly name: string
  readonly internal: boolean
  /** Bits of `Flag`. */
  readonly flags: number
  readonly task: TaskState | undefined
  /** The record of its disposal, or 0. */
  readonly disposedAt: number
  readonly source: SourcePosition | undefined
  /** Copy it before a walk that links or unlinks. */
  readonly readers: readonly ReportedNode[]
  /** What a scope, component, model, store, collection or emitter owns. */
  readonly owned: ReadonlySet<ReportedNode> | undefined
}

/** A call in the app's source that creates a node. */
export interface Site {
  readonly source: SourcePosition
  /** The variable, property or field that gets the result. */
  readonly name?: string | undefined
}

export interface NodeOptions {
  kind: NodeKind
  /** The name that the app gave. Without one: the callback's, the site's, or `kind@file:line`. */
  name?: string | undefined
  callback?: unknown
  /** By default the node that is running; `null` for none. */
  owner?: ReportedNode | null | undefined
  /** By default the call in the app that is creating a node right now. */
  site?: Site | undefined
  /** A helper of the library, hidden by default. */
  internal?: boolean | undefined
  /** Its proxies wrap the app's plain data, which previews show in the place of the node's name. */
  transparent?: boolean
  flags?: number
  /** Leave the property out if the node has no value. */
  value?: unknown
}

export interface ListenerOptions {
  /** Without a name: the callback's, or the site's. */
  name?: string | undefined
  callback?: unknown
  /** What listens, if that is a node. */
  node?: ReportedNode | undefined
  /** Where it was added. */
  site?: Site | undefined
}

export interface CallOptions {
  operation: string
  /** What sort of call: `action`, `query`, `mutation`, `step`, `trigger`, `json-rpc` and so on. */
  protocol: string
  input?: unknown
}

export interface CallEndOptions {
  state: CallEnd
  /** The result, the error, or the reason of the abort. */
  value?: unknown
  /** It ended before it returned. */
  sync?: boolean | undefined
}

export interface VerdictOptions {
  passed: boolean
  /** The clause that failed. Leave `expected` and `actual` out if it has none. */
  clause?: string | undefined
  expected?: unknown
  actual?: unknown
  /** What ran or was skipped because of it, in words. */
  transition?: string | undefined
}

/**
 * Tells the agent what the library did. The agent works out causes from the edges and from the
 * order of the calls, so report a change before the flags and runs that follow from it.
 */
export interface Reporter {
  /** `target` is the library's object for the node. The node is collected when that is. */
  create(target: object, options: NodeOptions): ReportedNode
  /** Makes another object stand for the node, such as the one that the app holds. */
  alias(object: object, node: ReportedNode): void
  nodeOf(object: object): ReportedNode | undefined
  /** Takes the site of the call in progress, for a node that will be created later. */
  takeSite(): Site | undefined
  rename(node: ReportedNode, name: string): void
  /** Moves a node to another owner. Returns false, and does not, if the node would own itself. */
  adopt(node: ReportedNode, owner: ReportedNode): boolean

  /** Links are counted: an edge that is linked twice goes with its second unlink. */
  link(source: ReportedNode, reader: ReportedNode): void
  unlink(source: ReportedNode, reader: ReportedNode): void
  /** A read that made no edge. It is recorded once a run, and not at all outside one. */
  untrackedRead(source: ReportedNode): void
  /** Sets the flags in `mask` as in `flags`. `running`, `error` and `unset` follow from runs. */
  flags(node: ReportedNode, mask: number, flags: number): void

  write(node: ReportedNode, value: unknown): void
  /** A write that the library dropped, because the value was equal. */
  equalWrite(node: ReportedNode): void
  /** What `write` writes inside `whole` gets the position of the app's `whole.set(…)`. */
  writeParts(whole: ReportedNode, write: () => void): void
  /** The app's write to `from` goes on to `to`, which thus gets its position. */
  redirectWrite(from: ReportedNode, to: ReportedNode): void
  /** Its value has changed in place, with no write. It is flagged `check` until the turn ends, and then previewed anew. */
  refresh(node: ReportedNode): void
  /** A container gained, lost or reordered children, and has no new value yet. */
  restructure(node: ReportedNode): void

  /** `because` is the record that led to it if no source did, by default what is running. */
  runStart(node: ReportedNode, because?: number): void
  /** `value` is the new value or the error. Does nothing if the node is not running. */
  runEnd(node: ReportedNode, outcome: Outcome, value?: unknown): void
  batchStart(): void
  batchEnd(): void

  /** Says more about a record, such as a call's headers. */
  detail(node: ReportedNode | undefined, record: number, label: string, value: unknown): void
  /** States a fact that holds of a node, such as `valid`. `undefined` withdraws it. */
  facet(node: ReportedNode, name: string, value: unknown): void

  /** The library's own DOM listener is about to call this one of the app's, which gives the name. */
  delegate(listener: unknown): void

  // From here to `enter`, each returns a record's number.
  /** The record that causes what happens now, or 0: enter it again in work that is put off. */
  current(): number
  /** The node's last write, or 0. */
  lastWrite(node: ReportedNode): number
  /** An action or a service function starts. Calls may overlap; end each exactly once. */
  call(node: ReportedNode, call: CallOptions): number
  callEnd(node: ReportedNode, call: number, end: CallEndOptions): number
  /** What came of a rule's condition or a trigger's filter. */
  verdict(node: ReportedNode, verdict: VerdictOptions): number
  /** `reason` is why it was rejected or aborted. Report a result as a write after `resolved`. */
  task(node: ReportedNode, state: TaskState, reason?: unknown): number
  event(emitter: ReportedNode | undefined, name: string, payload?: unknown): number
  /** A listener starts on an event. Report every one, and declare the capability `listeners`. */
  handle(event: number, listener: ListenerOptions): number
  dispose(node: ReportedNode): number
  /** Disposes a node that the library let go of but that still works: it returns if it is used. */
  retire(node: ReportedNode): number
  /** Retires a node as soon as nothing reads it. */
  release(node: ReportedNode): void
  /** Brings a node back, if it is retired or released. */
  revive(node: ReportedNode): void

  /** Until `leave`, what happens is caused by this record, and new nodes belong to `owner`. */
  enter(record: number, owner?: ReportedNode): void
  leave(): void
}
