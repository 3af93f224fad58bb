// All that reads a recording: the hub's queries, the commands' text, and the interface's own logic.
import { expect } from 'vitest'
import { formatEntry, logEntry } from '../../main/cli/log-entry.ts'
import { describeRecord } from '../../renderer/details/describe-record.ts'
import { diffValues } from '../../renderer/details/diff-values.ts'
import { editText } from '../../renderer/details/edit-text.ts'
import { memberGroups } from '../../renderer/details/member-groups.ts'
import { flagFacts, ownerFacts } from '../../renderer/details/node-facts.ts'
import { GROUPINGS } from '../../renderer/graph/projection/lens.ts'
import { valueText } from '../../renderer/look/value-text.ts'
import { ownershipOf } from '../../renderer/nodes/ownership.ts'
import { Openness, treeRows } from '../../renderer/nodes/rows.ts'
import { reasonText, ruleRows } from '../../renderer/rules/rule-rows.ts'
import { findNodes } from '../../renderer/search/find-nodes.ts'
import { parseQuery } from '../../renderer/search/query.ts'
import { recordSentence } from '../../renderer/timeline/record-sentence.ts'
import { likelySources } from '../../trace/explain/likely-sources.ts'
import { planRestore } from '../../trace/explain/restore.ts'
import { EXPORT_FORMATS } from '../../trace/export/formats.ts'
import { copyRecording } from '../../trace/file/copy.ts'
import { Graph } from '../../trace/graph.ts'
import { answerQuery } from '../../trace/replay/answer-query.ts'
import { Cursor } from '../../trace/replay/cursor.ts'
import { TraceError } from '../../trace/trace-error.ts'
import { ViewIndex } from '../../trace/views/view-index.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { draw, finish } from '../renderer/graph-samples.ts'
import { type Dice, progress, unlessRefused } from './seeds.ts'

/** Of one answer. The inputs have a few kilobytes. */
const MOST_CHARACTERS = 500_000

/** With `damaged`, each reader may refuse the file. Otherwise none may. */
export async function consume(dice: Dice, recording, { damaged = false } = {}) {
  const attempt = damaged ? unlessRefused : (work) => work()
  function small(step: string, work) {
    progress.step = step
    attempt(() => expect(JSON.stringify(work() ?? null).length).toBeLessThan(MOST_CHARACTERS))
  }
  const graph = new Graph()
  const records = []
  attempt(() => {
    for (const record of recording.records()) {
      formatEntry(logEntry(record, graph))
      graph.apply(record)
      describeRecord(record, graph)
      recordSentence(record, graph)
      records.push(record)
    }
  })
  const seq = (...types) =>
    dice.pick(records.filter(({ type }) => types.length === 0 || types.includes(type)))?.seq ?? 0
  const node = () => dice.pick(records)?.node ?? 1
  const index = new ViewIndex()
  for (const query of queries(dice, seq, node, dice.pick(records)?.time ?? 0))
    small(query.type, () => answerQuery(recording, query, { ended: true }, { index: () => index }))
  for (const [name, format] of Object.entries(EXPORT_FORMATS))
    small(name, () => [...format(recording, recording.lastSeq)])
  small('restore', () => planRestore(recording.graphAt(seq()), graph))
  small('copy', () => [...copyRecording(recording, recording.notes())].map(({ length }) => length))
  small('interface', () => show(dice, recording.graphAt(seq())))
  progress.step = 'replay'
  await replay(dice, recording, seq).catch((error) => {
    if (!(damaged && error instanceof TraceError)) throw error
  })
}

function* queries(dice: Dice, seq, node, time: number) {
  const at = () => (dice.oneIn(2) ? undefined : seq())
  const page = () => ({ at: at(), limit: 50 })
  for (let round = 0; round < 4; round++) {
    yield { type: 'why', node: node(), at: at() }
    yield { type: 'why-not', node: node(), source: node(), at: at() }
  }
  yield { type: 'history', node: node(), at: at() }
  yield { type: 'findings', at: at() }
  yield { type: 'diff', from: seq(), to: seq() }
  yield { type: 'activity', buckets: 7 }
  yield { type: 'moment-at', time }
  yield { type: 'tasks', ...page() }
  yield { type: 'task-run', seq: seq('task', 'call') }
  yield { type: 'calls', ...page(), node: node() }
  yield { type: 'verdicts', ...page(), node: node() }
  yield { type: 'occasions', at: at(), nodes: [node(), node()] }
  yield { type: 'events', ...page() }
  yield { type: 'event', seq: seq('event') }
  yield { type: 'cascades', ...page(), order: dice.pick(['time', 'slowest']) }
  const cascade = seq('write', 'run', 'batch', 'event')
  yield { type: 'cascade-runs', ...page(), cascade }
  yield { type: 'flame', cascade, columns: 16, top: 0 }
  yield { type: 'totals', ...page(), by: dice.pick(['node', 'line']), sort: 'runs' }
}

function show(dice: Dice, graph: Graph) {
  const internals = dice.oneIn(2)
  const { nodes } = visibleGraph(graph, internals)
  const pinned = dice.some(1, () => dice.pick(nodes)?.id ?? 1)
  draw(graph, { grouping: dice.pick(Object.keys(GROUPINGS)), pinned })
  const tree = finish(ownershipOf(nodes, graph, internals))
  treeRows(tree, new Openness())
  ruleRows(graph, internals)
  finish(findNodes(nodes, graph, parseQuery(dice.pick(['a', 'value:a', 'owner:a'])).terms))
  for (const node of graph.nodes.values()) {
    tree.pathTo(node.id)
    for (const about of [flagFacts, ownerFacts, memberGroups]) about(graph, node, internals)
    for (const text of [valueText, reasonText]) expect(text(node)).toBeTypeOf('string')
    likelySources(node, nodes)
    editText(node.value)
    diffValues(node.value ?? null, dice.pick(nodes)?.value ?? null)
  }
}

async function replay(dice: Dice, recording, seq) {
  const cursor = new Cursor(async (seq) => answerQuery(recording, { type: 'segment', seq }))
  // Between promises nothing can end a loop, so its turns are counted.
  let turns = 0
  const { reelAfter } = cursor
  cursor.reelAfter = (seq) => {
    if (++turns > 1000) throw new Error('The replay goes round in circles.')
    return reelAfter.call(cursor, seq)
  }
  for (let round = 0; round < 2; round++) {
    await cursor.seek(seq())
    await cursor.stepRecord(dice.pick([1, -1]))
    await cursor.stepCascade(dice.pick([1, -1]))
  }
  await cursor.advanceTo(cursor.graph.time + 1)
}
