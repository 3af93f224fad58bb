import type { TraceRecord } from '../records.ts'
import { ByteReader } from '../wire/bytes.ts'
import { decodeFrame } from '../wire/decode-frame.ts'
import {
  CHUNK_HEADER_BYTES,
  type ChunkHeader,
  damaged,
  decodeChunkBody,
  decodeChunkHeader,
  isMoment,
  MAX_CHUNK_BYTES,
} from './format.ts'

/** A file, read a piece at a time. `read` is only asked for bytes below `size`. */
export interface ByteSource {
  readonly size: number
  read(offset: number, length: number): Uint8Array
}

export interface Chunk extends ChunkHeader {
  offset: number
  end: number
}

/** The whole chunks from `offset` on. Reads their headers only. */
export function* chunksFrom(source: ByteSource, offset: number): Generator<Chunk, undefined> {
  while (offset + CHUNK_HEADER_BYTES <= source.size) {
    const header = decodeChunkHeader(source.read(offset, CHUNK_HEADER_BYTES))
    if (!header) throw damaged(offset, 'has a header that fails its checksum')
    if (Math.max(header.rawBytes, header.storedBytes) > MAX_CHUNK_BYTES) {
      throw damaged(offset, `is larger than the limit of ${MAX_CHUNK_BYTES} bytes`)
    }
    if (!isMoment(header)) throw damaged(offset, 'has an impossible sequence number or time')
    const end = offset + CHUNK_HEADER_BYTES + header.storedBytes
    if (end > source.size) return
    // A spread would take as long as all the rest.
    yield Object.assign(header, { offset, end })
    offset = end
  }
}

export function openChunk(source: ByteSource, chunk: Chunk): ByteReader {
  const stored = source.read(chunk.offset + CHUNK_HEADER_BYTES, chunk.storedBytes)
  return new ByteReader(decodeChunkBody(chunk, stored, chunk.offset))
}

/** The records of a chunk, one frame's worth at a time. */
export function* framesOf(source: ByteSource, chunk: Chunk): Generator<TraceRecord[], undefined> {
  for (const frame of encodedFramesOf(source, chunk)) yield decodeFrame(frame)
}

export function* encodedFramesOf(
  source: ByteSource,
  chunk: Chunk,
): Generator<Uint8Array, undefined> {
  const input = openChunk(source, chunk)
  while (!input.done) yield input.raw(input.count())
}
