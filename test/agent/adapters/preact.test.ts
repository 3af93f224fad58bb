import { expect, test } from 'vitest'
import { named, startAgent } from '../in-process.ts'
import { load, PREACT_1_15, PREACT_MODULE } from '../libraries.ts'

const { observe } = startAgent()
const { signal, computed, effect, createModel } = await load(PREACT_MODULE)

test("a name is the app's, else the callback's, else the variable's, else the position", () => {
  const seen = observe()
  computed(function own() {}, named('variable', { name: 'given' }))
  computed(named('variable', function own() {}))
  computed(named('variable', () => {}))
  computed(named('', () => {}))
  expect(seen.names()).toEqual(['given', 'own', 'variable', 'memo@test.js:1'])
})

test('a name given later shows from the next write', () => {
  const seen = observe()
  const count = signal(named('count', 0))
  count.name = 'clicks'
  count.value++
  expect(seen.names()).toEqual(['clicks'])
})

test('a computed is flagged by a write once it has no watcher, whatever it had before', () => {
  const seen = observe()
  const n = signal(named('n', 0))
  const dropped = computed(named('dropped', () => n.value))
  const stop = effect(() => void dropped.value)
  n.value++
  stop()
  n.value++
  expect(seen.flags('dropped')).toEqual(['check'])

  const other = signal(named('other', 0))
  other.value++
  computed(named('late', () => other.value)).value
  other.value++
  expect(seen.flags('late')).toEqual(['check'])
})

test('the value undefined is a value', () => {
  const seen = observe()
  signal(named('nothing', undefined))
  expect([seen.value('nothing'), seen.flags('nothing')]).toEqual(['undefined', []])
})

test('a signal looks the same to the app', async () => {
  const bare = await load(PREACT_MODULE, { instrumented: false })
  expect(Reflect.ownKeys(signal(1))).toEqual(Reflect.ownKeys(bare.signal(1)))
})

test('two copies of the library are both seen', async () => {
  const other = await load(PREACT_MODULE)
  const seen = observe()
  const [a, b] = [signal(named('a', 1)), other.signal(named('b', 1))]
  effect(named('first', () => void a.value))
  other.effect(named('second', () => void b.value))
  expect(seen.edges()).toEqual(['a -> first', 'b -> second'])
})

test('a cleanup that throws ends the run and disposes the effect', () => {
  const seen = observe()
  const n = signal(named('n', 0))
  effect(
    named(
      'show',
      () => (
        n.value,
        () => {
          throw new Error('cleanup')
        }
      ),
    ),
  )
  expect(() => n.value++).toThrow('cleanup')
  expect(seen.records('run-end', 'show').at(-1).outcome).toBe('threw')
  expect(seen.names()).toEqual(['n'])
})

test('a computed that reads itself is recorded as having thrown', () => {
  const seen = observe()
  const loop = computed(named('loop', () => loop.value))
  expect(() => loop.value).toThrow('Cycle detected')
  expect(seen.flags('loop')).toEqual(['unset', 'error'])
})

test('disposing a model disposes its effects', () => {
  const seen = observe()
  const Counter = createModel(() => {
    const count = signal(named('count', 0))
    effect(named('show', () => void count.value))
    return { count }
  })
  const counter = new Counter()
  expect(seen.edges()).toEqual(['count -> show'])
  counter[Symbol.dispose]()
  expect(seen.names()).toEqual(['count'])
})

test('in 1.15, a model that is paused keeps its effects, without their edges', async () => {
  const { signal, effect, createModel } = await load(PREACT_1_15)
  const seen = observe()
  const count = signal(named('count', 0))
  const model = new (createModel(() => (effect(named('show', () => void count.value)), {})))()
  // As `useModel` pauses and resumes it.
  model[Symbol.dispose](model, 0)
  expect([seen.names(), seen.edges()]).toEqual([['count', 'show'], []])
  model[Symbol.dispose](model, 1)
  expect([seen.node('show').runs, seen.edges()]).toEqual([2, ['count -> show']])
  model[Symbol.dispose]()
  expect(seen.names()).toEqual(['count'])
})
