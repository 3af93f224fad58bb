// Follows the files that agents write for `record`. agent/inject/spool.ts describes them.
import { open, readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { SPOOL_LENGTH_BYTES, spoolFileName } from '../../agent/inject/spool.ts'
import { malformed } from '../../trace/wire/bytes.ts'
import { MAX_FRAME_BYTES } from '../../trace/wire/codes.ts'

export interface SpoolListener {
  /** The next whole message of the process `id`. Its bytes are overwritten after the call. */
  message(id: string, bytes: Buffer): void
  /** Reading failed, or `message` threw. No more of that process follows. */
  fault(error: unknown): void
}

interface Position {
  segment: number
  /** Of the first message that has not been passed on. */
  offset: number
  failed: boolean
}

export class SpoolReader {
  private readonly folder: string
  private readonly listener: SpoolListener
  private readonly positions = new Map<string, Position>()
  /** One for all reads: V8 lets 64 MB of dead buffers pile up before it frees the older ones. */
  private readonly buffer = Buffer.alloc(SPOOL_LENGTH_BYTES + MAX_FRAME_BYTES)

  constructor(folder: string, listener: SpoolListener) {
    this.folder = folder
    this.listener = listener
  }

  /** Passes on what was written since the last call, and deletes the finished segments. */
  async readNew(): Promise<void> {
    // Listed before reading: a segment whose successor is in this list was finished by then.
    const names = new Set(await readdir(this.folder))
    const ids = new Set([...names].flatMap((name) => /^(.+)\.\d+$/.exec(name)?.[1] ?? []))
    for (const id of [...ids].sort()) {
      const position = this.positionOf(id)
      try {
        await this.advance(id, position, names)
      } catch (error) {
        position.failed = true
        this.listener.fault(error)
      }
    }
  }

  private positionOf(id: string): Position {
    const start = { segment: 0, offset: 0, failed: false }
    const position = this.positions.get(id) ?? start
    this.positions.set(id, position)
    return position
  }

  private async advance(id: string, position: Position, names: Set<string>): Promise<void> {
    while (!position.failed && names.has(spoolFileName(id, position.segment))) {
      const path = join(this.folder, spoolFileName(id, position.segment))
      const size = await this.read(id, position, path)
      if (!names.has(spoolFileName(id, position.segment + 1))) return
      if (position.offset < size) malformed('a spool file ends in the middle of a message')
      await rm(path)
      position.segment++
      position.offset = 0
    }
  }

  /** Passes on the whole messages that the file has now. Returns its size. */
  private async read(id: string, position: Position, path: string): Promise<number> {
    const file = await open(path)
    try {
      const { size } = await file.stat()
      while (position.offset < size) {
        const { bytesRead } = await file.read({ buffer: this.buffer, position: position.offset })
        const taken = this.take(id, this.buffer.subarray(0, bytesRead))
        if (taken === 0) break
        position.offset += taken
      }
      return size
    } finally {
      await file.close()
    }
  }

  /** Returns how many of the bytes were whole messages. */
  private take(id: string, bytes: Buffer): number {
    let at = 0
    while (at + SPOOL_LENGTH_BYTES <= bytes.length) {
      const length = bytes.readUInt32LE(at)
      if (length > MAX_FRAME_BYTES) malformed(`a frame is larger than ${MAX_FRAME_BYTES} bytes`)
      const end = at + SPOOL_LENGTH_BYTES + length
      if (end > bytes.length) break
      this.listener.message(id, bytes.subarray(at + SPOOL_LENGTH_BYTES, end))
      at = end
    }
    return at
  }
}
