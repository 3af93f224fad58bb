// The hooks for what Solid's graph does once it is built: reads, writes, marks, runs and disposal.
import { Flag, type Outcome, STALE } from '../../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../../adapter.ts'
import type { Computations } from './computations.ts'
import { type Computation, PENDING_STATE, type Signal, STALE_STATE } from './fields.ts'
import { type Owner, ownerOf, type Owners } from './owners.ts'
import type { Resources } from './resources.ts'
import type { Stores } from './stores.ts'

interface Parts {
  report: Reporter
  owners: Owners
  computations: Computations
  resources: Resources
  stores: Stores
}

export function runHooks({ report, owners, computations, resources, stores }: Parts) {
  /** Solid cleans a computation both to dispose it and to run it again. This one is to run. */
  let rerunning: Owner | undefined
  /** The memo whose result is about to be compared with its last. */
  let comparing: Owner | undefined
  /** For each cleaning under way, whether it is a disposal. */
  const cleanings: boolean[] = []

  function start(owner: Owner): void {
    owner.kept = owner.linked = 0
    owner.started = !(owner.shared && owner.node.flags & Flag.running)
    owners.push(owner)
    if (owner.madeBy) report.enter(owner.madeBy)
    if (owner.started) report.runStart(owner.node)
  }

  function stop(owner: Owner): void {
    if (owners.current === owner) owners.pop()
    owners.trim(owner)
  }

  function end(owner: Owner, outcome: Outcome, value?: unknown): void {
    const { node } = owner
    if (owner.mayBeStatic && owner.kept === 0 && !node.internal) report.facet(node, 'once', true)
    owner.mayBeStatic = false
    // What a component returns is its DOM, which is no value to keep.
    const hasValue = node.kind === 'memo' || outcome !== 'changed'
    if (owner.started) report.runEnd(node, hasValue ? outcome : 'done', value)
    if (owner.madeBy) report.leave()
    owner.madeBy = 0
  }

  function mark(state: unknown, target: Computation): void {
    const node = ownerOf(target)?.node
    if (!node) return
    const stale = state === STALE_STATE ? Flag.dirty : state === PENDING_STATE ? Flag.check : 0
    report.flags(node, STALE, stale && node.kind !== 'memo' ? stale | Flag.queued : stale)
  }

  function compared(equal: unknown, target: Signal, value: unknown): void {
    const memo = comparing
    comparing = undefined
    if (memo) end(memo, equal ? 'unchanged' : 'changed', value)
    else {
      const node = report.nodeOf(target) ?? stores.written(target)
      if (node) write(node, target, !!equal, value)
    }
    // Solid marks what lies below a reader first, which would hide the way that the change took.
    const { observers } = target
    if (!equal && observers)
      for (let i = 0; i < observers.length; i++) mark(STALE_STATE, observers[i]!)
  }

  function write(node: ReportedNode, target: Signal, equal: boolean, value: unknown): void {
    if (node.kind === 'task' && !resources.holdsValue(target)) return
    if (node.kind === 'sensor') report.restructure(node)
    else if (equal) report.equalWrite(node)
    else report.write(node, value)
  }

  function link(source: ReportedNode | undefined, reader: Owner): void {
    if (source && source !== reader.node) owners.link(source, reader)
  }

  return {
    read(_value: unknown, target: Signal, listener: Computation | null): void {
      if (!listener) {
        const reader = owners.current?.node
        const source = reader && (report.nodeOf(target) ?? stores.read(target))
        if (source && source !== reader) report.untrackedRead(source)
        return
      }
      const reader = ownerOf(listener)
      const links = listener.sources?.length ?? 0
      if (!reader || links === reader.linked) return
      reader.linked = links
      link(report.nodeOf(target) ?? stores.read(target), reader)
    },

    /** A selector keeps its readers in a map of its own. */
    selected(_result: unknown, selector: Computation, listener: Computation | null): void {
      const reader = listener && ownerOf(listener)
      if (reader) link(report.nodeOf(selector), reader)
    },

    writing(target: Signal, value: unknown): void {
      if (!target.comparator) compared(false, target, value)
    },

    compared,
    mark,

    updating(target: Computation): void {
      start((rerunning = ownerOf(target) ?? computations.effect(target)))
    },

    returned(value: unknown, target: Computation, time: number): void {
      const owner = ownerOf(target)
      if (!owner || owners.current !== owner) return
      stop(owner)
      const { updatedAt } = target
      if (!owner.isMemo) end(owner, 'done')
      else if (updatedAt == null || !('observers' in target)) end(owner, 'changed', value)
      // Solid drops the result if a run inside this one has given a newer.
      else if (updatedAt > time) end(owner, 'unchanged')
      else comparing = owner
    },

    threw(error: unknown, target: Computation): void {
      const owner = ownerOf(target)
      if (!owner || owners.current !== owner) return
      stop(owner)
      end(owner, 'threw', error)
    },

    cleaning(target: Computation): void {
      const owner = ownerOf(target)
      const disposes = !!owner && owner !== rerunning
      rerunning = undefined
      cleanings.push(disposes)
      if (!disposes) return
      report.enter(owner.shared ? report.current() : report.dispose(owner.node))
      owner.kept = owner.linked = 0
      owners.trim(owner)
    },

    cleaned(target: Computation): void {
      const owner = ownerOf(target)
      if (owner) owners.end(owner)
      if (cleanings.pop()) report.leave()
    },

    root(target: object | undefined, callback: unknown): void {
      start(computations.root(target, callback))
    },

    /** A production build makes no owner for a component, so it ends with the one that it is in. */
    rendering(component: object): void {
      const target = {}
      const owner = computations.component(target, component)
      owners.onEnd(() => {
        // Through `target`, which the node lives as long as.
        report.enter(report.dispose(ownerOf(target)!.node))
        owners.end(owner)
        report.leave()
      })
      start(owner)
    },

    renderThrew(error: unknown): void {
      if (owners.current) report.runEnd(owners.current.node, 'threw', error)
    },

    /** Ends `root` and `rendering`. */
    left(): void {
      const owner = owners.pop()
      if (owner) end(owner, 'done')
    },
  }
}
