import type { Recording } from '../file/recording.ts'
import type { Graph, GraphNode } from '../graph.ts'
import { formatPreview, type Preview } from '../preview.ts'
import type { TraceRecord } from '../records.ts'
import { neighbours, visibleOwner } from '../visible-graph.ts'
import { Flag, unnamedListener } from '../vocabulary.ts'
import type { Why, WhyStep } from './answers.ts'
import { addFollowUps, callEndWords, callWords } from './call-steps.ts'
import { lastActivity } from './last-activity.ts'
import { failedClause, verdictSentence } from './verdicts.ts'
import { atPlace, brief, briefChange, nameOf } from './wording.ts'

const MAX_RECORDS = 2000
/** Further than this, a seek is quicker than reading on. */
const SEEK_DISTANCE = 200_000

/** The causes of a node's last run or call up to `at`; else of its last write, verdict or event. */
export function why(recording: Recording, id: number, at: number): Why {
  const graph = recording.graphAt(at)
  const node = graph.nodes.get(id) ?? lastSeen(recording, id, at)
  if (!node) return { chain: [], note: `The node does not exist at record ${at}.` }
  const last = lastActivity(recording, graph, node)
  if (!last)
    return { chain: [], note: `${node.name} has neither run nor been written by record ${at}.` }
  return whyRecord(recording, last, at)
}

/** The causes of record `last`, with what is known of their outcomes at `at`. */
export function whyRecord(recording: Recording, last: number, at: number): Why {
  const records: TraceRecord[] = []
  let note: string | undefined
  for (let seq = last; seq && !note;) {
    const record = recording.recordAt(seq)
    if (!record)
      note = `Record ${seq} is not in this recording, so the causes before it are unknown.`
    else if (records.push(record) >= MAX_RECORDS)
      note = `Only the last ${MAX_RECORDS} causes are shown.`
    seq = record?.cause ?? 0
  }
  const chain = stepsOf(recording, records.reverse(), at)
  addFollowUps(recording, chain, at)
  return { chain, note }
}

/** A node that has been collected, as it was just before. */
function lastSeen(recording: Recording, id: number, at: number) {
  for (const record of recording.records()) {
    if (record.seq > at) break
    if (record.type === 'collect' && record.node === id)
      return recording.graphAt(record.seq - 1).nodes.get(id)
  }
  return undefined
}

/** Folds forwards through the chain, to know each value before and after its step. */
function stepsOf(recording: Recording, chain: TraceRecord[], at: number): WhyStep[] {
  const steps: WhyStep[] = []
  /** The steps of runs whose end has not been read yet. */
  const open = new Map<number, WhyStep>()
  let graph: Graph | undefined
  let rest: Iterator<TraceRecord, undefined> | undefined

  function readUpTo(seq: number, stop: () => boolean): Graph {
    if (!graph || !rest || (open.size === 0 && seq - graph.seq > SEEK_DISTANCE)) {
      graph = recording.graphAt(seq)
      rest = recording.records(seq + 1)
    }
    while (graph.seq < seq && !stop()) {
      const record = rest.next().value
      if (!record) break
      const step = record.type === 'run-end' && open.get(record.cause)
      if (step) finishRun(step, record, graph)
      if (step) open.delete(record.cause)
      graph.apply(record)
    }
    return graph
  }

  for (const [index, record] of chain.entries()) {
    const before = readUpTo(record.seq - 1, () => false)
    // A library's helpers only pass a change on, unless the question is about one.
    if (before.nodes.get(record.node)?.internal && index < chain.length - 1) continue
    // A verdict says all that there is to say of the evaluation that reached it.
    const next = chain[index + 1]
    const isJudged = next?.type === 'verdict' && next.node === record.node
    if (isJudged && (record.type === 'run' || record.type === 'call')) continue
    const step = stepOf(record, chain[index - 1], before)
    if (step) steps.push(step)
    if (step?.type === 'run') open.set(step.seq, step)
  }
  if (open.size > 0) readUpTo(at, () => open.size === 0)
  return steps
}

