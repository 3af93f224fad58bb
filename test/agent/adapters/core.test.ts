// What the core reports and other libraries hide. It shares the rest with them, in the other files.
import { beforeEach, expect, test, vi } from 'vitest'
import { CAPABILITIES } from '../../../trace/vocabulary.ts'
import { named, startAgent } from '../in-process.ts'
import { CORE, load } from '../libraries.ts'

const { observe, graph } = startAgent()
const {
  batch,
  createEffect,
  createList,
  createMemo,
  createScope,
  createSensor,
  createSignal,
  createSlot,
  createState,
  createStore,
  createTask,
  createCollection,
  untrack,
} = await load(CORE)
let seen
beforeEach(() => void (seen = observe()))

test('it declares what it can, and every factory takes a name', () => {
  const state = createState(1, named('variable', { name: 'a' }))
  createMemo(() => 1, { name: 'b' })
  createTask(async () => 1, { name: 'c' })
  createSensor(() => () => {}, { name: 'd' })
  createSlot(state, { name: 'e' })
  createStore({}, { name: 'f' })
  createList([], { name: 'g' }).deriveCollection(String, { name: 'h' })
  createCollection(() => () => {}, { name: 'i' })
  createEffect(() => {}, { name: 'j' })
  createScope(() => {}, { name: 'k' })
  createSignal([], { name: 'l' })
  expect(seen.names().join('')).toBe('abcdefghijkl')
  const { capabilities } = graph.libraries.get('ripplescope/core')
  expect([...capabilities, 'whole-values']).toEqual(Object.keys(CAPABILITIES))
})

test('an untracked read is recorded once a run, and a read outside any run not at all', () => {
  const [a, b] = [createState(named('a', 1)), createState(named('b', 1))]
  b.get()
  createEffect(named('show', () => void (a.get() + untrack(() => b.get() + b.get()))))
  const { id, lastRun } = seen.node('show')
  expect(seen.records('untracked-read')).toMatchObject([
    { node: id, from: seen.node('b').id, cause: lastRun },
  ])
})

test('a list that stays watched through its keys alone is flagged by a write to an item', () => {
  const list = createList([1], { name: 'list' })
  const stop = createEffect(() => void list.get())
  createEffect(() => void list.length)
  list.at(0).set(2)
  stop()
  expect(seen.flags('list')).toEqual(['watched'])
  list.at(0).set(3)
  expect(seen.flags('list')).toEqual(['check', 'watched'])
})

test('a batch that restores a value shows its marks being cleared', () => {
  const n = createState(named('n', 1))
  const double = createMemo(named('double', () => n.get() * 2))
  createEffect(named('show', () => void double.get()))
  batch(() => {
    n.set(2)
    expect([seen.flags('double'), seen.flags('show')]).toEqual([
      ['dirty', 'watched'],
      ['check', 'queued'],
    ])
    n.set(1)
  })
  expect([seen.flags('double'), seen.flags('show'), seen.node('double').runs]).toEqual([
    ['watched'],
    [],
    1,
  ])
})

test('each abort has its reason and its cause', () => {
  const query = createState(named('query', 'a'))
  const task = createTask(
    async () => (query.get(), new Promise(() => {})),
    named('task', { value: 0 }),
  )
  task.get()
  query.set('b')
  expect([seen.node('task').task, seen.flags('task')]).toEqual(['aborted', ['dirty']])
  task.get()
  createEffect(named('cancel', () => task.abort()))
  const aborts = seen.records('task').filter(({ state }) => state === 'aborted')
  expect(aborts.map(({ value }) => value)).toEqual(['a source changed', 'abort() was called'])
  expect(seen.record(seen.record(aborts[0].cause).cause)).toMatchObject({
    type: 'write',
    value: 'b',
  })
  expect(aborts[1].cause).toBe(seen.node('cancel').lastRun)
})

test('a result equal to the last is a dropped write', async () => {
  createTask(async () => 1, named('task', { value: 1 })).get()
  await vi.waitFor(() => expect(seen.records('write')).toMatchObject([{ equal: true }]))
})

test('a disposal names the run that did it', () => {
  const done = createState(named('done', false))
  const dispose = createEffect(named('victim', () => {}))
  createEffect(named('closer', () => void (done.get() && dispose())))
  done.set(true)
  expect(seen.records('dispose', 'victim')[0].cause).toBe(seen.node('closer').lastRun)
})

test("a cleanup's write to its own source leaves no flag, and a memo that returns nothing is unset", () => {
  const n = createState(named('n', 0))
  const maybe = createMemo(named('maybe', () => (n.get() ? undefined : 1)))
  maybe.get()
  createEffect(named('show', () => (n.get(), () => n.set(2))))
  n.set(1)
  expect(() => maybe.get()).toThrow('unset')
  expect([seen.flags('show'), seen.flags('maybe')]).toEqual([[], ['unset']])
})

test('a runaway effect ends with its error', () => {
  const n = createState(0)
  expect(() =>
    createEffect(function count() {
      n.set(n.get() + 1)
    }),
  ).toThrow()
  expect(seen.node('count')).toMatchObject({
    error: { label: 'RunawayEffectError' },
    disposedAt: expect.toSatisfy(Boolean),
  })
})

test("a derived collection's helper is hidden, and its edges go through", () => {
  const list = createList(named('list', [1]))
  const doubled = list.deriveCollection(named('doubled', (n) => n * 2))
  createEffect(named('show', () => void doubled.get()))
  expect(seen.edges()).toEqual([
    'doubled -> show',
    'doubled.0 -> doubled',
    'list -> doubled',
    'list.0 -> doubled.0',
  ])
})
