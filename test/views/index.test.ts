import fc from 'fast-check'
import { expect, test } from 'vitest'
import { answerQuery } from '../../trace/replay/answer-query.ts'
import { VIEW_LIMITS } from '../../trace/views/limits.ts'
import { Rows } from '../../trace/views/rows.ts'
import { ViewIndex } from '../../trace/views/view-index.ts'
import { KeptFolds } from '../../trace/replay/kept-folds.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { exported, imported, recordingOf } from '../trace/export-samples.ts'
import { fileOf, framesOf, identity, open, restated } from '../trace/sample-stream.ts'
import { asker, texts } from './asking.ts'

const source = { file: '/app.js', line: 3, column: 7 }
const KNOWN = { listenersKnown: true }

function withNodes(write) {
  return (writer) => {
    writer.create(1, 0, identity('a'), 0, 0)
    writer.create(2, 0, identity('m', 'memo', { source }), 0, 0)
    writer.create(3, 0, identity('n', 'memo', { source }), 0, 0)
    writer.create(4, 0, identity('t', 'task'), 0, undefined)
    write(writer)
  }
}
const askOf = (write, limits) => asker(recordingOf(withNodes(write)), limits)

/** A timed run from one time to another, with whatever happens inside it. */
function timed(writer, node, cause, [from, to], inside = () => {}) {
  writer.clock(from)
  const run = writer.run(node, cause, true)
  inside(run)
  writer.clock(to)
  writer.runEnd(node, run, 'changed', 1)
}

test('listeners and timed runs survive the wire and JSON Lines', () => {
  const write = withNodes((writer) => {
    const event = writer.event(0, 0, 'click', 1, { emitter: '<a>', ...KNOWN })
    writer.handle(2, event, 'größe', source)
    timed(writer, 2, writer.handle(0, event, 'plain'), [1.001, 1.003])
    writer.run(3, 0)
  })
  const records = framesOf(write).flatMap(decodeFrame)
  expect(records.slice(4)).toMatchObject([
    { type: 'event', emitter: '<a>', listenersKnown: true },
    { type: 'handle', node: 2, cause: 5, handler: 'größe', source },
    { type: 'handle', node: 0, cause: 5, handler: 'plain', source: undefined },
    { type: 'run', timed: true, time: 1.001 },
    { type: 'run-end', time: 1.003 },
    { type: 'run', timed: undefined },
  ])
  const { recording } = imported(exported(recordingOf(write), 'jsonl'))
  expect([...recording.records()]).toEqual(records)
})

test('self time, a line inside itself, and a pause in a cascade', () => {
  const recording = recordingOf(
    withNodes((writer) => {
      const write = writer.write(1, 0, false, 1)
      timed(writer, 2, write, [1, 11], (run) => timed(writer, 3, run, [2, 6]))
      timed(writer, 3, write, [5000, 5002])
      timed(writer, 3, 0, [5002, 5002])
    }),
  )
  const ask = asker(recording)
  expect(ask('cascades', { order: 'time' }).rows).toMatchObject([{ seq: 5, runs: 4, duration: 12 }])
  expect(ask('totals', { by: 'node', sort: 'total' }).rows).toMatchObject([
    { name: 'm', self: 6, total: 10 },
    { name: 'n', self: 6, total: 6 },
  ])
  expect(ask('totals', { by: 'line', sort: 'self' }).rows).toMatchObject([{ self: 12, total: 12 }])
  const flame = ask('flame', { cascade: 5, columns: 100, top: 0, at: 8 })
  expect(flame.bars.map(({ from, to }) => `${from}-${to}`)).toEqual([
    '0-10',
    '1-5',
    '11-13',
    '13-13',
  ])
  expect(flame.cursor).toBe(5)
  const slices = JSON.parse(exported(recording, 'chrome-trace')).traceEvents.filter(({ ph }) =>
    'BE'.includes(ph),
  )
  expect(slices.map(({ ts }) => ts / 1000)).toEqual([1, 2, 6, 11, 5000, 5002, 5002, 5002])
})

test('a run with no cause, after a pause, is not blamed on the last write', () => {
  const ask = askOf((writer) => {
    timed(writer, 2, 0, [100, 101])
    timed(writer, 2, writer.write(1, 0, false, 1), [102, 300])
    timed(writer, 3, 0, [301, 302])
    timed(writer, 3, 0, [400, 401])
    timed(writer, 3, 0, [402, 403])
  })
  expect(
    ask('cascades', { order: 'time' }).rows.map(({ root, runs }) => `${root}: ${runs}`),
  ).toEqual(['start-up: 1', 'a = 1: 2', 'code outside any run: 2'])
})

