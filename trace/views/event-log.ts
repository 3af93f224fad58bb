import { brief } from '../explain/wording.ts'
import type { Recording } from '../file/recording.ts'
import { isDescribed, type Preview } from '../preview.ts'
import type { TraceRecord } from '../records.ts'
import { sharedText } from '../sharing.ts'
import {
  type Cause,
  type EventDetail,
  type EventRow,
  type GapRow,
  isGap,
  type ViewQueries,
} from './answers.ts'
import {
  type Collector,
  consequencesOf,
  type Linked,
  listTo,
  noteConsequence,
} from './consequences.ts'
import { noteDetail, type NotedDetails, readDetails } from './details.ts'
import type { KnownNodes } from './known-nodes.ts'
import type { ViewLimits } from './limits.ts'
import { causeOf, chainOf, handOn, type Step } from './origins.ts'
import { positionAt, Rows, type Slice, sliceOf, wordFilter } from './rows.ts'

interface Handler extends Cause, Collector, Linked<Handler> {}

interface LoggedEvent extends Omit<EventRow, 'firstHandler'>, Collector {
  before: Step | undefined
  /** The last of those that are listed. */
  lastHandler: Handler | undefined
  details?: NotedDetails
}

/** Each event, who heard it, and what they did. */
export class EventLog {
  readonly rows: Rows<LoggedEvent>
  /** How many handlers, details and consequences they hold. */
  private parts = 0
  private readonly nodes: KnownNodes
  private readonly limits: ViewLimits

  constructor(nodes: KnownNodes, limits: ViewLimits) {
    this.nodes = nodes
    this.limits = limits
    this.rows = new Rows(limits.rows, (old) => {
      for (const event of old) this.parts -= this.partsOf(event)
      return []
    })
  }

  see(record: TraceRecord, step: Step | undefined): void {
    if (record.type === 'detail') this.addDetail(record)
    else if (!step) return
    else if (record.type === 'handle') this.addHandler(record, step)
    else if (record.type === 'call') this.blame(step, 0, step.context.nesting - 1)
    else if (record.type === 'write' && !this.nodes.get(record.node).internal) this.blame(step, 1)
    else if (record.type === 'event') {
      this.blame(step, 0)
      this.addEvent(record, step)
    }
    while (this.parts > this.limits.eventParts) this.rows.shed()
  }

  /** The handlers of an event in the last turn before a gap may be among the lost records. */
  lose({ time }: { time: number }): void {
    const { all } = this.rows
    for (let i = all.length - 1, event; (event = all[i]) && !isGap(event); i--) {
      if (event.time < time) break
      event.heard ||= undefined
    }
  }

  page(query: ViewQueries['events']): Slice<EventRow | GapRow> {
    const matches = wordFilter(query.text)
    const textOf = ({ name, emitter, route, payload, lastHandler }: LoggedEvent) =>
      [name, emitter, route, payload, listTo(lastHandler).map(({ text }) => text)].flat().join(' ')
    const rows = this.rows.filter(
      (event) => (!query.unheard || event.heard === false) && matches(() => textOf(event)),
    )
    const about = { cursor: positionAt(rows, query.at), leftOut: this.rows.leftOut }
    return sliceOf(rows, query, about, (event) => (isGap(event) ? event : rowOf(event)))
  }

  detail(recording: Recording, seq: number): EventDetail | undefined {
    const event = this.rows.find(seq)
    if (!event) return undefined
    const record = recording.recordAt(seq)
    return {
      ...rowOf(event),
      value: record?.type === 'event' ? record.value : undefined,
      details: readDetails(recording, event.details),
      causes: chainOf(event.before),
      handledBy: listTo(event.lastHandler).map((handler) => ({
        ...causeOf(handler),
        within:
          handler.node && handler.node !== event.node
            ? this.nodes.get(handler.node).name
            : undefined,
        caused: consequencesOf(handler),
      })),
      caused: consequencesOf(event),
    }
  }

  private partsOf(event: LoggedEvent): number {
    const listed = ({ count }: Collector) => Math.min(count, this.limits.listed)
    const own = listed(event) + (event.details?.seqs.length ?? 0)
    return listTo(event.lastHandler).reduce((sum, handler) => sum + 1 + listed(handler), own)
  }

  private addEvent(record: TraceRecord<'event'>, step: Step): void {
    const { seq, time, node, value } = record
    const emitter = node ? this.nodes.get(node).name : record.emitter
    this.rows.add({
      seq,
      time,
      node,
      name: sharedText(record.event),
      emitter: emitter && sharedText(emitter),
      payload: value === undefined ? undefined : sharedText(brief(value)),
      heard: record.listenersKnown && false,
      handlers: 0,
      writes: 0,
      before: step.before,
      lastHandler: undefined,
      last: undefined,
      count: 0,
    })
    handOn(step, { event: seq, handler: 0, later: undefined, nesting: 0 })
  }

  private addHandler({ cause }: TraceRecord<'handle'>, step: Step): void {
    const event = this.rows.find(cause)
    if (!event) return
    event.heard = true
    // Past the limit, what a handler does stays with the event itself.
    if (event.handlers++ >= this.limits.listed) return
    const { seq, time, node, text, source } = step
    const previous = event.lastHandler
    event.lastHandler = { seq, time, node, text, source, previous, last: undefined, count: 0 }
    if (step.afterCut) event.lastHandler.afterCut = true
    handOn(step, { event: cause, handler: seq, later: undefined, nesting: 0 })
    this.parts++
  }

  private addDetail({ seq, cause, label, value }: TraceRecord<'detail'>): void {
    const event = this.rows.find(cause)
    if (!event) return
    const route = label === 'route' ? namesIn(value) : undefined
    if (route) event.route = route.map(sharedText)
    else if (noteDetail((event.details ??= { seqs: [], count: 0 }), seq, this.limits.listed))
      this.parts++
  }

  private blame(step: Step, writes: number, depth = step.context.nesting): void {
    const { context } = step
    const event = context.event ? this.rows.find(context.event) : undefined
    if (!event) return
    event.writes += writes
    let handler = event.lastHandler
    while (handler && handler.seq !== context.handler) handler = handler.previous
    const noted = noteConsequence(handler ?? event, step, this.limits.listed)
    if (!noted) return
    if (context.later !== undefined) noted.later = context.later
    if (depth) noted.depth = depth
    this.parts++
  }
}

function rowOf({ before, lastHandler, details, last, count, ...row }: LoggedEvent): EventRow {
  return { ...row, firstHandler: listTo(lastHandler)[0]?.text }
}

/** `undefined` unless it is a list of strings or nodes. */
function namesIn(value: Preview | undefined): string[] | undefined {
  if (!isDescribed(value) || value.type !== 'array' || !value.entries?.length) return undefined
  const names = value.entries.map(([, stop]) =>
    isDescribed(stop) && stop.type === 'node' ? stop.text : stop,
  )
  if (!names.every((name) => typeof name === 'string')) return undefined
  return value.cut ? [...names, '…'] : names
}
