import type { Recording } from '../file/recording.ts'
import type { Graph, GraphNode } from '../graph.ts'
import type { TraceRecord } from '../records.ts'
import type { WhyNot } from './answers.ts'
import { followChange } from './follow-change.ts'
import { explainCondition, hasCondition } from './held-back.ts'
import { explainMissingEdge } from './missing-edge.ts'
import { reach } from './reach.ts'
import { answer, disposal, type Question } from './why-not-answer.ts'
import { atPlace } from './wording.ts'

const CONTAINERS = ['store', 'list', 'collection', 'model', 'component']
const IN_PLACE = 'Changing its object in place is no write: give it a new one.'

/**
 * What became, by `at`, of the source's last write on its way to the node. A rule or a trigger
 * needs no source: the answer is what holds it back.
 */
export function whyNot(
  recording: Recording,
  nodeId: number,
  sourceId: number | undefined,
  at: number,
): WhyNot {
  const { graph, lastEnd } = foldKeeping(recording, [nodeId, sourceId ?? nodeId], at)
  const [node, source] = [graph.nodes.get(nodeId), graph.nodes.get(sourceId ?? nodeId)]
  if (!node || !source) {
    return {
      reason: 'unknown',
      text: `The ${node ? 'source' : 'node'} does not exist at record ${at}.`,
    }
  }
  const standing = hasCondition(node) ? explainCondition(recording, graph, node) : undefined
  if (sourceId === undefined) {
    const text = `${node.name} is no rule or trigger, so the question needs a source.`
    return standing ?? { reason: 'unknown', text }
  }
  const isSource = (read: GraphNode) => read === source || read.owner === source.id
  if (standing && (node.disposedAt || [...reach(node, 'sources')].some(isSource))) return standing
  const followed = followLastWrite({ recording, at, graph, node, source }, lastEnd)
  if (standing?.clause === undefined) return followed
  return { ...standing, ...followed, text: `${followed.text} ${standing.text}` }
}

function followLastWrite(asked: Omit<Question, 'write' | 'subject'>, lastEnd: number): WhyNot {
  const { recording, at, graph, node, source } = asked
  if (node === source) return { reason: 'unknown', text: 'The node and the source are the same.' }
  // A memo is never written: its last result stands in.
  const seq = Math.max(source.lastWrite, source.kind === 'task' ? 0 : lastEnd)
  const part = source.lastWrite ? undefined : lastWrittenPart(graph, source)
  if (part && part.lastWrite > seq) {
    return answer(
      'unknown',
      part,
      part.lastWrite,
      `${source.name} itself has not been written, only its parts: last ${part.name}, at record ${part.lastWrite}. Ask about a part as the source.`,
    )
  }
  if (!seq) {
    const text = `${source.name} has not been written by record ${at}, so there is no change to follow.`
    const hint = holdsPlainObject(graph, source) ? ` ${IN_PLACE}` : ''
    return answer('unknown', source, undefined, text + hint)
  }
  const write = recording.recordAt(seq)
  if (!write)
    return answer(
      'unknown',
      source,
      undefined,
      `The last write to ${source.name} is not in this recording.`,
    )

  const before = recording.graphAt(seq - 1)
  const subject = `${write.type === 'write' ? 'write to' : 'result of'} ${source.name}${write.type === 'write' ? atPlace(write.source) : ''}`
  const question: Question = { ...asked, write, subject }
  const stopped = stoppedAtOnce(question, before)
  if (stopped) return stopped

  const [nodeThen, sourceThen] = [before.nodes.get(node.id), before.nodes.get(source.id)]
  const upstream = nodeThen ? reach(nodeThen, 'sources') : new Set<GraphNode>()
  if (!nodeThen || !sourceThen || !upstream.has(sourceThen))
    return explainMissingEdge(question, before)
  const path = [...reach(sourceThen, 'readers')].filter((step) => upstream.has(step))
  return followChange(question, before, path)
}

/** A library with `whole-values` does see changes inside an object. */
function holdsPlainObject({ libraries }: Graph, { kind, value, library }: GraphNode): boolean {
  const isObject =
    typeof value === 'object' && ['object', 'array', 'map', 'set'].includes(value?.type ?? '')
  return (
    kind === 'state' && isObject && !libraries.get(library)?.capabilities.includes('whole-values')
  )
}

/** Of the children of a container, a model or a component, at any depth. */
function lastWrittenPart({ nodes }: Graph, container: GraphNode): GraphNode | undefined {
  const isPart = ({ id, owner }: GraphNode): boolean => {
    const parent = owner < id ? nodes.get(owner) : undefined
    return !!parent && CONTAINERS.includes(parent.kind) && (parent === container || isPart(parent))
  }
  let last: GraphNode | undefined
  for (const node of CONTAINERS.includes(container.kind) ? nodes.values() : [])
    if (node.lastWrite > (last?.lastWrite ?? 0) && !node.internal && isPart(node)) last = node
  return last
}

function stoppedAtOnce(question: Question, before: Graph): WhyNot | undefined {
  const { graph, node, source, write, subject } = question
  if (node.disposedAt && node.disposedAt < write.seq) return disposal(question, node)
  if (
    write.type === 'write' ? write.equal : write.type === 'run-end' && write.outcome === 'unchanged'
  ) {
    return answer(
      'equal-value',
      source,
      write.seq,
      `The ${subject} had an equal value, so the change stopped at ${source.name}. An object that is changed in place is still equal to itself.`,
    )
  }
  const problem = [node, source]
    .map(({ library }) => graph.libraries.get(library)?.problem)
    .find(Boolean)
  if (problem)
    return answer('unknown', undefined, undefined, `The library is not fully observed. ${problem}`)
  if (graph.gaps > before.gaps)
    return answer('unknown', undefined, undefined, `Records were lost after the ${subject}.`)
  return undefined
}

/** The graph at `at`, in which the nodes asked about stay even if they were collected. */
function foldKeeping(
  recording: Recording,
  [node, source]: number[],
  at: number,
): { graph: Graph; lastEnd: number } {
  let graph = recording.graphAt(at)
  if (!graph.nodes.has(node!) || !graph.nodes.has(source!)) {
    graph = recording.graphAt(0)
    const isKept = (record: TraceRecord) =>
      record.type === 'collect' && [node, source].includes(record.node)
    for (const record of recording.records()) {
      if (record.seq > at) break
      if (!isKept(record)) graph.apply(record)
    }
  }
  const lastRun = graph.nodes.get(source!)?.lastRun
  for (const record of lastRun ? recording.records(lastRun) : []) {
    if (record.seq > at) break
    if (record.type === 'run-end' && record.cause === lastRun) return { graph, lastEnd: record.seq }
  }
  return { graph, lastEnd: 0 }
}
