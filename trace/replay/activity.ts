// When things happened. Chunk headers give the outline, and records the detail.
import { type Chunk, framesOf } from '../file/chunks.ts'
import type { Moment } from '../file/format.ts'
import type { Recording } from '../file/recording.ts'
import { TraceError } from '../trace-error.ts'
import { type Activity, MAX_BUCKETS, type Queries } from './queries.ts'

/** How much one query unpacks at most: a few hundred thousand records. */
const READ_BYTES = 1024 * 1024

/** A chunk of records, and the last record before it. */
interface Span {
  before: Moment
  chunk: Chunk
}

export function activityOf(recording: Recording, query: Queries['activity']): Activity {
  const { buckets: size } = query
  if (size < 1 || size > MAX_BUCKETS) {
    throw new TraceError(`The number of buckets must be from 1 to ${MAX_BUCKETS}.`)
  }
  const first = firstMoment(recording)
  const last = { seq: recording.lastSeq, time: recording.lastTime }
  const { from = first.time, to = Math.max(from, last.time) } = query
  if (to < from) throw new TraceError('The range ends before it starts.')
  const buckets = Array.from({ length: size }, () => ({ count: 0, seq: 0 }))

  function bucketOf(time: number): number {
    if (time <= from) return 0
    return Math.min(size - 1, Math.floor(((time - from) * size) / (to - from)))
  }

  function add(position: number, seq: number, count: number): void {
    const bucket = buckets[position]!
    if (count <= 0) return
    bucket.count += count
    if (bucket.seq === 0 || seq < bucket.seq) bucket.seq = seq
  }

  function read({ chunk }: Span): void {
    for (const records of framesOf(recording.source, chunk)) {
      for (const { seq, time } of records)
        if (time >= from && time <= to) add(bucketOf(time), seq, 1)
    }
  }

  /** As if its records came at a steady rate. */
  function estimate({ before, chunk }: Span): void {
    const duration = chunk.time - before.time
    if (duration <= 0) return add(bucketOf(chunk.time), before.seq + 1, chunk.seq - before.seq)
    const seqAt = (time: number) => {
      const part = Math.min(1, Math.max(0, (time - before.time) / duration))
      return before.seq + Math.floor(part * (chunk.seq - before.seq))
    }
    const end = bucketOf(chunk.time)
    let done = seqAt(from)
    for (let position = bucketOf(before.time); position <= end; position++) {
      const upTo = seqAt(position === end ? to : from + ((to - from) * (position + 1)) / size)
      add(position, done + 1, upTo - done)
      done = upTo
    }
  }

  // An estimate is worst for a small chunk over many buckets, such as a click after a long pause.
  const worth = ({ before, chunk }: Span) =>
    (bucketOf(chunk.time) - bucketOf(before.time)) / chunk.rawBytes
  let left = READ_BYTES
  let exact = true
  const ranked = spansOf(recording, first, from, to).map((span) => ({ span, worth: worth(span) }))
  for (const { span } of ranked.sort((a, b) => b.worth - a.worth)) {
    if (left > 0) read(span)
    else estimate(span)
    exact &&= left > 0
    left -= span.chunk.rawBytes
  }
  return { first, last, from, to, buckets, exact }
}

export function momentAt(recording: Recording, time: number): Moment {
  let found: Moment | undefined = recording.keyframes.findLast((entry) => entry.time <= time)
  for (const chunk of recording.recordChunks((found?.seq ?? 0) + 1)) {
    if (chunk.time <= time) {
      found = chunk
      continue
    }
    for (const records of framesOf(recording.source, chunk)) {
      found = records.findLast((record) => record.time <= time) ?? found
      if (found !== records.at(-1)) break
    }
    break
  }
  return found ? { seq: found.seq, time: found.time } : firstMoment(recording)
}

function firstMoment(recording: Recording): Moment {
  const { seq = 0, time = 0 } = recording.records().next().value ?? {}
  return { seq, time }
}

/** The chunks that may hold records of these times. */
function spansOf(recording: Recording, first: Moment, from: number, to: number): Span[] {
  const spans: Span[] = []
  let before: Moment = recording.keyframes.findLast((entry) => entry.time < from) ?? {
    seq: first.seq - 1,
    time: first.time,
  }
  for (const chunk of recording.recordChunks(before.seq + 1)) {
    if (before.time > to) break
    if (chunk.time >= from) spans.push({ before, chunk })
    before = chunk
  }
  return spans
}
