// Refs, computeds, and the edges between all that Vue tracks.
import { Flag } from '../../../trace/vocabulary.ts'
import type { NodeOptions, ReportedNode, Site } from '../../adapter.ts'
import { ownString } from '../../values/built-ins.ts'
import { isNonFunctionObject } from '../containers.ts'
import { reportChange, reportWrite } from './changes.ts'
import { Holder, keys } from './containers.ts'
import { routerRefName } from './ecosystem.ts'
import { ACTIVE, type Computed, type Dep, type Link, type Ref } from './fields.ts'
import type { Parts } from './parts.ts'

export function refHooks(parts: Parts) {
  const { report, owners, holdings, errors } = parts
  /** The version that each running computed started with. */
  const versions: number[] = []
  /** Only a ref that has held an object has one. */
  const holders = new WeakMap<Ref, Holder>()
  /** The ref whose write has been reported, and whose dep is about to be triggered. */
  let written: ReportedNode | undefined

  function create(ref: Ref, options: NodeOptions): ReportedNode | undefined {
    const site = (options.site = report.takeSite())
    options.owner = owners.current()
    // The refs of an async component's wrapper only repeat what its task says.
    if (options.owner?.internal) return undefined
    options.internal = owners.isPackages(options)
    if (!site) options.name = routerRefName(options.value)
    const node = report.create(ref, options)
    report.alias(ref.dep, node)
    if (isNonFunctionObject(options.value)) hold(ref, node, options.value, site)
    return node
  }

  function hold(ref: Ref, node: ReportedNode, value: unknown, site?: Site): void {
    let holder = holders.get(ref)
    if (!holder) {
      holders.set(ref, (holder = new Holder()))
      holder.node = node
      holder.path = node.name
      holder.site = site ?? (node.source && { source: node.source })
      holdings.addRoot(node, holder)
    }
    holdings.hold(holder, undefined, value)
  }

  return {
    ref(value: unknown, ref: Ref): void {
      create(ref, { kind: 'state', value })
    },

    /** `_value` is still the old one. */
    set(value: unknown, ref: Ref): void {
      written = report.nodeOf(ref)
      if (!written) return
      reportWrite(report, written, value)
      if (isNonFunctionObject(value) || isNonFunctionObject(ref._value)) hold(ref, written, value)
    },

    equal(_test: boolean, ref: Ref): void {
      const node = report.nodeOf(ref)
      if (node) report.equalWrite(node)
    },

    /** Only the app's getter knows its value, so it has the one that was last read. */
    customRef(_dep: Dep, ref: Ref): void {
      parts.customRef = create(ref, { kind: 'state', flags: Flag.unset })
    },

    customRefMade(): void {
      parts.customRef = undefined
    },

    customRead(value: unknown, ref: Ref): void {
      const node = report.nodeOf(ref)
      if (!node || (Object.is(value, ref._value) && !(node.flags & Flag.unset))) return
      report.flags(node, Flag.unset, 0)
      report.refresh(node)
    },

    /** A template, or `this`, writes a ref that it has unwrapped. */
    unwrapped(view: unknown, ref: Ref): void {
      const from = isNonFunctionObject(view) ? report.nodeOf(view) : undefined
      const to = report.nodeOf(ref)
      if (from && to) report.redirectWrite(from, to)
    },

    computed(ref: Computed): void {
      // The name of the option in `computed({ get, set })` is not the computed's.
      const name = typeof ref.fn === 'function' ? ownString(ref.fn, 'name') : undefined
      const callback = name === 'get' || name === 'bound get' ? undefined : ref.fn
      create(ref, { kind: 'memo', callback, flags: Flag.dirty | Flag.unset })
    },

    triggered(dep: Dep): void {
      const node = report.nodeOf(dep)
      const isReported = node === written
      written = undefined
      if (!node || isReported || node.kind === 'store' || node.kind === 'list') return
      const key = keys.get(dep)
      if (key) {
        const value = key.peek()
        reportWrite(report, node, value)
        if (key.container.isProps) holdings.lend(value, node)
      } else {
        // By `triggerRef`, or by a custom ref.
        reportChange(report, node)
        if (!(node.flags & Flag.unset)) report.refresh(node)
      }
    },

    link({ dep, sub }: Link): void {
      const source = report.nodeOf(dep)
      const reader = report.nodeOf(sub)
      // An effect that stops itself goes on reading until it returns.
      if (source && reader && (reader.kind === 'memo' || sub.flags & ACTIVE))
        report.link(source, reader)
    },

    unlink(_test: boolean, { dep, sub }: Link): void {
      const source = report.nodeOf(dep)
      const reader = report.nodeOf(sub)
      if (source && reader) report.unlink(source, reader)
    },

    subscribers(last: unknown, dep: Dep): void {
      const node = report.nodeOf(dep)
      if (node) report.flags(node, Flag.watched, last ? Flag.watched : 0)
    },

    peeked(dep: Dep): void {
      const node = report.nodeOf(dep)
      if (node && !owners.inComponent) report.untrackedRead(node)
    },

    compute(_flags: number, ref: Computed): void {
      const node = report.nodeOf(ref)
      if (!node) return
      versions.push(ref.dep.version)
      report.runStart(node)
    },

    computeEnd(_flags: number, ref: Computed): void {
      const node = report.nodeOf(ref)
      if (!node) return
      const isSame = versions.pop() === ref.dep.version
      if (errors.size > 0 && errors.has(node)) {
        report.runEnd(node, 'threw', errors.get(node))
        errors.delete(node)
      } else report.runEnd(node, isSame ? 'unchanged' : 'changed', ref._value)
    },
  }
}
