// ripplescope/core calls these hooks itself, through its probe slot.
import type { AppProbe } from '../../core/app/probe.ts'
import type { Probe, ProbedNode } from '../../core/probe.ts'
import {
  CAPABILITIES,
  type Capability,
  Flag,
  type NodeKind,
  STALE,
} from '../../trace/vocabulary.ts'
import type { Adapter, NodeOptions, ReportedNode, Reporter } from '../adapter.ts'
import type { TrackedNode } from '../tracked-node.ts'
import { Batchers } from './batchers.ts'
import { Children } from './children.ts'
import { AppLayer, shown } from './core-app.ts'
import { batchHooks } from './plain-hooks.ts'
import { isEagerOrWatched, markUnnotifiedReaders } from './unnotified-readers.ts'

const batchers = new Batchers()
/** These hear of a change only while they are watched. */
const LAZY_KINDS = new Set(['memo', 'task', 'slot', 'store', 'list', 'collection'])
/** Constants compare by identity, where the result of `toLowerCase` compares letter by letter. */
const COMMON_KINDS: Record<string, NodeKind> = { State: 'state', Memo: 'memo', Effect: 'effect' }
const isLazy = ({ kind }: ReportedNode): boolean =>
  kind === 'memo' || (kind !== 'effect' && LAZY_KINDS.has(kind))
const setters = new WeakMap<object, (value: never) => void>()

function hooks(report: Reporter) {
  const children = new Children(report)
  const app = new AppLayer(report)
  /** Second sources: a task's `isPending`, a container's keys. */
  const parts = new WeakSet<object>()
  /** Nodes that are watched as a whole, and those that are watched through such a part. */
  const attached = new WeakSet<ReportedNode>()
  const attachedByPart = new WeakSet<ReportedNode>()
  const isNotified = (node: ReportedNode): boolean =>
    node.kind === 'memo' ? isEagerOrWatched(node) : !isLazy(node) || attached.has(node)

  /** The agent is there before the core, so it knows every node. */
  const nodeOf = (target: object): ReportedNode => report.nodeOf(target)!

  function changed(node: ReportedNode): void {
    markUnnotifiedReaders(report, node, isNotified)
  }

  return {
    ...app.hooks(),
    ...batchHooks(report, batchers),

    created(target, { kind, name, callback, owner, helperOf, lazy, set }) {
      const nodeKind = COMMON_KINDS[kind] ?? (kind.toLowerCase() as NodeKind)
      const options: NodeOptions = { kind: nodeKind, name, callback }
      const hasValue = target.value !== undefined
      if (hasValue) options.value = shown(target.value)
      if (owner !== undefined) options.owner = owner && nodeOf(owner)
      else options.flags = (lazy ? Flag.dirty : 0) | (hasValue ? 0 : Flag.unset)
      if (helperOf) {
        const helped = nodeOf(helperOf)
        Object.assign(options, {
          kind: 'memo',
          name: `${helped.name} (keys)`,
          owner: helped,
          internal: true,
        })
      }
      const role = app.takeRole()
      const setter = role ? role.set : set
      if (setter) setters.set(target, setter)
      if (role) app.create(target, options, role)
      else children.create(target, options)
    },

    alias(part, target) {
      parts.add(part)
      report.alias(part, nodeOf(target))
    },

    adopting: (container, key) => children.expect(container, key),
    adopted: () => children.stopExpecting(),
    removed: (container, key) => children.remove(container, key),

    linked(source, reader) {
      // A container's value reads its own keys.
      if (nodeOf(source) !== nodeOf(reader)) report.link(nodeOf(source), nodeOf(reader))
    },

    unlinked: (source, reader) => report.unlink(nodeOf(source), nodeOf(reader)),

    watched(source, watched) {
      const node = nodeOf(source)
      ;(parts.has(source) ? attachedByPart : attached)[watched ? 'add' : 'delete'](node)
      // Watched through a part, it keeps its flag and is no longer notified.
      if (!watched) (node as TrackedNode).unwatch()
      report.flags(
        node,
        Flag.watched,
        attached.has(node) || attachedByPart.has(node) ? Flag.watched : 0,
      )
    },

    stopped: (source) => changed(nodeOf(source)),
    peeked: (source) => report.untrackedRead(nodeOf(source)),

    wrote(target) {
      const node = nodeOf(target)
      // `isPending` has changed, which the task's own records say.
      if (node.kind !== 'task' || !parts.has(target)) report.write(node, shown(target.value))
      changed(node)
    },

    dropped(target) {
      const node = nodeOf(target)
      if (node.kind !== 'task' || !parts.has(target)) report.equalWrite(node)
    },

    invalidated(target) {
      const node = nodeOf(target)
      report.restructure(node)
      report.flags(node, STALE, Flag.dirty)
      changed(node)
    },

    marked(reader, direct) {
      const node = nodeOf(reader)
      if (node.flags & (direct ? Flag.dirty : STALE)) return
      const queued = isLazy(node) ? 0 : Flag.queued
      report.flags(node, STALE, (direct ? Flag.dirty : Flag.check) | queued)
      changed(node)
    },

    cleared: (reader) => report.flags(nodeOf(reader), STALE, 0),

    running(reader) {
      if (app.isPassage(reader)) report.enter(report.current(), nodeOf(reader))
      else report.runStart(nodeOf(reader))
    },

    ran(reader: ProbedNode, outcome, error) {
      if (app.isPassage(reader)) return report.leave()
      const node = nodeOf(reader)
      if (outcome === 'threw') report.runEnd(node, outcome, error)
      else report.runEnd(node, node.kind === 'task' ? 'done' : outcome, shown(reader.value))
      if (outcome === 'changed' && (reader.value ?? null) === null)
        report.flags(node, Flag.unset, Flag.unset)
    },

    started: (task) => void report.task(nodeOf(task), 'pending'),
    aborted: (task, reason) => report.enter(report.task(nodeOf(task), 'aborted', reason)),

    settled(task, ok, error) {
      report.enter(report.task(nodeOf(task), ok ? 'resolved' : 'rejected', error))
      changed(nodeOf(task))
    },

    disposing(owner) {
      report.enter(app.isGuest(owner) ? report.current() : report.dispose(nodeOf(owner)))
    },

    leave: () => report.leave(),
  } satisfies Probe & AppProbe
}

export const core: Adapter<ReturnType<typeof hooks>> = {
  library: 'ripplescope/core',
  // Its containers are lazy.
  capabilities: (Object.keys(CAPABILITIES) as Capability[]).filter(
    (name) => name !== 'whole-values',
  ),
  peek: (target: ProbedNode) => shown(target.value),
  write(target, value) {
    const set = setters.get(target)
    if (!set) throw new TypeError('It is read-only.')
    set(value as never)
  },
  batch: (work) => batchers.run(work),
  hooks,
}