function stepOf(
  record: TraceRecord,
  cause: TraceRecord | undefined,
  graph: Graph,
): WhyStep | undefined {
  const { seq, type, time } = record
  const node = graph.nodes.get(record.node)
  const name = record.node ? nameOf(graph, record.node) : undefined
  const step = { seq, type, node: record.node || undefined, name, time, source: node?.source }
  switch (record.type) {
    case 'write': {
      const source = record.source ?? node?.source
      const where = atPlace(record.source)
      if (record.equal)
        return { ...step, source, text: `${name} was written${where}, with an equal value` }
      if (record.value === undefined) {
        const what =
          node && ['store', 'list', 'collection'].includes(node.kind)
            ? 'changed its keys'
            : 'was invalidated'
        return { ...step, source, text: `${name} ${what}${where}` }
      }
      const verb =
        cause?.type === 'task' && cause.node === record.node ? 'got its result' : 'was written'
      return {
        ...step,
        source,
        ...change(graph, record.node, record.value),
        text: `${name} ${verb}${where}: ${changeText(graph, record.node, record.value)}`,
      }
    }
    case 'run': {
      // A run that no change led to was asked for by whatever was running.
      const asked = cause?.type === 'run' && cause.node !== record.node
      const how = !asked
        ? ''
        : node?.kind === 'component' && node.runs > 0
          ? `, rendered by ${nameOf(graph, cause.node)}`
          : node?.kind === 'effect' || node?.kind === 'scope' || node?.kind === 'component'
            ? `, created by ${nameOf(graph, creatorOf(graph, node, cause.node))}`
            : `, read by ${nameOf(graph, readerFor(graph, cause.node))}`
      return { ...step, text: `${name} ran${node?.runs === 0 ? ' for the first time' : ''}${how}` }
    }
    case 'task': {
      const reason = record.value === undefined ? '' : `: ${brief(record.value)}`
      return {
        ...step,
        text:
          record.state === 'pending'
            ? `${name} became pending`
            : `${name} was ${record.state}${reason}`,
      }
    }
    case 'event': {
      const on = name ?? record.emitter
      return {
        ...step,
        name: record.event,
        text: `The event "${record.event}" fired${on ? ` on ${on}` : ''}`,
      }
    }
    case 'handle':
      // Such a listener is known only by its element, and says no more than its event.
      if (
        cause?.type === 'event' &&
        !cause.listenersKnown &&
        isUnnamed(record.handler, cause.event)
      )
        return undefined
      return {
        ...step,
        name: record.handler,
        source: record.source,
        text: `${record.handler} handled it${name ? ` in ${name}` : ''}${atPlace(record.source)}`,
      }
    case 'resume': {
      const what = record.via === 'await' ? 'An await ended' : `A ${record.via} callback ran`
      return {
        ...step,
        name: record.via,
        source: record.source,
        text: `${what}, in work started${atPlace(record.source)}`,
      }
    }
    case 'call':
      return { ...step, ...callWords(record, cause, name ?? record.operation) }
    case 'call-end':
      return { ...step, ...callEndWords(record, cause, name ?? 'The call') }
    case 'verdict': {
      const text = verdictSentence(nameOf(graph, record.node), node, record)
      return { ...step, passed: record.passed, ...failedClause(record), text }
    }
    case 'dispose':
      return { ...step, text: `${name} was disposed` }
    default:
      // A run's end is part of its step, and flags only pass a change on.
      return undefined
  }
}

function isUnnamed(handler: string, event: string): boolean {
  return handler.startsWith(unnamedListener(event, ''))
}

function finishRun(step: WhyStep, end: TraceRecord<'run-end'>, graph: Graph): void {
  // A binding gets its name in its first run, from what it reads.
  const name = graph.nodes.get(end.node)?.name
  if (name !== undefined && step.name !== undefined)
    Object.assign(step, { name, text: name + step.text.slice(step.name.length) })
  if (end.outcome === 'threw') step.text += `, and threw ${brief(end.value)}`
  else if (end.outcome === 'unchanged') step.text += ', with the same result'
  else if (end.value !== undefined) {
    Object.assign(step, change(graph, end.node, end.value))
    step.text += `: ${changeText(graph, end.node, end.value)}`
  }
}

function oldValue(graph: Graph, id: number): Preview | undefined {
  const node = graph.nodes.get(id)
  return node && !(node.flags & Flag.unset) ? node.value : undefined
}

function change(graph: Graph, id: number, value: Preview): { from?: string; to: string } {
  const old = oldValue(graph, id)
  return { from: old === undefined ? undefined : formatPreview(old), to: formatPreview(value) }
}

function changeText(graph: Graph, id: number, value: Preview): string {
  const old = oldValue(graph, id)
  return old === undefined ? brief(value) : briefChange(old, value)
}

/** What was running may be a library's helper, or the parent of a component that is being set up. */
function creatorOf(graph: Graph, node: GraphNode, running: number): number {
  const owner = visibleOwner(graph, node)
  const isSetUp = owner?.kind === 'component' && owner.runs === 0
  return owner && (isSetUp || graph.nodes.get(running)?.internal) ? owner.id : running
}

/** A library's helper reads on behalf of the node that is running it. */
function readerFor(graph: Graph, id: number): number {
  const helper = graph.nodes.get(id)
  const readers = helper?.internal ? neighbours(helper, 'readers') : []
  return readers.find(({ flags }) => flags & Flag.running)?.id ?? id
}
