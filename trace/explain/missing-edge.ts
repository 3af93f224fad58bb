// Why-not where no edges led from the source to the node: looks for the one that is missing.
import type { Graph, GraphNode } from '../graph.ts'
import type { TraceRecord } from '../records.ts'
import { CAPABILITIES, Flag } from '../vocabulary.ts'
import type { WhyNot } from './answers.ts'
import { reach } from './reach.ts'
import { sourcesText, staleCopyText } from './read-instead.ts'
import { answer, disposal, type Question } from './why-not-answer.ts'
import { brief, nameOf } from './wording.ts'

const MAX_CAUSES = 2000

/** `before` is the graph from just before the write. */
export function explainMissingEdge(question: Question, before: Graph): WhyNot {
  const { recording, graph, node, source, write, subject } = question
  if (node.lastRun > write.seq && reach(node, 'sources').has(source)) {
    return answer(
      'ran',
      undefined,
      node.lastRun,
      `${node.name} did not depend on ${source.name} at the time, but has read it since, in its run at record ${node.lastRun}.`,
    )
  }
  // A parent renders a child again for its slots or attributes, with no edge between them.
  if (node.kind === 'component' && followsFrom(question, node.lastRun)) {
    const text = `${node.name} does not read ${source.name}, but the ${subject} did lead to its run at record ${node.lastRun}.`
    return answer('ran', undefined, node.lastRun, text + staleCopyText(question))
  }
  // A node that is younger than the write has only its present edges to go by.
  const then = before.nodes.has(node.id) && before.nodes.has(source.id) ? before : graph
  const nodeThen = then.nodes.get(node.id)!
  const upstream = reach(nodeThen, 'sources')
  const downstream = reach(then.nodes.get(source.id)!, 'readers')
  if (node.runs === 0 && node.flags & Flag.dirty) {
    return answer(
      'unobserved',
      node,
      undefined,
      `${node.name} has never run, because nothing has read it, so it has no dependencies yet.`,
    )
  }

  // Edges that once existed extend what lay downstream of the source.
  const formerReaders = new Map<number, Map<number, TraceRecord<'unlink'>>>()
  let untracked: TraceRecord<'untracked-read'> | undefined
  /** By the node's owner, as a component does that copies a prop while it is set up. */
  let byOwner: TraceRecord<'untracked-read'> | undefined
  for (const record of recording.records()) {
    if (record.seq > then.seq) break
    if (record.type === 'unlink') {
      formerReaders.set(
        record.from,
        (formerReaders.get(record.from) ?? new Map()).set(record.node, record),
      )
    } else if (record.type === 'untracked-read') {
      const reader = then.nodes.get(record.node)
      const isCurrent = reader && upstream.has(reader) && record.seq > reader.lastRun
      if (!downstream.has(then.nodes.get(record.from)!)) continue
      if (isCurrent) untracked = record
      else if (record.node === node.owner) byOwner = record
    }
  }
  if (untracked) {
    const reader = then.nodes.get(untracked.node)!
    return answer(
      'untracked-read',
      reader,
      untracked.seq,
      `${reader.name} read ${nameOf(then, untracked.from)} without tracking it, so the ${subject} does not reach ${reader.name}.`,
    )
  }
  const unlink = findDroppedEdge(then, source.id, upstream, formerReaders)
  if (unlink) return explainDropped(question, then, unlink)
  if (node.disposedAt) return disposal(question, node)

  const failed = [...upstream].find(({ flags, kind }) => flags & Flag.error && kind !== 'task')
  if (failed) {
    return answer(
      'errored',
      failed,
      failed.lastRun,
      `${failed.name} threw ${brief(failed.error)} in its last run, and had not read ${source.name} by then.`,
    )
  }
  const blind = [...upstream].find(
    ({ library }) => !graph.libraries.get(library)?.capabilities.includes('untracked-reads'),
  )
  if (blind) {
    return answer(
      'unknown',
      undefined,
      undefined,
      `No edge leads from ${source.name} to ${node.name}. Whether it is read untracked is unknown: ${blind.library} does not expose ${CAPABILITIES['untracked-reads']}.`,
    )
  }
  // What came before the recording cannot concern a node that was made in it.
  const isOlder = ({ createdAt, runs }: GraphNode) =>
    runs > 0 && recording.recordAt(createdAt)?.type !== 'create'
  if (graph.gaps > 0 || (recording.firstSeq > 1 && [...upstream].some(isOlder))) {
    return answer(
      'unknown',
      undefined,
      undefined,
      `No edge leads from ${source.name} to ${node.name}. Whether one did, or it is read untracked, is unknown, because earlier records are missing.`,
    )
  }
  const copied = byOwner
    ? ` Its owner ${nameOf(then, byOwner.node)} read ${nameOf(then, byOwner.from)} without tracking it, and may have kept a copy.`
    : ''
  return answer(
    'not-a-dependency',
    node,
    undefined,
    `${node.name} does not depend on ${source.name}, directly or through a memo: it reads ${sourcesText(node)}. The read may be in a branch that was not taken, or after an await.${staleCopyText(question) || copied}`,
  )
}

function followsFrom({ recording, write }: Question, seq: number): boolean {
  for (let steps = 0; seq > write.seq && steps < MAX_CAUSES; steps++)
    seq = recording.recordAt(seq)?.cause ?? 0
  return seq === write.seq
}

/** The last removal of an edge into what the node still depends on, on a way that began at the source. */
function findDroppedEdge(
  graph: Graph,
  source: number,
  upstream: Set<GraphNode>,
  formerReaders: Map<number, Map<number, TraceRecord<'unlink'>>>,
): TraceRecord<'unlink'> | undefined {
  let last: TraceRecord<'unlink'> | undefined
  const reached = new Set([source])
  for (const id of reached) {
    for (const reader of graph.nodes.get(id)?.readers ?? []) reached.add(reader.id)
    for (const [reader, unlink] of formerReaders.get(id) ?? []) {
      if (!upstream.has(graph.nodes.get(reader)!)) reached.add(reader)
      else if (unlink.seq > (last?.seq ?? 0)) last = unlink
    }
  }
  return last
}

function explainDropped(
  { recording, subject }: Question,
  graph: Graph,
  unlink: TraceRecord<'unlink'>,
): WhyNot {
  const reader = graph.nodes.get(unlink.node)!
  const from = nameOf(graph, unlink.from)
  const inOwnRun = recording.recordAt(unlink.cause)?.node === reader.id
  if (reader.flags & Flag.error) {
    return answer(
      'errored',
      reader,
      reader.lastRun,
      `${reader.name} threw ${brief(reader.error)} before it read ${from}, so it no longer depends on it.`,
    )
  }
  if (!inOwnRun && reader.flags & Flag.dirty && !(reader.flags & Flag.watched)) {
    return answer(
      'unobserved',
      reader,
      unlink.seq,
      `${reader.name} let go of ${from} when it lost its last watcher, and runs only when it is next read.`,
    )
  }
  return answer(
    'dropped-dependency',
    reader,
    unlink.seq,
    `${reader.name} stopped reading ${from} at record ${unlink.seq}, when a run took another branch, so the ${subject} does not reach it.`,
  )
}
