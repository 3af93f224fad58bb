import { expect, test } from 'vitest'
import { timeText } from '../../renderer/look/value-text.ts'
import { sizeText } from '../../renderer/recordings/size-text.ts'
import { diffRows } from '../../renderer/snapshots/diff-rows.ts'
import { freshMarkName } from '../../renderer/snapshots/moments.ts'
import { zoomWindow } from '../../renderer/timeline/gestures.ts'
import { grainOf, placePins, thinPins } from '../../renderer/timeline/place-pins.ts'
import { recordSentence } from '../../renderer/timeline/record-sentence.ts'
import { likelySources } from '../../trace/explain/likely-sources.ts'
import { diff } from '../../trace/explain/diff.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { fold, framesOf, identity } from '../trace/sample-stream.ts'

const frames = framesOf((writer) => {
  writer.create(1, 0, identity('price'), 0, 1)
  writer.create(2, 0, identity('total', 'memo'), 0, undefined)
  writer.link(2, 0, 1)
  writer.write(1, 0, false, 2)
  writer.write(1, 0, true, undefined)
  writer.runEnd(2, 0, 'unchanged', undefined)
})

test('a record is told as a sentence, with names', () => {
  const sentences = frames
    .flatMap(decodeFrame)
    .map((record) => recordSentence(record, fold(frames, record.seq)))
  expect(sentences).toEqual([
    'price was created with 1.',
    'total was created.',
    'total began to depend on price.',
    'price was set to 2.',
    'A write to price was dropped as equal.',
    'total ran and did not change.',
  ])
})

test('a diff lists values, nodes and edges, either way', () => {
  const rows = (from, to) =>
    diffRows(diff(fold(frames, from), fold(frames, to))).map(({ what, name }) => `${what}: ${name}`)
  expect(rows(1, 6)).toEqual(['value: price', 'node added: total', 'edge added: price → total'])
  expect(rows(3, 1)).toEqual(['node removed: total', 'edge removed: price → total'])
})

test('sources written since the last run come first, then those upstream, and no effect', () => {
  const names = ['unrelated', 'upstream', 'written', 'written upstream', 'view', 'other view']
  const graph = fold(
    framesOf((writer) => {
      names.forEach((name, index) =>
        writer.create(index + 1, 0, identity(name, index < 4 ? 'state' : 'effect'), 0, 0),
      )
      writer.link(5, 0, 2)
      writer.link(2, 0, 4)
      writer.write(1, 0, false, 1)
      writer.run(5, 0)
      writer.write(4, 0, false, 1)
      writer.write(3, 0, false, 1)
    }),
  )
  const ranked = likelySources(graph.nodes.get(5), [...graph.nodes.values()])
  expect(ranked.map(({ name }) => name)).toEqual(names.slice(0, 4).reverse())
})

test('pins do not overlap, and the first given wins', () => {
  const pins = [100, 105, 20, 500].map((time) => ({ time }))
  expect(placePins(pins, (time) => time, 300)).toEqual([
    { pin: { time: 20 }, left: 20, room: 80 },
    { pin: { time: 100 }, left: 100, room: 200 },
  ])
})

test('a zoomed window stays inside the run', () => {
  expect(zoomWindow([0, 100], [0, 100], 2, 95)).toEqual([50, 100])
  expect(zoomWindow([0, 100], [50, 100], 0.5, 60)).toBeUndefined()
})

test('times, sizes and the names of new marks', () => {
  expect([1234, 59_999, 3_605_000].map((ms) => timeText(ms))).toEqual([
    '1.23s',
    '1m00.00s',
    '60m05.00s',
  ])
  expect([0, 1536, 2 ** 30].map(sizeText)).toEqual(['0 B', '1.5 KB', '1 GB'])
  expect(freshMarkName([{ name: 'Snapshot 2' }])).toBe('Snapshot 3')
})

test('100,000 pins are thinned to what the width can show, the same way while a run grows', () => {
  const pins = Array.from({ length: 100_000 }, (_, time) => ({ time }))
  const x = (time) => time / 100
  const thinned = thinPins(pins, grainOf(x))
  expect(thinned.length).toBeLessThan(300)
  expect(placePins(thinned, x, 1000).length).toBeGreaterThan(50)
  expect(grainOf((time) => time / 101)).toBe(grainOf(x))
})