test('overlaps, and the runs in flight along the axis', () => {
  const ask = askOf((writer) => {
    const move = (time, state, cause = 0) => {
      writer.clock(time)
      return writer.task(4, cause, state, undefined)
    }
    const first = move(0, 'pending')
    move(20, 'resolved', move(10, 'pending'))
    const third = move(20, 'pending')
    move(30, 'resolved', first)
    move(40, 'rejected', third)
    move(200, 'resolved', move(100, 'pending'))
  })
  const { rows, load, peak } = ask('tasks')
  expect(rows.map(({ overlaps, end }) => `${overlaps} until ${end.time}`)).toEqual([
    '2 until 30',
    '1 until 20',
    '1 until 40',
    '0 until 200',
  ])
  expect(ask('task-run', rows[0]).found.overlapping.map(({ time }) => time)).toEqual([10, 20])
  expect([peak, ...[9, 10, 20, 30, 40, 99, 100].map((time) => load[time])]).toEqual([
    2, 1, 2, 2, 1, 0, 0, 1,
  ])
})

test('a flame chart of 60,000 runs has a few bars, which count them all', () => {
  const ask = askOf((writer) => {
    const write = writer.write(1, 0, false, 1)
    for (let i = 0; i < 60_000; i++) timed(writer, 2, write, [i, i + 1])
  })
  const { bars } = ask('flame', { cascade: 5, columns: 200, top: 0 })
  expect(bars.length).toBeLessThanOrEqual(200)
  expect(bars.reduce((sum, { count }) => sum + count, 0)).toBe(60_000)
  const near = ask('flame', { cascade: 5, columns: 200, top: 0, from: 100.5, to: 102.5 })
  expect(near.bars.map(({ from, count }) => [from, count].join())).toEqual([
    '100,1',
    '101,1',
    '102,1',
  ])
  expect(ask('cascade-runs', { cascade: 5, offset: 59_990, limit: 10 })).toMatchObject({
    total: 60_000,
    offset: 59_990,
  })
})

test('a gap is a row of each list, and nothing is guessed across it', () => {
  const ask = askOf((writer) => {
    writer.event(0, 0, 'early', undefined, KNOWN)
    writer.event(0, 0, 'dom', undefined)
    writer.clock(1)
    const pending = writer.task(4, 0, 'pending', undefined)
    writer.run(2, writer.event(0, 0, 'last', undefined, KNOWN))
    writer.flush()
    writer.seq += 7
    writer.clock(9)
    writer.gap('overflow', 7)
    writer.snapshot(1, 7)
    const past = { runs: 1, createdAt: 4, lastRun: 0, lastWrite: 0, disposedAt: 0, flags: 0 }
    writer.node(4, { ...identity('t', 'task'), ...past, task: 'pending' })
    writer.task(4, pending + 4, 'rejected', 'no')
  })
  const gap = { gap: 'overflow', dropped: 7, time: 9 }
  expect(ask('tasks').rows).toMatchObject([
    { state: 'unknown', end: { time: 1 } },
    gap,
    { state: 'rejected', startedBy: 'something that was not recorded' },
  ])
  expect(ask('events', { unheard: true }).rows).toMatchObject([{ name: 'early' }, gap])
  const cascades = ask('cascades', { order: 'time' })
  expect(cascades).toMatchObject({ rows: [{ root: 'event last' }, gap], gaps: 1 })
  expect(ask('cascade-runs', { cascade: cascades.rows[0].seq }).rows).toMatchObject([
    { name: 'm', outcome: undefined },
  ])
})

test('past its limits the index says what it left out, and keeps the pending and the slowest', () => {
  const ask = askOf(
    (writer) => {
      writer.task(3, 0, 'pending', undefined)
      for (let i = 0; i < 100; i++) {
        const event = writer.event(0, 0, `e${i}`, undefined)
        for (let k = 0; k < 5; k++) writer.write(1, event, false, k)
        timed(writer, 2, event, [i * 10, i * 10 + (i === 1 ? 9 : 1)])
        writer.task(4, writer.task(4, event, 'pending', undefined), 'resolved', undefined)
      }
      writer.task(4, 6, 'pending', undefined)
    },
    { rows: 20, spared: 1, listed: 3, causes: 50, eventParts: 30 },
  )
  const [tasks, events, cascades] = [
    ask('tasks'),
    ask('events'),
    ask('cascades', { order: 'slowest' }),
  ]
  expect([tasks, events, cascades].map(({ total, leftOut }) => total + leftOut)).toEqual([
    102, 100, 100,
  ])
  expect(Math.max(tasks.total, cascades.total)).toBeLessThanOrEqual(20)
  expect(events.total).toBeLessThanOrEqual(10)
  expect(tasks.rows[0]).toMatchObject({ seq: 5, state: 'pending' })
  expect(tasks.rows.at(-1).startedBy).toBe('record 6, whose causes are not known')
  expect(cascades.rows[0]).toMatchObject({ root: 'event e1', duration: 9 })
  const { caused } = ask('event', events.rows.at(-1)).found
  expect([texts(caused.list), caused.count]).toEqual([['a = 0', 'a = 1', 'a = 2'], 5])
  expect(ask('event', { seq: 6 }).found).toBeUndefined()
})

test('a full list stays nearly full, beside the rows that it spares', () => {
  const rows = new Rows(1000, (old) => old.slice(0, 50))
  const lengths = new Set()
  for (let seq = 1; seq <= 3000; seq++) {
    rows.add({ seq })
    if (seq >= 1000) lengths.add(rows.all.length)
  }
  expect([Math.min(...lengths), Math.max(...lengths)]).toEqual([990, 1000])
  expect(rows.all.slice(49, 51)).toEqual([{ seq: 50 }, { seq: 51 + rows.leftOut }])
})

