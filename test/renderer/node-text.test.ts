import { expect, test } from 'vitest'
import { flagFacts, ownerFacts } from '../../renderer/details/node-facts.ts'
import { fitName, fitText } from '../../renderer/graph/fit-text.ts'
import { shapeOf } from '../../renderer/look/shapes.ts'
import { STATUSES, statusOf } from '../../renderer/look/status.ts'
import { valueText } from '../../renderer/look/value-text.ts'
import { Graph } from '../../trace/graph.ts'
import { Flag } from '../../trace/vocabulary.ts'

function graphWith(capabilities: string[], flags = 0) {
  const graph = new Graph()
  const base = { seq: 1, time: 0, cause: 0, library: 'lib' }
  const node = { ...base, type: 'create', internal: false, source: undefined, value: 1 } as const
  graph.apply({ ...base, type: 'library', node: 0, capabilities, problem: undefined })
  graph.apply({ ...node, node: 1, name: 'outer', kind: 'effect', owner: 0, flags: 0 })
  graph.apply({ ...node, node: 2, name: 'Inner', kind: 'memo', owner: 1, flags })
  return { graph, outer: graph.nodes.get(1)!, inner: graph.nodes.get(2)! }
}

test('a node without a value is never shown as undefined', () => {
  const node = { flags: Flag.unset, task: undefined, value: { type: 'undefined' }, runs: 0 }
  expect(valueText(node)).toBe('not evaluated')
  expect(valueText({ ...node, task: 'idle' })).toBe('not evaluated')
  expect(valueText({ ...node, task: 'pending' })).toBe('no value yet')
  expect(valueText({ ...node, flags: 0 })).toBe('undefined')
  expect(valueText({ ...node, flags: 0, value: undefined, runs: 2 })).toBe('2 runs')
})

test('"clean" is claimed only where the library can tell', () => {
  const facts = (capabilities: string[], flags: number) => {
    const { graph, inner } = graphWith(capabilities, flags)
    const found = flagFacts(graph, inner)
    return [found.flags.map(({ name }) => name).join(), found.caveat]
  }
  expect(facts(['flags'], Flag.watched)).toEqual(['clean,watched', undefined])
  expect(facts([], 0)).toEqual(['', 'lib does not expose whether a node is up to date.'])
  expect(facts(['flags', 'dirty-flag'], Flag.dirty)).toEqual(['dirty', undefined])
  expect(facts(['flags'], Flag.check)).toEqual([
    'check',
    'lib does not expose the difference between dirty and check.',
  ])
})

test('without ownership, the owner is only the creator', () => {
  const { graph, outer, inner } = graphWith([])
  expect(ownerFacts(graph, inner, false)).toMatchObject({ label: 'Created by', owner: outer })
  expect(ownerFacts(graph, outer, false).otherwise).toBe('lib does not expose ownership.')
  const owned = graphWith(['owners'])
  expect(ownerFacts(owned.graph, owned.inner, false).label).toBe('Owner')
})

test('the gravest state shows, and each has a glyph of its own', () => {
  expect(statusOf({ flags: Flag.watched, task: undefined })).toBe('clean')
  expect(statusOf({ flags: Flag.dirty | Flag.unset, task: undefined })).toBe('unset')
  expect(statusOf({ flags: Flag.dirty | Flag.error, task: undefined })).toBe('error')
  expect(statusOf({ flags: Flag.error | Flag.unset, task: 'pending' })).toBe('pending')
  expect(statusOf({ flags: Flag.dirty, task: 'resolved' })).toBe('dirty')
  const glyphs = Object.values(STATUSES).map(({ glyph }) => glyph)
  expect(new Set(glyphs).size).toBe(glyphs.length)
})

test.each(['widget', 'constructor', '__proto__'])('the unknown kind %s is plain', (kind) => {
  expect(shapeOf(kind)).toBe('plain')
})

test('a label is cut to fit, between characters', () => {
  const measure = (text: string) => text.length
  expect(fitText('total', 5, measure)).toBe('total')
  expect(fitText('subtotal', 5, measure)).toBe('subt…')
  expect(fitText('😀😀😀', 4, measure)).toBe('😀…')
})

test.each([
  ['board.page', 'board.page'],
  ['board.paging.page', 'board.p…page'],
  ['board.paging.pageSize', 'boa…pageSize'],
  ['task-column#open', 'task-c…#open'],
  ['board.lastFinishedTask', '…lastFinish…'],
  ['TodoItem checked', 'Todo…checked'],
  ['TodoItem {asking() ? …}', '…{asking() …'],
  ['memo@cart.js:12', '@cart.js:12'],
  ['memo@basket.js:12', '@basket.…:12'],
  ['tickets.12.title', 'tic…12.title'],
  ['tickets.open.12.*', 'tickets…12.*'],
  ['bind(a.total, b.label)', 'bind(a.tota…'],
  ['#averyprivatefield', '#averypriva…'],
])('the name %s is cut to %s', (name, fitted) => {
  expect(fitName(name, 12, (text) => text.length)).toBe(fitted)
})
