import { Graph } from '../graph.ts'
import type { TargetInfo } from '../protocol.ts'
import type { TraceRecord } from '../records.ts'
import { TraceError } from '../trace-error.ts'
import { type ByteSource, type Chunk, chunksFrom, framesOf, openChunk } from './chunks.ts'
import { HeaderScan, readIndex } from './file-index.ts'
import {
  ChunkKind,
  damaged,
  FILE_HEADER_BYTES,
  FORMAT_VERSION,
  type IndexEntry,
  MAGIC,
  viewOf,
} from './format.ts'
import { type Notes, readNotes } from './notes.ts'

/** An open .rscope file. The constructor and every method throw a `TraceError` on bad bytes. */
export class Recording {
  /** `undefined` in a file cut before its first chunk ends. */
  readonly target: TargetInfo | undefined
  /** Both are 0 when there are no records. */
  readonly firstSeq: number
  readonly lastSeq: number
  readonly lastTime: number
  /** What to tell the user when the file was not written to its end. */
  readonly notice: string | undefined
  readonly source: ByteSource
  readonly keyframes: readonly IndexEntry[]
  private readonly notesAt: number
  private lastFrame: TraceRecord[] | undefined

  /** `scan` is for a caller that opens a growing file again and again. */
  constructor(source: ByteSource, scan = new HeaderScan()) {
    checkFileHeader(source)
    const first = chunksFrom(source, FILE_HEADER_BYTES).next().value
    const index = readIndex(source)
    const contents = index ?? scan.indexOf(source)
    this.source = source
    this.target = first && readTarget(source, first)
    this.firstSeq = contents.firstSeq
    this.lastSeq = contents.last.seq
    this.lastTime = contents.last.time
    this.notesAt = contents.notesAt
    this.keyframes = contents.keyframes
    this.notice = index
      ? undefined
      : `The recording was cut short or is still being written; it is read up to its last whole chunk (record ${this.lastSeq}).`
  }

  /** The name and the marks that it was saved with. */
  notes(): Notes {
    return this.notesAt === 0 ? { marks: [] } : readNotes(this.source, this.notesAt)
  }

  /** The graph just after record `seq`. */
  graphAt(seq = this.lastSeq): Graph {
    const graph = new Graph()
    const keyframe = this.keyframes.findLast((entry) => entry.seq <= seq)
    let inKeyframe = keyframe !== undefined
    for (const chunk of chunksFrom(this.source, keyframe?.offset ?? FILE_HEADER_BYTES)) {
      if (chunk.kind === ChunkKind.index || (!inKeyframe && graph.seq >= seq)) break
      if (!inKeyframe && chunk.kind !== ChunkKind.records) continue
      for (const records of framesOf(this.source, chunk)) {
        for (const record of records) {
          if (record.seq > seq) return graph
          graph.apply(record)
        }
      }
      if (chunk.kind === ChunkKind.keyframeEnd) inKeyframe = false
    }
    return graph
  }

  /** The records from `from` on. */
  *records(from = 0): Generator<TraceRecord, undefined> {
    for (const chunk of this.recordChunks(from)) {
      for (const records of framesOf(this.source, chunk)) {
        if ((records.at(-1)?.seq ?? 0) < from) continue
        for (const record of records) if (record.seq >= from) yield record
      }
    }
  }

  /** `undefined` for one that was lost in a gap. Nearby records are then found without reading. */
  recordAt(seq: number): TraceRecord | undefined {
    if (seq < this.firstSeq || seq > this.lastSeq) return undefined
    const holds = (records: TraceRecord[]) => seq >= records[0]!.seq && seq <= records.at(-1)!.seq
    if (!this.lastFrame || !holds(this.lastFrame)) {
      const chunk = this.recordChunks(seq).next().value
      for (const records of chunk ? framesOf(this.source, chunk) : []) {
        if (records.length === 0 || !holds(records)) continue
        this.lastFrame = records
        break
      }
    }
    const record = this.lastFrame?.[seq - this.lastFrame[0]!.seq]
    return record?.seq === seq ? record : undefined
  }

  /** The chunks of records, starting with the one that holds `from`. */
  *recordChunks(from: number): Generator<Chunk, undefined> {
    const start = this.keyframes.findLast((entry) => entry.seq < from)?.offset ?? FILE_HEADER_BYTES
    for (const chunk of chunksFrom(this.source, start)) {
      if (chunk.kind === ChunkKind.index || chunk.seq > this.lastSeq) return
      if (chunk.kind === ChunkKind.records && chunk.seq >= from) yield chunk
    }
  }
}

function checkFileHeader(source: ByteSource): void {
  if (source.size === 0) throw new TraceError('The file is empty.')
  const header = source.read(0, Math.min(source.size, FILE_HEADER_BYTES))
  if (header.some((byte, i) => i < MAGIC.length && byte !== MAGIC[i])) {
    throw new TraceError('This is not a Ripplescope recording.')
  }
  if (header.length < FILE_HEADER_BYTES) return
  const version = viewOf(header).getUint16(MAGIC.length, true)
  if (version === 0) throw new TraceError('The recording is damaged: its format version is 0.')
  if (version > FORMAT_VERSION) {
    throw new TraceError(
      `The recording has format version ${version}, and this release reads up to ${FORMAT_VERSION}: upgrade Ripplescope.`,
    )
  }
}

function readTarget(source: ByteSource, chunk: Chunk): TargetInfo {
  const text = openChunk(source, chunk).string()
  try {
    const { key, name, runtime, location, startedAt, route, partial } = JSON.parse(
      text,
    ) as TargetInfo
    const texts = [key, name, runtime, location]
    if (texts.every((field) => typeof field === 'string') && typeof startedAt === 'number') {
      const target: TargetInfo = { key, name, runtime, location, startedAt }
      if (typeof route === 'string') target.route = route
      if (partial === true) target.partial = true
      return target
    }
  } catch {
    // Reported below, like a field of the wrong type.
  }
  throw damaged(chunk.offset, 'does not describe a target')
}
