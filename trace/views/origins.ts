// What each recent record goes back to. Runs and marks only pass a change on, so they are no steps.
import { brief } from '../explain/wording.ts'
import type { SourcePosition, TraceRecord } from '../records.ts'
import { sharedPosition, sharedText } from '../sharing.ts'
import type { Cause } from './answers.ts'
import type { KnownNode, KnownNodes } from './known-nodes.ts'
import type { ViewLimits } from './limits.ts'

export interface Step {
  seq: number
  time: number
  node: number
  text: string
  source: SourcePosition | undefined
  before: Step | undefined
  afterCut?: true
  context: Context
}

/** What a step hands on to those that follow from it. They share it until one differs. */
interface Context {
  /** The nearest event and its handler, which collect what they caused, or 0. */
  readonly event: number
  readonly handler: number
  /** What put the work off since then. */
  readonly later: string | undefined
  /** The innermost call that what follows is part of, or 0. */
  readonly call: number
  /** How many calls that is, since the event or handler. */
  readonly nesting: number
}

const NO_CONTEXT: Context = { event: 0, handler: 0, later: undefined, call: 0, nesting: 0 }

export function handOn(step: Step, change: Partial<Context>): void {
  step.context = { ...step.context, ...change }
}

export class Origins {
  /** A ring, by sequence number. */
  private recent: (Step | undefined)[] = []
  /** The first record that the ring may hold. */
  private first = 0
  private readonly nodes: KnownNodes
  private readonly limits: ViewLimits

  constructor(nodes: KnownNodes, limits: ViewLimits) {
    this.nodes = nodes
    this.limits = limits
  }

  /** The nearest step before a record, which must be the next to be seen. */
  behind({ seq, time, cause }: TraceRecord): Step | undefined {
    if (cause === 0) return undefined
    const { causes } = this.limits
    if (this.first > 0 && cause >= this.first && seq - cause < causes)
      return this.recent[(cause - this.first) % causes]
    return rootStep({ seq: cause, time, node: 0 }, `record ${cause}, whose causes are not known`)
  }

  /** Returns the step that the record is, if it is one. */
  see(record: TraceRecord, before: Step | undefined): Step | undefined {
    if (record.type === 'gap' || this.first === 0) {
      this.recent = []
      this.first = record.seq
    }
    const text = stepText(record, this.nodes)
    const step = text === undefined ? undefined : this.follow(before, record, text)
    this.recent[(record.seq - this.first) % this.limits.causes] = step ?? before
    return step
  }

  private follow(before: Step | undefined, record: TraceRecord, text: string): Step {
    const step = rootStep(record, text, 'source' in record ? record.source : undefined)
    if (before) {
      // Work that keeps starting itself again would otherwise keep every step alive.
      if (lengthOf(before) >= this.limits.chain) step.afterCut = true
      step.before = step.afterCut ? rootOf(before) : before
      step.context = before.context
    }
    if (record.type === 'resume') handOn(step, { later: record.via })
    else if (record.type === 'task' && isSettled(record) && step.context.event)
      handOn(step, { later: sharedText(`the task ${this.nodes.get(record.node).name}`) })
    return step
  }
}

export function isSettled({ state }: TraceRecord<'task'>): boolean {
  return state === 'resolved' || state === 'rejected'
}

export function rootStep(
  { seq, time, node }: Pick<TraceRecord, 'seq' | 'time' | 'node'>,
  text: string,
  source?: SourcePosition,
): Step {
  return {
    seq,
    time,
    node,
    text: sharedText(text),
    source: sharedPosition(source),
    before: undefined,
    context: NO_CONTEXT,
  }
}

function lengthOf(last: Step): number {
  let length = 1
  for (let step = last; step.before; step = step.before) length++
  return length
}

export function rootOf(step: Step): Step {
  while (step.before) step = step.before
  return step
}

export function causeOf({ seq, time, node, text, source, afterCut }: Cause): Cause {
  return { seq, time, node, text, source, afterCut }
}

/** Root first. */
export function chainOf(last: Step | undefined): Cause[] {
  const chain: Cause[] = []
  for (let step = last; step; step = step.before) chain.unshift(causeOf(step))
  return chain
}

function stepText(record: TraceRecord, nodes: KnownNodes): string | undefined {
  switch (record.type) {
    case 'write':
      return writeText(record, nodes.get(record.node))
    case 'event':
      return `event ${record.event}`
    case 'handle':
      return record.handler
    case 'resume':
      return record.via === 'await' ? 'an await ended' : `a ${record.via} callback`
    case 'task':
      return `${nodes.get(record.node).name} ${record.state === 'pending' ? 'started' : record.state}`
    case 'call':
      return `${nodes.callName(record)}(${record.value === undefined ? '' : brief(record.value)})`
    // The log of calls puts in the operation, if it holds the call.
    case 'call-end':
      return `${nodes.get(record.node).name} ${record.state}`
    case 'dispose':
      return `${nodes.get(record.node).name} disposed`
    default:
      return undefined
  }
}

function writeText({ equal, value }: TraceRecord<'write'>, { name }: KnownNode): string {
  if (equal) return `${name} written, with an equal value`
  return value === undefined ? `${name} changed` : `${name} = ${brief(value)}`
}
