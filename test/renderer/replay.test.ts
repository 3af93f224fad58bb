import { describe, expect, test, vi } from 'vitest'
import { AUTO_ITEMS } from '../../renderer/graph/projection/projector.ts'
import { MAX_IDLE_MS, Playhead } from '../../renderer/replay/playhead.ts'
import { REAL_TIME } from '../../renderer/replay/speeds.ts'
import { NewestOnly } from '../../renderer/session/newest-only.ts'
import { RunView } from '../../renderer/session/run-view.ts'
import { findGaps } from '../../renderer/timeline/find-gaps.ts'
import { answerQuery } from '../../trace/replay/answer-query.ts'
import { fileOf, framesOf, identity, open } from '../trace/sample-stream.ts'

function viewOf(write, live = false) {
  const frames = framesOf(write)
  const recording = open(fileOf(frames))
  const query = vi.fn(async (type, fields) => answerQuery(recording, { type, ...fields }))
  const view = new RunView({ query, live: () => live, changed: () => {} })
  for (const frame of frames) view.fold(frame, 0)
  return { view, replay: view.replay, query, recording, value: () => view.graph.nodes.get(1).value }
}

/** Record n + 1 sets the node to n, at the nth time. */
const writesAt =
  (...times) =>
  (writer) => {
    writer.create(1, 0, identity('a'), 0, 0)
    times.forEach((time, index) => {
      writer.clock(time)
      writer.write(1, 0, false, index + 1)
    })
  }

describe('moves', () => {
  test('the view goes to the past and back, and the present stays', async () => {
    const { view, replay, value } = viewOf(writesAt(10, 20, 30))
    await replay.step('record', -1)
    expect([value(), view.present.nodes.get(1).value]).toEqual([2, 3])
    expect(view.recent(1).map(({ seq }) => seq)).toEqual([3, 2, 1])
    replay.toPresent()
    expect(value()).toBe(3)
  })

  test('every step is made, but of the seeks that wait only the last', async () => {
    const { replay, query, value } = viewOf(writesAt(10, 20, 30, 40))
    await Promise.all([-1, -1, -1, 1].map((direction) => replay.step('record', direction)))
    expect(value()).toBe(2)
    query.mockClear()
    await Promise.all([5, 15, 25, 35].map((time) => replay.seekTime(time)))
    expect(value()).toBe(3)
    expect(query.mock.calls.map(([, { time }]) => time)).toEqual([5, 35])
  })

  test('a move under way does not undo a return to the present', async () => {
    const { replay } = viewOf(writesAt(10, 20))
    const move = replay.seek(1)
    replay.toPresent()
    await move
    expect(replay.cursor).toBeUndefined()
  })

  test('a failure is told, moves nothing, and clears with the next move', async () => {
    const { replay, query, value } = viewOf(writesAt(10, 20))
    query.mockRejectedValueOnce(new Error('It is damaged.'))
    await replay.seek(1)
    expect([replay.error, value()]).toEqual(['It is damaged.', 2])
    await replay.seek(1)
    expect([replay.error, value()]).toEqual([undefined, 0])
  })
})

describe('playback', () => {
  async function valuesAfter(elapsed, speed, ...times) {
    const { replay, value } = viewOf(writesAt(...times))
    await replay.seek(1)
    const playhead = new Playhead()
    const values = []
    for (const ms of elapsed) {
      await playhead.advance(replay.cursor, ms, speed)
      values.push(value())
    }
    return values
  }

  test('follows the clock at its speed, and cuts idle time short', async () => {
    expect(await valuesAfter([30, 30, 30], { ...REAL_TIME, rate: 4 }, 100, 200, 200, 400)).toEqual([
      1, 3, 3,
    ])
    expect(await valuesAfter([MAX_IDLE_MS - 1, 1], REAL_TIME, 3_600_000)).toEqual([0, 1])
  })

  test('in records a second, it takes a cascade apart', async () => {
    const speed = { label: '', unit: 'records', rate: 2 }
    expect(await valuesAfter([250, 250, 1000], speed, 5, 5, 5, 5)).toEqual([0, 1, 3])
  })

  test('ends paused in a finished run, and at the present in a live one', async () => {
    for (const live of [false, true]) {
      const { replay, value } = viewOf(writesAt(1, 2), live)
      await replay.seek(1)
      replay.play()
      await vi.waitUntil(() => !replay.playing)
      expect([value(), replay.cursor === undefined]).toEqual([2, live])
    }
  })
})

test('one layout serves a stretch of replay, and holds what is visible at each moment', async () => {
  const { view, replay, recording } = viewOf((writer) => {
    writer.create(1, 0, identity('source'), 0, 0)
    for (let id = 2; id <= 2.5 * AUTO_ITEMS; id++) {
      writer.create(id, 0, identity('passing'), 0, 0)
      writer.link(id, 0, 1)
      writer.dispose(id, 0)
    }
  })
  await replay.seek(recording.lastSeq)
  expect(view.cast(false).nodes).toHaveLength(1)
  const casts = new Set()
  for (let seq = 1; seq <= recording.lastSeq; seq++) {
    await replay.seek(seq)
    const cast = view.cast(false)
    const { nodes, edges } = view.visible(false)
    casts.add(cast)
    expect(nodes.filter(({ id }) => !cast.nodes.some((node) => node.id === id))).toEqual([])
    expect(edges.filter(({ to }) => !cast.edges.some((edge) => edge.to === to))).toEqual([])
  }
  expect(casts.size).toBe(3)
  // Or Auto would group a graph of two nodes.
  expect(Math.max(...[...casts].map(({ nodes }) => nodes.length))).toBe(AUTO_ITEMS)
})

test('gaps are found without reading every segment', async () => {
  const gaps = []
  const { view, replay, query, recording } = viewOf((writer) => {
    writer.create(1, 0, identity('a'), 0, 0)
    for (let step = 1; step <= 2000; step++) {
      writer.write(1, 0, false, String(step).padEnd(4000, '.'))
      if ([3, 1500, 1501].includes(step)) gaps.push(writer.gap('overflow', 9))
    }
  })
  const found = await findGaps(replay.load, { seq: 0, gaps: 0 }, view.present)
  expect(found.map(({ seq }) => seq)).toEqual(gaps)
  expect(query.mock.calls.length).toBeLessThan(recording.keyframes.length)
})

test('of the jobs that wait, the newest is done after a rest, or at once if urgent', async () => {
  vi.useFakeTimers()
  const done = []
  const jobs = new NewestOnly(100)
  const add = (name, urgent = false) => jobs.add(async () => void done.push(name), urgent)
  for (const name of ['a', 'b', 'c']) add(name)
  await vi.advanceTimersByTimeAsync(99)
  expect(done).toEqual(['a'])
  await vi.advanceTimersByTimeAsync(1)
  add('d', true)
  expect(done).toEqual(['a', 'c', 'd'])
  vi.useRealTimers()
})
