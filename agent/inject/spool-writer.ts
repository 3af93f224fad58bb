import { closeSync, openSync, writeSync, writevSync } from 'node:fs'
import { join } from 'node:path'
import { threadId } from 'node:worker_threads'
import type { TargetInfo } from '../../trace/protocol.ts'
import { warn } from '../platform.ts'
import type { Transport } from '../transport.ts'
import { SPOOL_LENGTH_BYTES, spoolFileName } from './spool.ts'

const SEGMENT_BYTES = 8 * 1024 * 1024

/** Writes frames where `ripplescope record` reads them. A process with no records writes nothing. */
export class SpoolWriter implements Transport {
  readonly backlog = 0
  private readonly folder: string
  private readonly target: TargetInfo
  private readonly id: string
  private readonly header = Buffer.alloc(SPOOL_LENGTH_BYTES)
  private file: number | undefined
  private segment = 0
  private written = 0
  private failed = false

  constructor(folder: string, target: TargetInfo) {
    this.folder = folder
    this.target = target
    this.id = `${Math.round(target.startedAt)}-${process.pid}-${threadId}`
  }

  send(frame: Uint8Array): void {
    if (this.failed) return
    try {
      if (this.segment === 0) this.append(Buffer.from(JSON.stringify(this.target)))
      this.append(frame)
    } catch (error) {
      this.failed = true
      warn(`the recording of ${this.target.name} stops here: ${String(error)}`)
    }
  }

  private append(bytes: Uint8Array): void {
    if (this.file === undefined || this.written >= SEGMENT_BYTES) {
      if (this.file !== undefined) closeSync(this.file)
      this.file = openSync(join(this.folder, spoolFileName(this.id, this.segment++)), 'wx', 0o600)
      this.written = 0
    }
    this.header.writeUInt32LE(bytes.length)
    const length = SPOOL_LENGTH_BYTES + bytes.length
    let at = writevSync(this.file, [this.header, bytes])
    // Only on a disk that is filling up.
    while (at < length) at += writeSync(this.file, Buffer.concat([this.header, bytes]), at)
    this.written += length
  }
}
