import { brief } from '../explain/wording.ts'
import type { Moment } from '../file/format.ts'
import type { TraceRecord } from '../records.ts'
import { sharedText } from '../sharing.ts'
import type { KnownNodes } from './known-nodes.ts'
import type { ViewLimits } from './limits.ts'
import { isSettled, rootStep, type Step } from './origins.ts'
import { isRow, positionAt, Rows } from './rows.ts'
import type { Run } from './run-stack.ts'
import { type Flight, momentOf, overlapsOf, type TaskRun } from './task-run.ts'

/** Each run of each task, and each call until it turns out to be sync. */
export class TaskLog {
  readonly rows: Rows<TaskRun>
  private readonly flights = new Map<Flight['key'], Flight>()
  /** The calls in flight. */
  private readonly calls = new Map<number, TaskRun>()
  private inFlight = 0
  /** The run that resolved last, whose result is the write that follows. */
  private landing: TaskRun | undefined
  private readonly nodes: KnownNodes
  private readonly limits: ViewLimits

  constructor(nodes: KnownNodes, limits: ViewLimits) {
    this.nodes = nodes
    this.limits = limits
    this.rows = new Rows(limits.rows, (old) => {
      const pending = old.filter(({ end }) => !end)
      for (const run of pending.splice(limits.spared)) this.land(run)
      return pending
    })
  }

  /** The start of the run that a record settles, however long ago that was. */
  startOf(record: TraceRecord): Step | undefined {
    return record.type === 'task' && isSettled(record) ? this.endedBy(record)?.step : undefined
  }

  /** Returns the run that the record starts, if it is a task's or a call's first. */
  see(
    record: TraceRecord,
    before: Step | undefined,
    step: Step | undefined,
    open: Run[],
  ): TaskRun | undefined {
    if (record.type === 'task') {
      const cause = before ?? this.caller(record, open)
      if (record.state === 'pending') return this.start(record, cause, step)
      this.finish(record, cause)
    } else if (record.type === 'call') {
      const { seq, node, operation, protocol, value } = record
      const cause = before ?? this.caller(record, open)
      const run = this.start(record, cause, step, `${node} ${operation}`)
      const input = value === undefined ? undefined : sharedText(brief(value))
      const name = sharedText(this.nodes.callName(record))
      run.call = { name, protocol: sharedText(protocol), input }
      this.calls.set(seq, run)
      return run
    } else if (record.type === 'call-end') {
      this.endCall(record)
    } else if (record.type === 'write') {
      const run = this.landing
      if (run?.end?.seq !== record.cause || run.node.id !== record.node) return
      run.outcome = record.equal ? 'the same as before' : sharedText(brief(record.value))
      run.valueAt = record.seq
    } else if (record.type === 'node' && record.task === 'pending') {
      if (!this.flights.has(record.node))
        this.start(record, rootStep(record, 'something that was not recorded'), undefined)
    }
    return undefined
  }

  /** After a gap nobody can tell how the runs in flight ended. */
  lose(end: Moment): void {
    for (const { runs } of this.flights.values())
      for (const run of runs) Object.assign(run, { state: 'unknown', end })
    this.flights.clear()
    this.calls.clear()
    this.inFlight = 0
  }

  /** What to blame when no write or event led here. */
  private caller(record: TraceRecord, open: Run[]): Step {
    const run = open.findLast(({ node }) => node.id !== record.node && !node.internal)
    if (!run) return rootStep(record, 'code outside any run')
    const { id, name, source } = run.node
    return rootStep({ seq: run.seq, time: run.start / 1000, node: id }, `a run of ${name}`, source)
  }

  private start(
    { seq, time, node }: TraceRecord,
    startedBy: Step,
    step: Step | undefined,
    key: Flight['key'] = node,
  ): TaskRun {
    const flight = this.flights.get(key) ?? { key, runs: [], joined: 0 }
    const named = this.limits.overlaps
    // Any before these have named enough.
    const latest = flight.runs.slice(-named)
    const run: TaskRun = {
      seq,
      time,
      node: this.nodes.get(node),
      state: 'pending',
      end: undefined,
      outcome: undefined,
      valueAt: undefined,
      step,
      startedBy,
      alongside: this.inFlight++,
      overlaps: flight.runs.length - ++flight.joined,
      flight,
    }
    if (latest.length > 0) run.overlapping = latest.map(momentOf)
    for (const other of latest) {
      const { overlapping = [] } = other
      // `push` would leave room for 16 more.
      if (overlapping.length < named) other.overlapping = overlapping.concat(momentOf(run))
    }
    flight.runs.push(run)
    this.flights.set(key, flight)
    this.rows.add(run)
    return run
  }

  private finish(record: TraceRecord<'task'>, cause: Step): void {
    const run = this.endedBy(record)
    if (!run) return
    this.settle(run, record)
    if (run.state === 'aborted') run.abortedBy = cause
    else if (record.state === 'resolved') this.landing = run
  }

  private endCall(record: TraceRecord<'call-end'>): void {
    // A snapshot tells only that the node is pending: that one run lasts until its last call ends.
    const unrecorded = record.others ? undefined : this.flights.get(record.node)?.runs[0]
    const run = this.calls.get(record.cause)
    if (unrecorded) this.settle(unrecorded, record)
    if (!run) return
    const flight = run.flight!
    this.settle(run, record)
    if (record.sync) this.retract(run, flight)
  }

  /** A sync call was never in flight, so nothing overlapped it. */
  private retract(run: TaskRun, flight: Flight): void {
    flight.joined--
    for (const { seq } of run.overlapping?.splice(0) ?? []) {
      const other = this.rows.find(seq)
      if (!other) continue
      other.overlapping = other.overlapping?.filter(({ seq }) => seq !== run.seq)
      if (!other.flight) other.overlaps--
    }
    for (const later of this.rows.remove(run.seq)) if (isRow(later)) later.alongside--
    run.overlaps = 0
    run.call!.sync = true
  }

  private settle(
    run: TaskRun,
    { seq, time, state, value }: TraceRecord<'task' | 'call-end'>,
  ): void {
    this.land(run)
    run.state = state === 'idle' ? 'aborted' : state
    run.end = { seq, time }
    run.step = undefined
    if (value === undefined) return
    run.outcome = sharedText(brief(value))
    run.valueAt = seq
  }

  private endedBy({ node, cause }: TraceRecord<'task'>): TaskRun | undefined {
    const runs = this.flights.get(node)?.runs ?? []
    const named = runs[positionAt(runs, cause)]
    return named?.seq === cause ? named : runs[0]
  }

  private land(run: TaskRun): void {
    const { key, runs } = run.flight!
    run.overlaps = overlapsOf(run)
    run.flight = undefined
    runs.splice(positionAt(runs, run.seq), 1)
    if (runs.length === 0) this.flights.delete(key)
    this.calls.delete(run.seq)
    this.inFlight--
  }
}
