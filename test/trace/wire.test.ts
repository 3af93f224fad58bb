import fc from 'fast-check'
import { expect, test } from 'vitest'
import { RECORD_TYPES } from '../../trace/records.ts'
import { TraceError } from '../../trace/trace-error.ts'
import * as code from '../../trace/wire/codes.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { framesOf, identity } from './sample-stream.ts'

const source = { file: '/a b.ts', line: 3, column: 7 }
const state = {
  ...identity('t', 'task', { source }),
  flags: 16,
  value: 1,
  error: 'old',
  task: 'aborted',
  runs: 2,
  createdAt: 3,
  lastRun: 4,
  lastWrite: 5,
  disposedAt: 6,
}

const resumption = { via: 'then', source, call: 4, since: 0.5, overwrites: true }
const call = { operation: 'Shop.place', protocol: 'mutation', value: 1 }
const result = { state: 'aborted', value: 'late', sync: true, others: true }
const verdict = { passed: false, clause: 'busy', expected: false, actual: null, transition: 'exit' }

function everyType(writer) {
  writer.library({ library: 'lib', capabilities: ['flags'], problem: undefined })
  writer.create(1, 0, identity('a', 'state', { source, owner: 9, internal: true }), 32, null)
  writer.rename(1, 2, 'b')
  writer.dispose(1, 1)
  writer.collect(1)
  writer.clock(1.5)
  writer.link(300, 5, 2)
  writer.unlink(2, 0, 300)
  writer.flags(2, 7, 255)
  writer.write(2, 0, true, undefined, source)
  writer.run(2, 9)
  writer.runEnd(2, 10, 'threw', { type: 'error', text: 'no' })
  writer.batch(0)
  writer.batchEnd(0)
  writer.task(2, 0, 'rejected', false)
  writer.event(0, 0, 'saved', 1.25)
  writer.gap('disconnected', 12)
  writer.snapshot(1, 12)
  writer.node(7, state)
  writer.untrackedRead(7, 0, 3)
  writer.resume(1, resumption)
  writer.exit()
  writer.handle(2, 15, 'onSaved', source)
  writer.call(2, 22, call)
  writer.callEnd(2, 23, result)
  writer.detail(2, 23, 'patches', 'none')
  writer.facet(2, 0, 'valid', false)
  writer.verdict(2, 9, verdict)
}

test('every type of record comes back as it was written', () => {
  const records = framesOf(everyType).flatMap(decodeFrame)
  expect(records.map(({ type }) => type)).toEqual(RECORD_TYPES.filter((type) => type !== 'unknown'))
  expect(records.map(({ seq }) => seq)).toEqual(records.map((_, index) => index + 1))
  expect(records).toMatchObject([
    { library: 'lib', capabilities: ['flags'], problem: undefined },
    { node: 1, name: 'a', source, owner: 9, internal: true, flags: 32, value: null },
    { name: 'b', cause: 2 },
    { node: 1, cause: 1 },
    { node: 1, time: 0 },
    { node: 300, from: 2, cause: 5, time: 1.5 },
    { node: 2, from: 300, cause: 0 },
    { flags: 255 },
    { equal: true, value: undefined, source },
    { cause: 9 },
    { outcome: 'threw', value: { type: 'error', text: 'no' } },
    { node: 0 },
    { node: 0 },
    { state: 'rejected', value: false },
    { event: 'saved', value: 1.25 },
    { reason: 'disconnected', dropped: 12 },
    { gaps: 1, dropped: 12 },
    { node: 7, ...state },
    { node: 7, from: 3 },
    { cause: 1, ...resumption },
    { node: 0 },
    { node: 2, cause: 15, handler: 'onSaved', source },
    { node: 2, cause: 22, ...call },
    { cause: 23, ...result },
    { cause: 23, label: 'patches', value: 'none' },
    { facet: 'valid', value: false },
    { cause: 9, ...verdict },
  ])
})