test('nodes that went in a gap count as collected, and those restated do not', () => {
  const ask = askOf(
    (writer) => {
      timed(writer, 2, 0, [0, 1])
      for (let id = 10; id < 30; id++) {
        timed(writer, id, writer.create(id, 0, identity(`lost ${id}`, 'effect'), 0, 0), [id, id])
        writer.gap('overflow', 1)
        writer.snapshot(1, 1)
        writer.node(2, restated('m', 'memo'))
      }
    },
    { collectedNodes: 3 },
  )
  const { rows, leftOut } = ask('totals', { by: 'node', sort: 'name' })
  expect(rows.map(({ name }) => name)).toEqual(['m', 'lost 29', 'lost 28', 'lost 27', 'lost 26'])
  expect(leftOut).toBe(16)
})

test('an endless chain of causes keeps its root', () => {
  const ask = askOf((writer) => {
    let cause = writer.event(0, 0, 'start', undefined)
    for (let i = 0; i < 1000; i++) cause = writer.write(1, cause, false, i)
    writer.task(4, cause, 'pending', undefined)
  })
  const { started } = ask('task-run', ask('tasks').rows[0]).found
  expect(started.length).toBeLessThanOrEqual(VIEW_LIMITS.chain)
  expect([started[0].text, started[1].afterCut, started.at(-1).text]).toEqual([
    'event start',
    true,
    'a = 999',
  ])
})

test('a long read tells its progress, and an index serves one recording', () => {
  const events = (count) =>
    recordingOf((writer) => {
      for (let i = 0; i < count; i++) writer.event(0, 0, 'e', i)
    })
  const recording = events(10)
  const index = new ViewIndex({ ...VIEW_LIMITS, recordsPerQuery: 4 })
  const ask = () => answerQuery(recording, { type: 'events', limit: 1 }, {}, { index: () => index })
  expect([ask(), ask(), ask()].map(({ read, total }) => `${read} ${total}`)).toEqual([
    '0.4 4',
    '0.8 8',
    '1 10',
  ])

  const indexes = new KeptFolds(() => new ViewIndex())
  const first = indexes.of('a', recording)
  first.readOn(recording)
  expect(indexes.of('a', events(11))).toBe(first)
  expect(indexes.of('b', recording)).not.toBe(first)
  expect(indexes.of('a', events(3))).not.toBe(first)
})

test('reading piece by piece gives the answers of reading at once, whatever the records', () => {
  const WRITERS = [
    (writer, node, cause) => writer.write(node, cause, false, node),
    (writer, node, cause) => writer.run(node, cause, node > 1),
    (writer, node, cause) => writer.runEnd(node, cause, 'unchanged', undefined),
    (writer, node, cause) => writer.task(node, cause, 'pending', undefined),
    (writer, node, cause) =>
      writer.task(4, cause, ['resolved', 'rejected', 'aborted', 'idle'][node - 1], 1),
    (writer, node, cause) => writer.event(node, cause, 'e', node, KNOWN),
    (writer, node, cause) => writer.handle(0, cause, `h${node}`),
    (writer, node, cause) => (node > 2 ? writer.batch(cause) : writer.batchEnd(cause)),
    (writer, node) => (node > 3 ? writer.gap('overflow', 0) : writer.flags(node, 0, 0)),
  ]
  const everything = (ask) => {
    const [tasks, events, cascades] = [
      ask('tasks'),
      ask('events'),
      ask('cascades', { order: 'time' }),
    ]
    return [
      [tasks, events, cascades, ask('cascades', { order: 'slowest' })],
      ask('totals', { by: 'line', sort: 'self' }),
      tasks.rows.map((row) => ask('task-run', row)),
      events.rows.map((row) => ask('event', row)),
      cascades.rows
        .toReversed()
        .map(({ seq }) => ask('flame', { cascade: seq, columns: 9, top: 0 })),
    ]
  }
  const move = fc.tuple(
    fc.constantFrom(...WRITERS),
    fc.integer({ min: 1, max: 4 }),
    fc.nat(4),
    fc.nat(5),
  )
  const limits = { rows: 8, spared: 1, listed: 2, causes: 4, chain: 3, eventParts: 6 }
  fc.assert(
    fc.property(fc.array(move, { maxLength: 80, size: 'max' }), (moves) => {
      const frames = framesOf(
        withNodes((writer) => {
          for (const [index, [write, node, back, cut]] of moves.entries()) {
            writer.clock(index >> 1)
            write(writer, node, back && index + 5 - back)
            if (cut === 0) writer.flush()
          }
        }),
      )
      const index = new ViewIndex({ ...VIEW_LIMITS, ...limits, recordsPerQuery: 3 })
      for (let count = 1; count <= frames.length; count++) {
        const recording = open(fileOf(frames.slice(0, count)))
        expect(everything(asker(recording, {}, index))).toEqual(
          everything(asker(recording, limits)),
        )
      }
    }),
    { seed: 5, numRuns: 60 },
  )
})
