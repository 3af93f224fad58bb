// A resource is four signals, a memo and a computation. All but the memo show as one task.
import { Flag } from '../../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../../adapter.ts'
import { variableAt } from '../../sites.ts'
import type { Computations } from './computations.ts'
import type { Signal } from './fields.ts'
import { ownName } from './names.ts'
import type { Owners } from './owners.ts'

/** The task's target. The rewrite keeps it in a variable of `createResource`. */
type Resource = Signal

export class Resources {
  /** The resource that the next signal is a part of. */
  private next: { resource: Resource; isValue: boolean } | undefined
  private readonly values = new WeakSet<Signal>()
  private readonly report: Reporter

  constructor(report: Reporter) {
    this.report = report
  }

  holdsValue(signal: Signal): boolean {
    return this.values.has(signal)
  }

  /** Returns whether the signal is a part of a resource. */
  claim(signal: Signal): boolean {
    const { next, report } = this
    this.next = undefined
    const task = next && report.nodeOf(next.resource)
    if (!task) return false
    report.alias(signal, task)
    if (!next.isValue) return true
    this.values.add(signal)
    Object.defineProperty(next.resource, 'value', { get: () => signal.value })
    if (signal.value !== undefined) report.write(task, signal.value)
    return true
  }

  hooks(owners: Owners, computations: Computations) {
    const { report } = this
    /** For each load under way, its task if the load began a run: a refetch does. */
    const loads: (ReportedNode | undefined)[] = []

    function abort(task: ReportedNode): number {
      return task.task === 'pending' ? report.task(task, 'aborted') : 0
    }

    return {
      /** The arguments are those of `createResource`, whose source is optional. */
      resource(resource: Resource, first: unknown, second: unknown, third: unknown): void {
        const [fetcher, options] = typeof second === 'function' ? [second, third] : [first, second]
        const site = report.takeSite()
        const task = report.create(resource, {
          kind: 'task',
          name: ownName(options) ?? variableAt(site),
          callback: fetcher,
          site,
          owner: owners.current?.node,
          flags: Flag.unset,
        })
        owners.onEnd(() => {
          abort(task)
          report.release(task)
        })
      },

      resourcePart: (resource: Resource, isValue: boolean): void => {
        this.next = { resource, isValue }
      },

      /** A custom storage may have made no signal. */
      resourcePartMade: (_pair: unknown): void => {
        this.next = undefined
      },

      loader(resource: Resource): void {
        computations.nextLoader = report.nodeOf(resource)
      },

      loading(resource: Resource): void {
        const task = report.nodeOf(resource)
        const starts = task && !(task.flags & Flag.running)
        loads.push(starts ? task : undefined)
        if (!starts) return
        report.enter(report.current())
        report.runStart(task)
      },

      loadStarted(): void {
        const task = loads.pop()
        if (!task) return
        report.runEnd(task, 'done')
        report.leave()
      },

      /** Solid does not cancel the request before, but it will drop its answer. */
      awaiting(_promise: unknown, resource: Resource): void {
        const task = report.nodeOf(resource)
        if (!task) return
        abort(task)
        report.task(task, 'pending')
      },

      /** With no `key`, the source has become false or null. Ended by `leave`. */
      settling(resource: Resource, isLatest: boolean, error: unknown, key: unknown): void {
        const task = isLatest ? report.nodeOf(resource) : undefined
        if (!task || key === undefined)
          return report.enter((task && abort(task)) || report.current())
        // A fetcher that returns no promise.
        if (task.task !== 'pending') report.task(task, 'pending')
        report.enter(report.task(task, error === undefined ? 'resolved' : 'rejected', error))
      },
    }
  }
}
