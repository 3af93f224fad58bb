import type { TraceRecord } from '../records.ts'
import { sharedText } from '../sharing.ts'
import { type Collector, noteConsequence } from './consequences.ts'
import { noteDetail, type NotedDetails } from './details.ts'
import type { KnownNodes } from './known-nodes.ts'
import type { ViewLimits } from './limits.ts'
import { handOn, type Step } from './origins.ts'
import { Rows } from './rows.ts'
import type { TaskRun } from './task-run.ts'

export interface LoggedCall extends Collector {
  seq: number
  run: TaskRun
  /** The call that it was made in, or 0. */
  outer: number
  /** The first of the calls made in it. */
  inner: number[] | undefined
  innerCut: boolean
  details: NotedDetails | undefined
}

/** Each call, sync or not, and what happened in it. Its state is kept by the log of tasks. */
export class CallLog {
  readonly rows: Rows<LoggedCall>
  readonly listed: number
  private parts = 0
  private lastEnded: LoggedCall | undefined
  private readonly nodes: KnownNodes
  private readonly maxParts: number

  constructor(nodes: KnownNodes, limits: ViewLimits) {
    this.nodes = nodes
    this.listed = limits.listed
    this.maxParts = limits.callParts
    this.rows = new Rows(limits.rows, (old) => {
      // Over the limit of parts none is spared, or shedding might never get under it.
      const room = this.parts > this.maxParts ? 0 : limits.spared
      const spared = old.filter(({ run }) => !run.end).slice(0, room)
      for (const call of old) this.parts -= this.partsOf(call)
      for (const call of spared) this.parts += this.partsOf(call)
      return spared
    })
  }

  /** The call that a record ends, however long ago it began. */
  startOf(record: TraceRecord): Step | undefined {
    return record.type === 'call-end' ? this.rows.find(record.cause)?.run.step : undefined
  }

  /** `started` is the run that the record began, if any. */
  see(record: TraceRecord, step: Step | undefined, started: TaskRun | undefined): void {
    if (record.type === 'detail') this.addDetail(record)
    else if (!step) return
    else if (record.type === 'call' && started) this.add(started, step)
    else if (record.type === 'call-end') this.end(record, step)
    else if (record.type === 'event') this.blame(step)
    else if (record.type === 'write' && !this.nodes.get(record.node).internal) this.blame(step)
    while (this.parts > this.maxParts) this.rows.shed()
  }

  private partsOf({ inner, details, count }: LoggedCall): number {
    return (inner?.length ?? 0) + (details?.seqs.length ?? 0) + Math.min(count, this.listed)
  }

  private add(run: TaskRun, step: Step): void {
    const { call, nesting } = step.context
    const outer = this.rows.find(call)
    if (outer && (outer.inner?.length ?? 0) < this.listed) {
      outer.inner = (outer.inner ?? []).concat(run.seq)
      this.parts++
    } else if (outer) outer.innerCut = true
    this.rows.add({
      seq: run.seq,
      run,
      outer: call,
      inner: undefined,
      innerCut: false,
      details: undefined,
      last: undefined,
      count: 0,
    })
    handOn(step, { call: run.seq, nesting: nesting + 1 })
  }

  /** What follows from a call's end is part of the call round it, as a flow's next step is. */
  private end({ cause, state, sync }: TraceRecord<'call-end'>, step: Step): void {
    const call = (this.lastEnded = this.rows.find(cause))
    handOn(step, { call: call?.outer ?? 0, nesting: Math.max(0, step.context.nesting - 1) })
    if (!call) return
    const { name } = call.run.call!
    step.text = sharedText(`${name} ${state}`)
    if (!sync) handOn(step, { later: sharedText(`the call ${name}`) })
  }

  private addDetail({ seq, cause }: TraceRecord<'detail'>): void {
    const call = this.rows.find(this.lastEnded?.run.end?.seq === cause ? this.lastEnded.seq : cause)
    if (!call) return
    if (noteDetail((call.details ??= { seqs: [], count: 0 }), seq, this.listed)) this.parts++
  }

  private blame(step: Step): void {
    const call = step.context.call ? this.rows.find(step.context.call) : undefined
    if (call && noteConsequence(call, step, this.listed)) this.parts++
  }
}