test('any ids and values survive, across frames', () => {
  const text = fc.string({
    unit: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)),
    maxLength: 3000,
    size: 'max',
  })
  const number = fc.oneof(
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0 || 0),
  )
  const writes = fc.array(
    fc.record({ node: fc.integer({ min: 1, max: 2 ** 45 }), value: fc.oneof(text, number) }),
    { maxLength: 80, size: 'max' },
  )
  let mostFrames = 0
  fc.assert(
    fc.property(writes, (expected) => {
      const frames = framesOf((writer) =>
        expected.forEach(({ node, value }) => writer.write(node, 0, false, value)),
      )
      mostFrames = Math.max(mostFrames, frames.length)
      expect(frames.flatMap(decodeFrame).map(({ node, value }) => ({ node, value }))).toEqual(
        expected.map((write) => ({ ...write })),
      )
    }),
    { seed: 1, numRuns: 30 },
  )
  expect(mostFrames).toBeGreaterThan(1)
})

test("an update's records survive at every size of their numbers", () => {
  const edges = [0, 6, 7, 14, 21, 28, 29, 30, 31, 32, 45].flatMap((bits) => [
    2 ** bits - 1,
    2 ** bits,
  ])
  const expected = []
  const frames = framesOf((writer) => {
    writer.seq = 2 ** 46
    for (const node of edges.flatMap((edge) => [edge, 1])) {
      for (const size of edges) {
        const cause = () => size && writer.seq + 1 - size
        const flags = size % 2 ** 31
        expected.push({ node, cause: cause(), flags })
        writer.flags(node, cause(), flags)
        expected.push({ node, cause: cause(), type: 'run' })
        writer.run(node, cause())
        for (const value of [size, -1 - size, undefined]) {
          expected.push({ node, cause: cause(), value })
          writer.runEnd(node, cause(), 'changed', value)
        }
      }
    }
  })
  expect(frames.flatMap(decodeFrame)).toMatchObject(expected)
})

test('a record that was left half written is dropped, and the stream goes on', () => {
  const overflowing = {
    get type() {
      throw new RangeError('stack')
    },
  }
  const frames = framesOf((writer) => {
    writer.write(1, 0, false, 1)
    expect(() => writer.write(2, 0, false, overflowing)).toThrow()
    writer.write(3, 0, false, 3)
    expect(() => writer.write(4, 0, false, overflowing)).toThrow()
    writer.clock(5)
    writer.run(5, 0)
  })
  expect(frames.flatMap(decodeFrame).map(({ seq, node, time }) => [seq, node, time])).toEqual([
    [1, 1, 0],
    [2, 3, 0],
    [3, 5, 5],
  ])
})

test('a record type from a newer release is counted and passed over', () => {
  const extension = [code.EXTENSION, 0, 0, ...[0, 1, 'x'.charCodeAt(0)], 2, 255, 255]
  const frame = Uint8Array.of(code.STREAM_FRAME, 1, 0, ...extension, code.RUN, 2, 1)
  expect(decodeFrame(frame)).toMatchObject([
    { type: 'unknown', name: 'x' },
    { type: 'run', seq: 2, node: 1, cause: 1 },
  ])
})

test('a damaged frame decodes or throws a TraceError, and nothing else', () => {
  const [frame] = framesOf(everyType)
  let refused = 0
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(frame.length - 1), fc.nat(255)), { minLength: 1 }),
      (changes) => {
        const damaged = frame.slice()
        for (const [at, byte] of changes) damaged[at] = byte
        try {
          decodeFrame(damaged)
        } catch (error) {
          expect(error).toBeInstanceOf(TraceError)
          refused++
        }
      },
    ),
    { seed: 1, numRuns: 2000 },
  )
  expect(refused).toBeGreaterThan(1000)
})

test('the limits of size and nesting are named', () => {
  let value = null
  for (let depth = 0; depth < 40; depth++) value = { type: 'array', entries: [[0, value]] }
  expect(() => decodeFrame(framesOf((writer) => writer.write(1, 0, false, value))[0])).toThrow(
    'nested more than 32',
  )
  const [wordy] = framesOf((writer) => writer.facet(1, 0, 'x'.repeat(201), 1))
  expect(() => decodeFrame(wordy)).toThrow('a label is longer than 200')
  expect(() => decodeFrame(new Uint8Array(code.MAX_FRAME_BYTES + 1))).toThrow('larger than')
})
