// The calls to these hooks are put into the library by agent/inject/libraries/preact.ts, and into
// @preact/signals by preact-bindings.ts.
import { Flag, STALE } from '../../../trace/vocabulary.ts'
import type { Adapter, ReportedNode, Reporter } from '../../adapter.ts'
import { Batchers } from '../batchers.ts'
import { keyWriters } from '../key-writers.ts'
import { batchHooks, disposalHooks } from '../plain-hooks.ts'
import { markUnnotifiedReaders } from '../unnotified-readers.ts'
import { givenName, HAS_ERROR, type Link, type Node, NOTIFIED } from './private-fields.ts'
import { trackRoles } from './roles.ts'

const batchers = new Batchers()

function hooks(report: Reporter) {
  const roles = trackRoles(report)
  const disposal = disposalHooks(report)
  let nextIsBase = false
  /** The version that each running computed started with. */
  const versions: (number | undefined)[] = []

  /** The app may set `name` at any time; it shows from the node's next write or run. */
  function find(target: Node): ReportedNode | undefined {
    const node = report.nodeOf(target)
    const name = givenName(target)
    if (node && name && name !== node.name && node.kind !== 'component') report.rename(node, name)
    return node
  }

  function endRun(target: Node, outcome: 'done' | 'threw', error?: unknown): void {
    const node = report.nodeOf(target)
    if (node) report.runEnd(node, outcome, error)
  }

  function unlink(link: Link): void {
    const source = report.nodeOf(link.S)
    const reader = report.nodeOf(link.t)
    if (source && reader) report.unlink(source, reader)
  }

  return {
    ...batchHooks(report, batchers),
    ...disposal,
    ...roles.hooks,

    /** The next `Signal` is only the base of a computed, or of their prototype. */
    base(): void {
      nextIsBase = true
    },

    signal(target: Node): void {
      if (nextIsBase) nextIsBase = false
      else roles.create(target, { kind: 'state', value: target.v })
    },

    computed(target: Node): void {
      roles.create(target, {
        kind: 'memo',
        callback: target.x,
        flags: Flag.dirty | Flag.unset,
      })
    },

    effect(target: Node): void {
      roles.create(target, { kind: 'effect', callback: target.x })
    },

    link(link: Link): void {
      const source = report.nodeOf(link.S)
      const reader = report.nodeOf(link.t)
      if (!source || !reader) return
      report.link(source, reader)
      if (!source.internal) roles.nameBinding(reader, source)
    },

    unlink,

    /** A read with no reader, or one that is refused because it closes a cycle. */
    peeked(target: Node): void {
      const node = report.nodeOf(target)
      if (node) report.untrackedRead(node)
    },

    subscribers(first: unknown, target: Node): void {
      const node = report.nodeOf(target)
      if (node) report.flags(node, Flag.watched, first === undefined ? 0 : Flag.watched)
    },

    writing(target: Node, value: unknown): void {
      const node = value === target.v && !keyWriters.has(target) ? find(target) : undefined
      if (node) report.equalWrite(node)
    },

    wrote(value: unknown, target: Node): void {
      const node = find(target)
      if (!node) return
      report.write(node, value)
      markUnnotifiedReaders(report, node)
    },

    notified(_flags: number, target: Node): void {
      const node = report.nodeOf(target)
      if (!node) return
      const flags = node.kind === 'memo' ? Flag.check : Flag.check | Flag.queued
      report.flags(node, flags, flags)
      markUnnotifiedReaders(report, node)
    },

    compute(target: Node): void {
      const node = find(target)
      if (!node) return
      versions.push(target.i)
      report.runStart(node)
    },

    /** A computed is up to date, whether or not it had to run. */
    refreshed(_flags: number, target: Node): void {
      const node = report.nodeOf(target)
      if (!node) return
      if (!(node.flags & Flag.running)) {
        if (!(target.f & NOTIFIED)) report.flags(node, STALE, 0)
      } else if (versions.pop() === target.i) report.runEnd(node, 'unchanged')
      else report.runEnd(node, target.f & HAS_ERROR ? 'threw' : 'changed', target.v)
    },

    /** A queued effect's sources have been checked. A component then renders later. */
    checked(changed: boolean, target: Node): void {
      const node = report.nodeOf(target)
      if (!node) return
      if (!changed) report.flags(node, Flag.check | Flag.queued, 0)
      else if (node.kind === 'component') report.flags(node, STALE, Flag.dirty | Flag.queued)
    },

    run(_flags: number, target: Node): void {
      const node = roles.isPlaceholder(target) ? undefined : find(target)
      if (node?.kind === 'component') roles.startRender(node)
      else if (node) report.runStart(node)
    },

    ran(_flags: number, target: Node): void {
      endRun(target, 'done')
    },

    /** From 1.15, an effect that keeps its callback is only paused with its model. */
    stopping(target: Node): void {
      if (target.x === undefined) return disposal.disposing(target)
      for (let link = target.s; link; link = link.n) unlink(link)
      report.enter(0)
    },

    threw(error: unknown, target: Node): void {
      endRun(target, 'threw', error)
    },
  }
}

export const preact: Adapter<ReturnType<typeof hooks>> = {
  library: '@preact/signals-core',
  capabilities: ['flags', 'batches', 'equal-writes', 'untracked-reads', 'write-back'],
  peek: (target) => (target as Node).v,
  write(target, value) {
    const write = keyWriters.get(target)
    if (write) write(value)
    else Reflect.set(target, 'value', value)
  },
  batch: (work) => batchers.run(work),
  hooks,
}
