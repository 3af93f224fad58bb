import { expect, test } from 'vitest'
import { memberGroups } from '../../renderer/details/member-groups.ts'
import { tiesOf } from '../../renderer/graph/projection/ties.ts'
import { shapeOf } from '../../renderer/look/shapes.ts'
import { statusOf } from '../../renderer/look/status.ts'
import { valueText } from '../../renderer/look/value-text.ts'
import { filterRules, reasonText, ruleRows, ruleState } from '../../renderer/rules/rule-rows.ts'
import { recordSentence } from '../../renderer/timeline/record-sentence.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { Flag } from '../../trace/vocabulary.ts'
import { tableOf } from './graph-samples.ts'
import { finish, graphOf } from './sample-nodes.ts'

const OFF = { passed: false, clause: 'busy', expected: false, actual: true }
const nodeOf = ({ facets = {}, ...rest }) => ({
  flags: 0,
  runs: 0,
  facets: new Map(Object.entries(facets)),
  ...rest,
})

test('a container is tied to its parts only if it is no signal itself', () => {
  const graph = graphOf([
    { name: 'tasks', kind: 'collection' },
    { name: 'tasks.items', kind: 'state', owner: 1 },
    { name: 'unread', kind: 'store', flags: Flag.unset },
    { name: 'unread.key', kind: 'state', owner: 3 },
    { name: 'read', kind: 'store', value: { type: 'object' } },
    { name: 'read.key', kind: 'state', owner: 5 },
  ])
  expect([...tableOf(graph).edges]).toEqual([1, 2])
})

test('nested objects are tied to their keys, and no tie closes a loop, in replay either', () => {
  const fold = () => {
    const graph = graphOf([
      { name: 'Form', kind: 'component' },
      { name: 'user', kind: 'state', owner: 1, value: 1 },
      { name: 'user.*', kind: 'store', owner: 2, value: 1 },
      { name: 'user.name', kind: 'state', owner: 3 },
      { name: 'label', kind: 'memo', owner: 1 },
      { name: 'unused', kind: 'state', owner: 1 },
    ])
    const { library } = graph.nodes.get(1)
    graph.apply({ type: 'library', seq: 2, time: 0, library, capabilities: ['whole-values'] })
    graph.apply({ type: 'link', seq: 3, time: 0, node: 5, from: 4 })
    graph.apply({ type: 'link', seq: 4, time: 0, node: 1, from: 5 })
    return graph
  }
  const graph = fold()
  for (const shown of [graph, fold()])
    expect(finish(tiesOf(visibleGraph(shown).nodes, graph))).toEqual([2, 3, 3, 4, 1, 6])
})

test('each kind of the application layer has a shape of its own', () => {
  const kinds = ['model', 'action', 'emitter', 'component', 'rule', 'trigger', 'service', 'flow']
  const others = ['state', 'sensor', 'memo', 'task', 'effect', 'slot', 'store', 'scope', 'widget']
  expect(new Set([...kinds, ...others].map(shapeOf)).size).toBe(kinds.length + others.length)
})

test.each([
  [{ kind: 'rule', task: 'resolved', verdict: { passed: true } }, 'active', 'active'],
  [{ kind: 'rule', verdict: OFF }, 'off', 'off: busy'],
  [{ kind: 'model', name: 'Cart', facets: { class: 'Cart', dirty: true } }, 'clean', 'dirty'],
  [{ kind: 'trigger', verdict: OFF }, 'held back', 'held back: busy'],
  [{ kind: 'trigger', verdict: OFF, facets: { due: 'noon' } }, 'clean', 'due noon'],
  [
    { kind: 'model', facets: { valid: false, dirty: true, saved: false } },
    'invalid',
    'invalid, dirty',
  ],
  [{ kind: 'socket', facets: { retries: 2 } }, 'clean', 'retries 2'],
  [{ kind: 'action', task: 'pending', runs: 2 }, 'pending', '2 calls, pending'],
])('%j has a status and says it in words', (node, status, text) => {
  expect([statusOf(nodeOf(node)), valueText(nodeOf(node))]).toEqual([status, text])
})

test.each([
  [{ kind: 'rule', verdict: OFF }, 'off', 'busy: expected false, actual true'],
  [
    { kind: 'rule', verdict: { passed: true }, facets: { condition: 'a is "b"' } },
    'active',
    'a is "b"',
  ],
  [{ kind: 'rule', verdict: OFF, disposedAt: 9 }, 'disposed', ''],
  [{ kind: 'trigger', verdict: { passed: true } }, 'waiting', ''],
  [{ kind: 'trigger', runs: 1, facets: { due: 'noon' } }, 'waiting', 'due noon'],
  [{ kind: 'trigger', runs: 1 }, 'fired', ''],
  [{ kind: 'trigger', runs: 1, flags: Flag.error }, 'failed', ''],
])('the Rules tab on %j', (node, state, reason) => {
  expect([ruleState(nodeOf(node)), reasonText(nodeOf(node))]).toEqual([state, reason])
})

