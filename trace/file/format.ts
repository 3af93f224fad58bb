// The layout of a .rscope file. docs/recording-format.md describes it.
import crc32 from 'crc-32'
import { deflateSync, Inflate, inflateSync } from 'fflate'
import { TraceError } from '../trace-error.ts'

export const FORMAT_VERSION = 1

/** The first byte is not ASCII, and the line end shows a copy that went through a text transfer. */
export const MAGIC = Uint8Array.of(0x89, 0x52, 0x53, 0x43, 0x4f, 0x50, 0x45, 0x0d, 0x0a)
export const FILE_HEADER_BYTES = MAGIC.length + 2
export const CHUNK_HEADER_BYTES = 33
/** After the index: where it starts. */
export const FOOTER_BYTES = 8
export const MAX_CHUNK_BYTES = 16 * 1024 * 1024

/** Unpacked at a time, so that a decompression bomb is stopped after a few megabytes. */
const INFLATE_STEP = 8192

export const ChunkKind = {
  target: 1,
  records: 2,
  keyframePart: 3,
  keyframeEnd: 4,
  index: 5,
  notes: 6,
} as const

/** The last record that a chunk holds or reflects. */
export interface Moment {
  seq: number
  time: number
}

export function isMoment({ seq, time }: Moment): boolean {
  return Number.isSafeInteger(seq) && seq >= 0 && time >= 0 && time <= Number.MAX_SAFE_INTEGER
}

export interface ChunkHeader extends Moment {
  kind: number
  storedBytes: number
  rawBytes: number
  checksum: number
}

/** Where a keyframe's first chunk starts. */
export interface IndexEntry extends Moment {
  offset: number
}

export function encodeFileHeader(): Uint8Array {
  return Uint8Array.of(...MAGIC, FORMAT_VERSION & 255, FORMAT_VERSION >> 8)
}

/** Gives raw DEFLATE. */
export type Deflate = (raw: Uint8Array) => Uint8Array

export function encodeChunk(
  kind: number,
  moment: Moment,
  raw: Uint8Array,
  deflate?: Deflate,
): Uint8Array {
  const stored = deflate ? deflate(raw) : deflateSync(raw, { level: 1 })
  const chunk = new Uint8Array(CHUNK_HEADER_BYTES + stored.length)
  const view = viewOf(chunk)
  view.setUint8(0, kind)
  view.setUint32(1, stored.length, true)
  view.setUint32(5, raw.length, true)
  view.setFloat64(9, moment.seq, true)
  view.setFloat64(17, moment.time, true)
  view.setInt32(25, crc32.buf(stored), true)
  // The header has its own checksum, so a damaged length is not taken for a file cut short.
  view.setInt32(29, crc32.buf(chunk.subarray(0, 29)), true)
  chunk.set(stored, CHUNK_HEADER_BYTES)
  return chunk
}

/** `undefined` when the bytes are no chunk header. */
export function decodeChunkHeader(bytes: Uint8Array): ChunkHeader | undefined {
  const view = viewOf(bytes)
  if (view.getInt32(29, true) !== crc32.buf(bytes.subarray(0, 29))) return undefined
  return {
    kind: view.getUint8(0),
    storedBytes: view.getUint32(1, true),
    rawBytes: view.getUint32(5, true),
    seq: view.getFloat64(9, true),
    time: view.getFloat64(17, true),
    checksum: view.getInt32(25, true),
  }
}

export function decodeChunkBody(
  header: ChunkHeader,
  stored: Uint8Array,
  offset: number,
): Uint8Array {
  if (crc32.buf(stored) !== header.checksum) throw damaged(offset, 'fails its checksum')
  // The spare byte shows a chunk that is longer than it declares.
  const raw = new Uint8Array(header.rawBytes + 1)
  let length: number
  try {
    length = inflateInto(raw, stored)
  } catch {
    throw damaged(offset, 'cannot be unpacked')
  }
  if (length > header.rawBytes) throw damaged(offset, 'unpacks to more than it declares')
  if (length < header.rawBytes) throw damaged(offset, 'unpacks to less than it declares')
  return raw.subarray(0, length)
}

/** Stops when `out` is full. Returns how much of it is filled. */
function inflateInto(out: Uint8Array, stored: Uint8Array): number {
  // A stream allocates 160 KiB however little it unpacks, and a quiet run is all small chunks.
  if (stored.length <= INFLATE_STEP) return inflateSync(stored, { out }).length
  let length = 0
  const inflater = new Inflate((part) => {
    const fitting = part.subarray(0, out.length - length)
    out.set(fitting, length)
    length += fitting.length
  })
  for (let at = 0; at < stored.length && length < out.length; at += INFLATE_STEP)
    inflater.push(stored.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= stored.length)
  return length
}

export function damaged(offset: number, fault: string): TraceError {
  return new TraceError(`The recording is damaged: the chunk at byte ${offset} ${fault}.`)
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
}
