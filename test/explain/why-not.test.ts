import { describe, expect, test } from 'vitest'
import { whyNot } from '../../trace/explain/why-not.ts'
import { fileOf, framesOf, identity, open } from '../trace/sample-stream.ts'
import { LIBRARIES, recorded } from './programs.ts'

const verdict = ({ reason, at }) => [reason, at].filter(Boolean).join(' at ')

describe.each(LIBRARIES)('$title', (library) => {
  test('a write lands and the view does not move', async () => {
    const { whyNot, cli, findings } = await recorded(
      library,
      `
      const same = state(1), n = state(1), hidden = state(1), on = state(true), left = state(1)
      const never = state(1), idle = state(1), fine = state(1), quiet = state(1), deep = state(1)
      const odd = memo(() => n.get() % 2)
      const inner = memo(() => deep.get())
      const picked = memo(() => (on.get() ? left.get() + inner.get() : 0))
      const lazy = memo(() => idle.get()), outer = memo(() => lazy.get()), unread = memo(() => idle.get())
      effect(function view() { same.get(); odd.get(); untrack(() => hidden.get()); picked.get(); fine.get(); quiet.get() })
      outer.get()
      on.set(false)
      same.set(1); n.set(3); hidden.set(2); left.set(2); deep.set(2); never.set(2); idle.set(2)
      const box = state({ n: 1 })
      effect(function parent() {
        const fixed = state('x'), copy = state(untrack(() => never.get()))
        effect(function badge() { fixed.get(); copy.get() })
        const first = untrack(() => never.get())
        effect(function caption() { fixed.get() + first })
      })
      never.set(3); box.get().n++
      fine.set(2)`,
    )
    // The view did run in the end, for another reason, which explains none of the others.
    expect(
      ['same', 'n', 'hidden', 'left', 'deep', 'never', 'fine', 'quiet'].map((source) =>
        verdict(whyNot('view', source)),
      ),
    ).toEqual([
      'equal-value at same',
      'equal-value at odd',
      'untracked-read at view',
      'dropped-dependency at picked',
      'dropped-dependency at picked',
      'not-a-dependency at view',
      'ran',
      'unknown at quiet',
    ])
    expect(whyNot('view', 'never').text).toMatch(/reads same, odd, picked and 2 more.*an await.$/)
    expect(whyNot('badge', 'never').text).toMatch(
      /reads fixed and copy.* copy at app.mjs:13 may be a stale copy: it was created with 2, which never had then/,
    )
    expect(whyNot('caption', 'never').text).toMatch(/owner parent read never without tracking it/)
    expect(['box', 'quiet'].map((name) => /in place/.test(whyNot('view', name).text))).toEqual([
      true,
      false,
    ])
    expect(verdict(whyNot('view', 'odd'))).toBe('equal-value at odd')
    expect([verdict(whyNot('outer', 'idle')), verdict(whyNot('unread', 'idle'))]).toEqual([
      'unobserved at lazy',
      'unobserved at unread',
    ])
    expect(whyNot('view', 'n').text).toBe(
      'The write to n at app.mjs:10 reached odd, which ran and gave 1 again, so the change stopped there.',
    )
    expect(
      JSON.parse((await cli('why-not', 'a.rscope', 'view', '--source', 'n', '--json')).stdout),
    ).toMatchObject({ reason: 'equal-value', at: 'odd' })
    expect(findings()).toEqual([])
  })

  test('in a batch, after an error, and after a watcher has left', async () => {
    const { whyNot, wrote } = await recorded(
      library,
      `
      const a = state(0), b = state(0), c = state(0), d = state(0)
      effect(function view() { a.get() })
      batch(() => { a.set('held'); b.set('still held') })
      const checked = memo(() => { if (c.get() === 1) throw new Error('bad'); return 0 })
      const left = memo(() => d.get())
      effect(() => { left.get() })()
      d.set(1)
      effect(function broken() { checked.get() })
      try { c.set(1) } catch {}`,
    )
    expect(verdict(whyNot('view', 'a', wrote('still held')))).toBe('batched at view')
    expect(verdict(whyNot('view', 'a'))).toBe('ran')
    expect(verdict(whyNot('left', 'd'))).toBe('unobserved at left')
    expect(whyNot('broken', 'c')).toMatchObject({
      reason: 'errored',
      at: 'checked',
      text: expect.stringContaining('Error: bad'),
    })
  })

  test('an inner effect dies when its parent runs again', async () => {
    const program = (create) => `
      const page = state(1), text = state('a')
      const start = () => effect(function inner() { text.get() })
      ${create}
      page.set(2)
      text.set('b')`
    const bug = await recorded(
      library,
      program(`effect(function parent() { if (page.get() === 1) return start() })`),
    )
    expect(bug.whyNot('inner', 'text')).toMatchObject({
      reason: 'disposed',
      at: 'inner',
      text: expect.stringMatching(
        /^inner was disposed by (a run of parent) \(record \d+, .*after the start\)/,
      ),
    })
    const twin = await recorded(
      library,
      program(`start(); effect(function parent() { page.get() })`),
    )
    expect([verdict(twin.whyNot('inner', 'text')), twin.findings()]).toEqual(['ran', []])
  })

  test('a batch that restores a value, and a sibling that throws', async () => {
    const { whyNot } = await recorded(
      library,
      `
      const a = state(0), b = state(0)
      effect(function view() { a.get() })
      batch(() => { a.set(1); a.set(0) })
      effect(function first() { if (b.get()) throw new Error('bad') })
      effect(function second() { b.get() })
      try { b.set(1) } catch {}`,
    )
    const isCauseEffect = library.title === '@zeix/cause-effect'
    expect(verdict(whyNot('view', 'a'))).toBe(isCauseEffect ? 'ran' : 'equal-value at a')
    expect(verdict(whyNot('second', 'b'))).toBe(isCauseEffect ? 'errored at first' : 'ran')
  })

  if (!library.hasTasks) return

  test('a store whose part was written points to the part', async () => {
    const { whyNot } = await recorded(
      library,
      `
      const user = createStore({ name: 'Ada', address: { city: 'London' } })
      effect(function view() { user.name.get() })
      user.get(); user.address.city.set('Paris')`,
    )
    expect(verdict(whyNot('view', 'user'))).toBe('unknown at user.address.city')
  })

  test('through a task', async () => {
    const { whyNot, wrote } = await recorded(
      library,
      `
      const id = state(1), mark = state('')
      const sign = task(async () => Math.sign(id.get()), { value: 0 })
      effect(function view() { sign.get() })
      effect(function spinner() { sign.isPending() })
      await sleep(1)
      id.set(2); mark.set('in flight')
      await sleep(1)
      mark.set('landed'); id.set(-1)`,
    )
    expect(verdict(whyNot('view', 'id', wrote('in flight')))).toBe('batched at sign')
    expect(verdict(whyNot('spinner', 'id', wrote('in flight')))).toBe('ran')
    expect(verdict(whyNot('view', 'id', wrote('landed')))).toBe('equal-value at sign')
    expect(verdict(whyNot('view', 'id'))).toBe('ran')
  })
})

test.each([
  ['a library that hides untracked reads', [], () => {}, 'lib does not expose untracked reads'],
  ['lost records', ['untracked-reads'], (writer) => writer.gap('overflow', 5), 'Records were lost'],
])(
  'with %s the answer is unknown, and says what is missing',
  (_title, capabilities, then, missing) => {
    const frames = framesOf((writer) => {
      writer.library({ library: 'lib', capabilities, problem: undefined })
      writer.create(1, 0, identity('a'), 0, 1)
      writer.create(2, 0, identity('view', 'effect'), 0, undefined)
      writer.runEnd(2, writer.run(2, 0), 'done', undefined)
      writer.write(1, 0, false, 2)
      then(writer)
    })
    const recording = open(fileOf(frames))
    expect(whyNot(recording, 2, 1, recording.lastSeq)).toMatchObject({
      reason: 'unknown',
      text: expect.stringContaining(missing),
    })
  },
)
