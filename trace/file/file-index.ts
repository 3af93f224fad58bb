// The index at the end of a file: written, read, or rebuilt where it is missing.
import { ByteWriter } from '../wire/bytes.ts'
import { type ByteSource, type Chunk, chunksFrom, framesOf, openChunk } from './chunks.ts'
import {
  CHUNK_HEADER_BYTES,
  ChunkKind,
  damaged,
  decodeChunkHeader,
  encodeChunk,
  FILE_HEADER_BYTES,
  FOOTER_BYTES,
  type IndexEntry,
  isMoment,
  type Moment,
  viewOf,
} from './format.ts'

interface FileIndex {
  firstSeq: number
  last: Moment
  keyframes: IndexEntry[]
  /** The offset of the notes, or 0. */
  notesAt: number
}

/** The index chunk, which will start at `offset`, and the footer. */
export function encodeIndex(index: FileIndex, offset: number): Uint8Array {
  const body = new ByteWriter(24 + index.keyframes.length * 24)
  body.uint(index.firstSeq)
  body.uint(index.keyframes.length)
  for (const keyframe of index.keyframes) {
    body.uint(keyframe.offset)
    body.uint(keyframe.seq)
    body.float(keyframe.time)
  }
  if (index.notesAt > 0) body.uint(index.notesAt)
  const chunk = encodeChunk(ChunkKind.index, index.last, body.take())
  const bytes = new Uint8Array(chunk.length + FOOTER_BYTES)
  bytes.set(chunk)
  viewOf(bytes).setFloat64(chunk.length, offset, true)
  return bytes
}

/** `undefined` when the file does not end in an index. */
export function readIndex(source: ByteSource): FileIndex | undefined {
  const footerAt = source.size - FOOTER_BYTES
  if (footerAt < FILE_HEADER_BYTES) return undefined
  const offset = viewOf(source.read(footerAt, FOOTER_BYTES)).getFloat64(0, true)
  const fits = offset >= FILE_HEADER_BYTES && offset + CHUNK_HEADER_BYTES <= footerAt
  if (!Number.isInteger(offset) || !fits) return undefined
  if (!decodeChunkHeader(source.read(offset, CHUNK_HEADER_BYTES))) return undefined
  const chunk = chunksFrom(source, offset).next().value
  if (chunk?.kind !== ChunkKind.index || chunk.end !== footerAt) return undefined
  const input = openChunk(source, chunk)
  const firstSeq = input.uint()
  const keyframes: IndexEntry[] = []
  for (let left = input.count(); left > 0; left--) {
    const entry = { offset: input.uint(), seq: input.uint(), time: input.float() }
    if (!isMoment(entry)) throw damaged(offset, 'lists a keyframe with an impossible time')
    keyframes.push(entry)
  }
  return { firstSeq, last: chunk, keyframes, notesAt: input.done ? 0 : input.uint() }
}

const emptyIndex = (): FileIndex => ({
  firstSeq: 0,
  last: { seq: 0, time: 0 },
  keyframes: [],
  notesAt: 0,
})

/** Rebuilds an index from the chunk headers. Kept for a file that grows, it reads only the new ones. */
export class HeaderScan {
  private index = emptyIndex()
  private keyframeAt: number | undefined
  private last: Chunk | undefined

  /** A keyframe counts only if its last chunk is there. */
  indexOf(source: ByteSource): FileIndex {
    if (this.last && !holds(source, this.last)) {
      this.index = emptyIndex()
      this.keyframeAt = this.last = undefined
    }
    for (const chunk of chunksFrom(source, this.last?.end ?? FILE_HEADER_BYTES)) {
      if (chunk.kind === ChunkKind.index) break
      this.add(source, chunk)
      this.last = chunk
    }
    return { ...this.index, keyframes: [...this.index.keyframes] }
  }

  private add(source: ByteSource, chunk: Chunk): void {
    const { index } = this
    const { kind, offset, seq, time } = chunk
    if (kind === ChunkKind.records) {
      index.firstSeq ||= framesOf(source, chunk).next().value?.[0]?.seq ?? 0
      index.last = chunk
    } else if (kind === ChunkKind.keyframePart) {
      this.keyframeAt ??= offset
    } else if (kind === ChunkKind.keyframeEnd) {
      index.keyframes.push({ offset: this.keyframeAt ?? offset, seq, time })
      this.keyframeAt = undefined
    } else if (kind === ChunkKind.notes) {
      index.notesAt = offset
    }
  }
}

/** If not, the file was cut or replaced. */
function holds(source: ByteSource, { offset, end, seq, time, checksum }: Chunk): boolean {
  if (end > source.size) return false
  const header = decodeChunkHeader(source.read(offset, CHUNK_HEADER_BYTES))
  return header?.checksum === checksum && header.seq === seq && header.time === time
}
