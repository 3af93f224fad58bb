import type { Preview } from '../trace/preview.ts'
import type { BreakOn } from '../trace/protocol.ts'
import type { NodeIdentity, SourcePosition, Standing, Verdict } from '../trace/records.ts'
import type { TaskState } from '../trace/vocabulary.ts'
import type { Adapter, ReportedNode } from './adapter.ts'
import { emptyList, listHas, listWith, removeFrom } from './node-lists.ts'
import type { Intent } from './origins.ts'

/** Shared, as an empty list is never changed in place. */
const NO_NODES: TrackedNode[] = emptyList()

/**
 * What the agent remembers of a node: enough to find causes and to write a snapshot. It refers to
 * other handles, and to the app only weakly. Sequence numbers are 0 for "never".
 */
export class TrackedNode implements ReportedNode, NodeIdentity, Standing {
  // What an update touches comes first, so that it lies in few cache lines.
  flags = 0
  readonly id: number = 0
  readonly kind: string = ''
  /** Its last change that readers can see. */
  changedAt = 0
  /** When it last gained a stale flag. */
  markedAt = 0
  /** Changes to its sources up to here are accounted for. */
  settledAt = 0
  /** The change that made it dirty, until it runs. */
  wokenBy = 0
  /** Its sources again, if it has no more than two. Reading the list costs two more cache lines. */
  first: TrackedNode | undefined
  second: TrackedNode | undefined
  /** Each of its readers is known to hear of a change from the library. */
  notifiesAll = false
  runs = 0
  lastRun = 0
  retired = false
  hasValue = false
  /** Its values stay in the target. */
  secret = false
  /** Set while a breakpoint on it is armed. */
  breakOn: BreakOn | undefined
  disposedAt = 0
  lastWrite = 0
  intent: Intent | undefined

  sources = NO_NODES
  readers = NO_NODES
  /** The last run that read it untracked. */
  peekedIn = 0
  transparent = false
  /** Created as its module evaluated. */
  topLevel = false
  /** On a scope, or a node that holds signals: its nodes that have not been collected. */
  owned: Set<TrackedNode> | undefined
  createdAt = 0
  task: TaskState | undefined
  /** The record of its last task transition. */
  taskAt = 0
  error: Preview | undefined
  /** How many of its calls are in flight. */
  calls = 0
  facets: Standing['facets']
  verdict: Verdict | undefined
  /** For a source that is linked more than once, the links after the first. */
  private moreLinks: Map<TrackedNode, number> | undefined

  name: string
  readonly library: string
  owner: number
  readonly internal: boolean
  readonly source: SourcePosition | undefined
  /** Only for what can have a value, since a `WeakRef` is the dearest part of a node. */
  readonly target: WeakRef<object> | undefined
  readonly adapter: Adapter

  constructor(id: number, identity: NodeIdentity, target: object, adapter: Adapter) {
    this.id = id
    this.name = identity.name
    this.kind = identity.kind
    this.library = identity.library
    this.owner = identity.owner
    this.internal = identity.internal
    this.source = identity.source
    this.target = this.kind === 'effect' || this.kind === 'scope' ? undefined : new WeakRef(target)
    this.adapter = adapter
    if (identity.kind === 'task') this.task = 'idle'
  }

  /** Its last change or stale mark. */
  get stirredAt(): number {
    return this.changedAt > this.markedAt ? this.changedAt : this.markedAt
  }

  /** Its value now, if it has one. */
  peek(): { value: unknown } | undefined {
    const target = this.hasValue ? this.target?.deref() : undefined
    try {
      return target && { value: this.adapter.peek(target) }
    } catch {
      // A faulty adapter costs this value, and must not throw into the app's event loop.
      return undefined
    }
  }

  /** Returns whether the edge is new. */
  link(source: TrackedNode): boolean {
    if (listHas(this.sources, source)) {
      ;(this.moreLinks ??= new Map()).set(source, (this.moreLinks.get(source) ?? 0) + 1)
      return false
    }
    this.sources = listWith(this.sources, source)
    this.noteSources()
    source.notifiesAll = false
    source.readers = listWith(source.readers, this)
    return true
  }

  /** Returns whether that was the edge's last link. */
  unlink(source: TrackedNode): boolean {
    const more = this.moreLinks?.get(source)
    if (more) this.moreLinks!.set(source, more - 1)
    if (more || !listHas(this.sources, source)) return false
    this.forget(source)
    return true
  }

  /** The library may now leave it out when a source changes. */
  unwatch(): void {
    for (const source of this.sources) source.notifiesAll = false
  }

  forgetSources(): void {
    while (this.sources.length > 0) this.forget(this.sources.at(-1)!)
  }

  forgetReaders(): void {
    while (this.readers.length > 0) this.readers.at(-1)!.forget(this)
  }

  private forget(source: TrackedNode): void {
    this.moreLinks?.delete(source)
    removeFrom(this.sources, source)
    removeFrom(source.readers, this)
    this.noteSources()
  }

  private noteSources(): void {
    const { sources } = this
    const count = sources.length
    this.first = count === 1 || count === 2 ? sources[0] : undefined
    this.second = count === 2 ? sources[1] : undefined
  }
}
