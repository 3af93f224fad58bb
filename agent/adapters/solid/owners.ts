import { Flag } from '../../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../../adapter.ts'
import { privateSlot } from '../../weak-ids.ts'

/** What is kept for a computation, a root or a component. It refers to nothing of the app's. */
export class Owner {
  /** Its links, in the order of the last run. The current run has confirmed the first `kept`. */
  readonly sources: ReportedNode[] = []
  kept = 0
  /** How many links Solid has made in the current run. */
  linked = 0
  /** It works for a node that another made, as a resource's loader does for its task. */
  shared = false
  /** Whether this run began the node's, which a shared node may already be in. */
  started = false
  /** The record that made an effect which waits for its first run. */
  madeBy = 0
  /** Having no sources is no fault in it. */
  mayBeStatic = false
  /** Called when it is disposed or runs again, for what Solid does not dispose: signals, for one. */
  endings: (() => void)[] | undefined

  readonly node: ReportedNode
  readonly isMemo: boolean
  /** The name of the nearest of the app's components, this one included. */
  readonly component: string | undefined

  constructor(node: ReportedNode, isMemo: boolean, component: string | undefined) {
    this.node = node
    this.isMemo = isMemo
    this.component = component
  }
}

const slot = privateSlot<Owner>()

export const ownerOf = slot.get

export function keepOwner(target: object, owner: Owner): Owner {
  slot.set(target, owner)
  return owner
}

/** The owners that are running, and their edges. */
export class Owners {
  private readonly report: Reporter
  private readonly stack: (Owner | undefined)[] = []

  constructor(report: Reporter) {
    this.report = report
  }

  get current(): Owner | undefined {
    const { stack } = this
    // An index of -1 would be looked up as a name, slowly and from then on.
    return stack.length > 0 ? stack[stack.length - 1] : undefined
  }

  /** The one that was current before. */
  get outer(): Owner | undefined {
    return this.stack.at(-2)
  }

  push(owner: Owner | undefined): void {
    this.stack.push(owner)
  }

  pop(): Owner | undefined {
    return this.stack.pop()
  }

  /** Calls `ending` when the current owner is disposed or runs again. */
  onEnd(ending: () => void): void {
    const { current } = this
    if (current) (current.endings ??= []).push(ending)
  }

  end(owner: Owner): void {
    const { endings } = owner
    if (!endings) return
    owner.endings = undefined
    for (const ending of endings) ending()
  }

  /** Solid drops all links before a run and makes them anew. Only the difference is reported. */
  link(source: ReportedNode, owner: Owner): void {
    const { sources } = owner
    const at = owner.kept++
    const before = sources[at]
    if (before === source) return
    if (before) sources.push(before)
    sources[at] = source
    this.report.link(source, owner.node)
    this.report.flags(source, Flag.watched, Flag.watched)
  }

  /** Drops the links that the run has not confirmed. */
  trim(owner: Owner): void {
    const { sources } = owner
    while (sources.length > owner.kept) {
      const source = sources.pop()!
      this.report.unlink(source, owner.node)
      if (source.readers.length === 0) this.report.flags(source, Flag.watched, 0)
    }
  }
}
