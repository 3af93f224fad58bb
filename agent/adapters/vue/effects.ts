// Effects, watchers and effect scopes.
import { Flag, STALE } from '../../../trace/vocabulary.ts'
import type { NodeOptions, ReportedNode, Site } from '../../adapter.ts'
import { MINIFIED_LENGTH } from '../../sites.ts'
import { ownString } from '../../values/built-ins.ts'
import { isNonFunctionObject } from '../containers.ts'
import { markUnnotifiedReaders } from '../unnotified-readers.ts'
import { ACTIVE, type EffectScope, type Subscriber } from './fields.ts'
import type { Parts } from './parts.ts'

/** Vue's codes for where an error came from. */
const RENDER_ERROR = 1
const WATCH_ERRORS = [2, 3]

export function effectHooks(parts: Parts) {
  const { report, owners, holdings, errors } = parts
  /** What `watch` was given: its effect has only Vue's own getter. */
  let watcher: Partial<NodeOptions> | undefined
  /** Of the app's call of `watch`, in which Vue may make a scope of its own before the effect. */
  let watchSite: Site | undefined
  /** The watchers whose jobs are under way, and whether each has run its getter. */
  const jobs: Subscriber[] = []
  const started: boolean[] = []

  function end(node: ReportedNode): void {
    if (errors.size === 0 || !errors.has(node)) return report.runEnd(node, 'done')
    report.runEnd(node, 'threw', errors.get(node))
    errors.delete(node)
  }

  function threw(error: unknown, thrower: object): void {
    const node = report.nodeOf(thrower)
    if (node && node.flags & Flag.running) errors.set(node, error)
  }

  return {
    beforeWatch(): void {
      watchSite = report.takeSite()
    },

    watching(source: unknown, handler: unknown): void {
      const callback = handler ?? source
      const own = typeof callback === 'function' ? ownString(callback, 'name') : undefined
      const isNamed = (own?.length ?? 0) > MINIFIED_LENGTH
      const watched = !isNamed && isNonFunctionObject(source) ? report.nodeOf(source) : undefined
      watcher = { callback, name: watched && `watch(${watched.name})` }
    },

    effect(effect: Subscriber): void {
      const { claim } = parts
      const role = watcher
      watcher = parts.claim = undefined
      if (claim) return claim(effect)
      const site = report.takeSite() ?? (role && watchSite)
      watchSite = undefined
      // Such as the watcher by which `defineModel` follows its prop.
      const feeds = site ? undefined : parts.customRef
      const options = { callback: effect.fn, ...role, site, owner: owners.current() }
      const internal = !!feeds || owners.isPackages(options)
      const node = report.create(effect, { ...options, kind: 'effect', internal })
      if (feeds) report.link(node, feeds)
      // Its scope had already stopped.
      if (!(effect.flags & ACTIVE)) report.dispose(node)
    },

    notified(_flags: number, subscriber: Subscriber): void {
      const node = report.nodeOf(subscriber)
      if (!node) return
      const flags = node.kind === 'memo' ? Flag.check : Flag.check | Flag.queued
      report.flags(node, flags, flags)
      if (node.kind === 'memo') markUnnotifiedReaders(report, node)
    },

    /** Its sources have been checked. There is no answer if one of them threw. */
    checked(isDirty: boolean | undefined, subscriber: Subscriber): void {
      const node = isDirty ? undefined : report.nodeOf(subscriber)
      if (node) report.flags(node, isDirty === false ? STALE : Flag.queued, 0)
    },

    run(_flags: number, effect: Subscriber): void {
      const node = report.nodeOf(effect)
      if (node?.kind === 'component') return parts.startRender(effect)
      if (node) report.runStart(node)
      if (jobs.at(-1) === effect) started[started.length - 1] = true
    },

    threw,

    /** Vue catches what a render or a component's watcher throws. */
    handlingError(error: unknown, instance: object | null, code: number): void {
      const thrower = code === RENDER_ERROR ? instance : WATCH_ERRORS.includes(code) && jobs.at(-1)
      if (thrower) threw(error, thrower)
    },

    ran(_flags: number, effect: Subscriber): void {
      const node = jobs.at(-1) === effect ? undefined : report.nodeOf(effect)
      if (node) end(node)
    },

    /** A watcher's run takes in its callback, so that what the callback does has a cause. */
    job(effect: Subscriber): void {
      jobs.push(effect)
      started.push(false)
    },

    jobEnd(): void {
      const effect = jobs.pop()
      const node = started.pop() && effect && report.nodeOf(effect)
      if (node) end(node)
    },

    stopping(effect: Subscriber): void {
      const node = report.nodeOf(effect)
      report.enter(node ? report.dispose(node) : report.current())
    },

    scope(scope: EffectScope): void {
      owners.created(scope)
    },

    scopeActive(scope: EffectScope | undefined): void {
      owners.active = scope
    },

    scopeStopping(scope: EffectScope): void {
      const node = report.nodeOf(scope)
      report.enter(node ? report.dispose(node) : report.current())
      if (node) holdings.releaseOwned(node)
    },

    leave(): void {
      report.leave()
    },
  }
}
