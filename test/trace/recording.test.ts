import { expect, test } from 'vitest'
import { HeaderScan } from '../../trace/file/file-index.ts'
import {
  CHUNK_HEADER_BYTES,
  ChunkKind,
  decodeChunkBody,
  decodeChunkHeader,
  encodeChunk,
  encodeFileHeader,
  MAGIC,
} from '../../trace/file/format.ts'
import { RecordingWriter } from '../../trace/file/recording-writer.ts'
import { TraceError } from '../../trace/trace-error.ts'
import { fileOf, fold, framesOf, identity, open, plain, TARGET } from './sample-stream.ts'

const short = framesOf((writer) => {
  writer.create(1, 0, identity('a'), 0, 0)
  for (let value = 1; value <= 4; value++) {
    writer.write(1, 0, false, value)
    writer.flush()
  }
})

/** Long enough for several keyframes, with a graph large enough that one spans chunks. */
const long = framesOf((writer) => {
  const count = 6000
  for (let id = 1; id <= count; id++)
    writer.create(id, 0, identity(`node ${id}`.padEnd(50, '.')), 0, 0)
  for (let step = 0; step < 300_000; step++) {
    writer.clock(step)
    const id = 1 + ((step * 7) % count)
    writer.write(id, 0, false, step)
    if (step % 100 === 0) writer.link(id, writer.seq, 1 + (step % 13))
  }
})

test('a recording gives back its target and its records', () => {
  const recording = open(fileOf(short))
  expect(recording).toMatchObject({ target: TARGET, firstSeq: 1, lastSeq: 5, notice: undefined })
  expect([...recording.records()].map(({ value }) => value)).toEqual([0, 1, 2, 3, 4])
  expect(recording.graphAt(3).nodes.get(1).value).toBe(2)
})

test('a seek equals the fold from the start, with the index and without', () => {
  const bytes = fileOf(long)
  for (const file of [bytes, bytes.subarray(0, -1)]) {
    let read = 0
    const recording = open(file, (length) => (read += length))
    for (const seq of [1, 100_000, 200_001, recording.lastSeq]) {
      read = 0
      expect(JSON.stringify(plain(recording.graphAt(seq)))).toBe(
        JSON.stringify(plain(fold(long, seq))),
      )
      expect(read).toBeLessThan(file.length / 2)
    }
  }
})

test('a file cut inside a keyframe opens with the records before it', () => {
  const parts = []
  const writer = new RecordingWriter(TARGET, (bytes) => parts.push(bytes))
  for (const frame of long) writer.append(frame)
  const part = parts.findLastIndex((bytes) => bytes[0] === ChunkKind.keyframePart)
  expect(part).toBeGreaterThan(0)
  const recording = open(Buffer.concat(parts.slice(0, part + 1)))
  expect(JSON.stringify(plain(recording.graphAt()))).toBe(
    JSON.stringify(plain(fold(long, recording.lastSeq))),
  )
})

test('a growing file is opened by its new headers alone, and another file from its start', () => {
  const parts = []
  const writer = new RecordingWriter(TARGET, (bytes) => parts.push(bytes))
  for (const frame of long) {
    writer.append(frame)
    writer.flush()
  }
  const bytes = Buffer.concat(parts)
  const scan = new HeaderScan()
  function readsToOpen(file) {
    let reads = 0
    const { source, ...opened } = open(file, () => reads++, scan)
    expect(open(file)).toMatchObject(opened)
    return reads
  }
  expect(parts.length).toBeGreaterThan(30)
  // Each time, the next chunk is there in part.
  let length = 1
  for (const part of parts)
    expect(readsToOpen(bytes.subarray(0, (length += part.length)))).toBeLessThan(10)
  readsToOpen(fileOf(short).subarray(0, -1))
  expect(readsToOpen(bytes)).toBeGreaterThan(parts.length)
})

test.each([100, 50_000])('a chunk of %i bytes must unpack to the size it declares', (size) => {
  const raw = Uint8Array.from({ length: size }, (_, i) => (Math.sin(i) * 1e6) & 31)
  const chunk = encodeChunk(ChunkKind.records, { seq: 0, time: 0 }, raw)
  const unpack = (rawBytes) =>
    decodeChunkBody(
      { ...decodeChunkHeader(chunk), rawBytes },
      chunk.subarray(CHUNK_HEADER_BYTES),
      0,
    )
  expect(Buffer.compare(unpack(size), raw)).toBe(0)
  for (const less of [size - 1, 1]) expect(() => unpack(less)).toThrow('more than it declares')
  expect(() => unpack(size + 1)).toThrow('less than it declares')
})

test('a file cut at any byte opens up to its last whole chunk, and says so', () => {
  const bytes = fileOf(short, { chunkEachFrame: true })
  const reached = new Set()
  for (let length = 1; length < bytes.length; length++) {
    const recording = open(bytes.subarray(0, length))
    expect(recording.notice).toContain('cut short')
    expect([...recording.records()]).toHaveLength(recording.lastSeq)
    expect(recording.graphAt().seq).toBe(recording.lastSeq)
    reached.add(recording.lastSeq)
  }
  expect([...reached]).toEqual([0, 2, 3, 4, 5])
})

test('a flipped byte is reported, or costs only the index', () => {
  const bytes = fileOf(short, { chunkEachFrame: true })
  for (let at = 0; at < bytes.length; at++) {
    const flipped = Buffer.from(bytes)
    flipped[at] ^= 0x10
    let outcome
    try {
      const recording = open(flipped)
      outcome = { records: [...recording.records()].length, noticed: !!recording.notice }
    } catch (error) {
      expect(error).toBeInstanceOf(TraceError)
      continue
    }
    expect(outcome).toEqual({ records: 5, noticed: true })
  }
})

test('an empty, foreign or newer file is named as such', () => {
  expect(() => open(Buffer.alloc(0))).toThrow('empty')
  expect(() => open(Buffer.from('{"seq":1}\n'))).toThrow('not a Ripplescope recording')
  expect(() => open(Buffer.from([...MAGIC, 2, 0]))).toThrow('upgrade Ripplescope')
})

test('a chunk over the size limit is refused before it is unpacked', () => {
  const chunk = encodeChunk(ChunkKind.target, { seq: 0, time: 0 }, new Uint8Array(17 * 1024 * 1024))
  expect(() => open(Buffer.concat([encodeFileHeader(), chunk]))).toThrow('larger than the limit')
})

test('frames out of order are refused, unless a gap says why', () => {
  const writer = new RecordingWriter(TARGET, () => {})
  writer.append(short[0])
  expect(() => writer.append(short[2])).toThrow('record 4 came where record 3 was due')
  const [afterGap] = framesOf((frames) => {
    frames.seq = 40
    frames.gap('overflow', 38)
  })
  writer.append(afterGap)
  expect(writer.graph).toMatchObject({ seq: 41, gaps: 1, dropped: 38 })
})
