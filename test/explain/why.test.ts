import { describe, expect, test } from 'vitest'
import { why } from '../../trace/explain/why.ts'
import { fileOf, framesOf, identity, open } from '../trace/sample-stream.ts'
import { LIBRARIES, recorded } from './programs.ts'

const texts = ({ chain }) => chain.map(({ text }) => text)

describe.each(LIBRARIES)('$title', (library) => {
  test('from the write and its line, through each memo and a write made by an effect', async () => {
    const { why, wrote, cli } = await recorded(
      library,
      `
      const price = state(1), other = state(0), label = state('')
      const total = memo(() => price.get() * 2)
      effect(function copy() { label.set('€' + total.get()) })
      effect(function render() { label.get(); other.get() })
      const unread = memo(() => 0)
      price.set(5)
      other.set(9)`,
    )
    const answer = why('render', wrote(9) - 1)
    expect(texts(answer)).toEqual([
      'price was written at app.mjs:6: 1 → 5',
      'total ran: 2 → 10',
      'copy ran',
      'label was written at app.mjs:3: "€2" → "€10"',
      'render ran',
    ])
    expect(answer.chain[0]).toMatchObject({
      type: 'write',
      name: 'price',
      source: { line: 6, column: 7 },
    })
    expect(answer.chain[1]).toMatchObject({ type: 'run', name: 'total', from: '2', to: '10' })
    expect(texts(why('total', wrote('€2')))).toEqual([
      'copy ran for the first time',
      'total ran for the first time, read by copy: 2',
    ])
    expect(why('unread')).toMatchObject({
      chain: [],
      note: expect.stringContaining('neither run nor been written'),
    })

    const { chain } = JSON.parse((await cli('why', 'a.rscope', 'render', '--json')).stdout)
    expect(chain.map(({ type, name }) => `${type} ${name}`)).toEqual(['write other', 'run render'])
    expect((await cli('why', 'a.rscope', 'total')).stdout).toMatch(
      /price was written.*\n.*→ total ran: 2 → 10/,
    )
  })

  test('across a timer and an await, back to what started them', async () => {
    const { why } = await recorded(
      library,
      `
      const query = state(''), hint = state(''), result = state(''), tick = state(0)
      effect(function debounce() { const text = query.get(); if (text) setTimeout(() => hint.set(text), 1) })
      effect(function load() { const text = hint.get(); if (text) (async () => { await sleep(1); result.set(text + '!') })() })
      effect(function render() { result.get() })
      query.set('a')
      setTimeout(() => tick.set(1), 1)`,
    )
    expect(why('render').chain.map(({ type, name }) => `${type} ${name}`)).toEqual([
      'write query',
      'run debounce',
      'resume setTimeout',
      'write hint',
      'run load',
      'resume await',
      'write result',
      'run render',
    ])
    expect(texts(why('tick'))).toEqual([
      'A setTimeout callback ran, in work started at app.mjs:6',
      'tick was written at app.mjs:6: 0 → 1',
    ])
  })

  if (!library.hasTasks) return

  test("across a task, and from a container's line", async () => {
    const { why } = await recorded(
      library,
      `
      const user = createStore({ id: 1 })
      const name = task(async () => 'user ' + user.id.get(), { value: '' })
      effect(function render() { name.get() })
      await sleep(1)
      user.set({ id: 2 })`,
    )
    expect(texts(why('render'))).toEqual([
      'user.id was written at app.mjs:5: 1 → 2',
      'name ran',
      'name became pending',
      'name was resolved',
      'name got its result: "user 1" → "user 2"',
      'render ran',
    ])
  })
})

test('a binding goes by the name that it gets, and reads in place of its helper', () => {
  const recording = open(
    fileOf(
      framesOf((writer) => {
        writer.create(1, 0, identity('text', 'effect'), 0)
        writer.create(2, 0, identity('helper', 'memo', { internal: true }), 0)
        writer.create(3, 0, identity('total', 'memo'), 0)
        const binding = writer.run(1, 0)
        writer.link(1, binding, 2)
        const helper = writer.run(2, binding)
        writer.rename(1, 0, '{total}')
        writer.runEnd(3, writer.run(3, helper), 'changed', 5)
        writer.runEnd(2, helper, 'changed', 5)
        writer.runEnd(1, binding, 'done')
      }),
    ),
  )
  expect(texts(why(recording, 3, recording.lastSeq))).toEqual([
    '{total} ran for the first time',
    'total ran for the first time, read by {total}: 5',
  ])
})