test('rules nest, the disposed come last, and a match keeps its parents', () => {
  const graph = graphOf([
    { name: 'gone', kind: 'rule', disposedAt: 1 },
    { name: 'outer', kind: 'rule' },
    { name: 'low', kind: 'trigger' },
    { name: 'inner', kind: 'rule', owner: 2 },
    { name: 'count', kind: 'state', owner: 2 },
    { name: 'hidden', kind: 'rule', internal: true },
  ])
  const outline = (rows) => rows.map(({ rule, depth }) => ' '.repeat(depth) + rule.name)
  const rows = ruleRows(graph, false)
  expect(outline(rows)).toEqual(['outer', ' inner', 'low', 'gone'])
  expect(outline(filterRules(rows, 'INN', ''))).toEqual(['outer', ' inner'])
  expect(outline(filterRules(rows, '', 'disposed'))).toEqual(['gone'])
})

test("a rule is found by its owner's name, and by its reason as that changes", () => {
  const graph = graphOf([
    { name: 'row7', kind: 'component' },
    { name: 'outer', kind: 'rule', owner: 1 },
    { name: 'first', kind: 'rule', owner: 2 },
    { name: 'second', kind: 'rule', owner: 2 },
    { name: 'other', kind: 'rule' },
  ])
  const rows = ruleRows(graph, false)
  const found = (text) => filterRules(rows, text, '').map(({ rule }) => rule.name)
  expect([found('row7'), found('busy')]).toEqual([['outer', 'first', 'second'], []])
  graph.apply({ type: 'verdict', seq: 2, time: 0, node: 4, ...OFF })
  expect(found('busy')).toEqual(['outer', 'second'])
})

test("a collection's actions and mvc-kit's statuses have their groups", () => {
  const graph = graphOf([
    { name: 'Tasks', kind: 'collection' },
    { name: 'Tasks.async.load', kind: 'sensor', owner: 1 },
    { name: 'Tasks.load', kind: 'action', owner: 1 },
    { name: 'Tasks.#revision', kind: 'sensor', owner: 1 },
  ])
  const groups = memberGroups(graph, graph.nodes.get(1), false)
  expect(groups.map(({ title, nodes }) => `${title} ${nodes.map(({ name }) => name)}`)).toEqual([
    'Actions Tasks.load',
    'Statuses Tasks.async.load',
    'Members Tasks.#revision',
  ])
})

test('a model is a group of its members, tied to those that no edge joins it to', () => {
  const graph = graphOf([
    { name: 'form', kind: 'model' },
    { name: 'form.save', kind: 'action', owner: 1 },
    { name: 'form.name', kind: 'state', owner: 1 },
    { name: 'helper', kind: 'state', owner: 1, internal: true },
    { name: 'log', kind: 'effect', owner: 1 },
    { name: 'form.status', kind: 'state', owner: 1 },
    { name: 'form.save.status', kind: 'state', owner: 1 },
  ])
  graph.apply({ type: 'link', seq: 2, time: 0, node: 5, from: 1 })
  const groups = memberGroups(graph, graph.nodes.get(1), false)
  expect(groups.map(({ title, nodes }) => `${title} ${nodes.map(({ name }) => name)}`)).toEqual([
    'Keys form.name,form.status',
    'Actions form.save',
    'Statuses form.save.status',
    'Members log',
  ])
  expect([...tableOf(graph).edges]).toEqual([1, 5, 1, 2, 1, 3, 1, 6, 1, 7])
})

test.each([
  [{ type: 'call', operation: 'a.b', protocol: 'query', value: 1 }, 'a got the query call a.b: 1.'],
  [{ type: 'call-end', state: 'rejected', sync: true, value: 1 }, 'A call of a threw: 1.'],
  [{ type: 'detail', label: 'retries', value: 2 }, 'a reported retries: 2.'],
  [{ type: 'facet', facet: 'due' }, 'a no longer has due.'],
  [
    { type: 'verdict', ...OFF, transition: 'exit' },
    'a was evaluated: off (busy: expected false, actual true); exit.',
  ],
])('a sentence for %j', (record, sentence) => {
  const graph = graphOf([{ name: 'a', kind: 'rule' }])
  expect(recordSentence({ ...record, node: 1 }, graph)).toBe(sentence)
})
