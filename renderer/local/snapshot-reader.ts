import type { ByteSource } from '../../trace/file/chunks.ts'
import { CHUNK_HEADER_BYTES } from '../../trace/file/format.ts'
import { reasonOf } from '../../trace/hub/user-error.ts'
import { TraceError } from '../../trace/trace-error.ts'
import type { FileSnapshot } from './memory-file.ts'

/** Only workers have it, and the interface is checked against a page's types. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer }

const BLOCK_BYTES = 256 * 1024
const KEPT_BLOCKS = 16

/**
 * Reads the snapshots of one file, in a worker. Each read of a blob is a call to another process, so
 * it keeps the last blocks, and every chunk header: the timeline is outlined from those.
 */
export class SnapshotReader {
  private readonly blocks = new Map<number, Uint8Array>()
  private readonly headers = new Map<number, Uint8Array>()

  sourceOf(file: FileSnapshot): ByteSource {
    return {
      size: file.blob.size + file.tail.length,
      read: (offset, length) => {
        if (length !== CHUNK_HEADER_BYTES) return this.read(file, offset, length)
        const header = this.headers.get(offset) ?? this.read(file, offset, length)
        this.headers.set(offset, header)
        return header
      },
    }
  }

  private read({ blob, tail }: FileSnapshot, offset: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length)
    for (let done = 0; done < length;) {
      const at = offset + done
      const rest =
        at >= blob.size
          ? tail.subarray(at - blob.size)
          : this.blockFrom(blob, at - (at % BLOCK_BYTES)).subarray(at % BLOCK_BYTES)
      if (rest.length === 0) throw new TraceError('The recording ends too early.')
      bytes.set(rest.subarray(0, length - done), done)
      done += rest.length
    }
    return bytes
  }

  private blockFrom(blob: Blob, start: number): Uint8Array {
    const end = Math.min(blob.size, start + BLOCK_BYTES)
    const known = this.blocks.get(start)
    const block = known && start + known.length >= end ? known : readBlob(blob.slice(start, end))
    this.blocks.delete(start)
    this.blocks.set(start, block)
    if (this.blocks.size > KEPT_BLOCKS) this.blocks.delete(this.blocks.keys().next().value!)
    return block
  }
}

function readBlob(blob: Blob): Uint8Array {
  try {
    return new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob))
  } catch (error) {
    throw new TraceError(`The browser cannot read it: ${reasonOf(error)}.`)
  }
}
