import { randomUUID } from 'node:crypto'
import { closeSync, constants, fstatSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { ByteSource } from '../../trace/file/chunks.ts'
import type { HeaderScan } from '../../trace/file/file-index.ts'
import { Recording } from '../../trace/file/recording.ts'
import { convertJsonLines, looksLikeJsonLines } from '../../trace/import/json-lines.ts'
import { TraceError } from '../../trace/trace-error.ts'
import { codeOf, reasonOf, UserError } from '../user-error.ts'

/**
 * Opens a .rscope file or a JSON Lines export, and keeps it open while `use` runs. Whatever makes
 * it unreadable becomes a `UserError`. An export is converted anew on each call.
 */
export function readRecording<T>(
  path: string,
  use: (recording: Recording) => T | Promise<T>,
  scan?: HeaderScan,
): Promise<T> {
  return withSource(path, async (source) => {
    if (!looksLikeJsonLines(source)) return use(new Recording(source, scan))
    const copy = join(tmpdir(), `ripplescope-${randomUUID()}.rscope`)
    const { fd, notice } = convert(source, copy, 'temporary')
    try {
      return await use(Object.assign(new Recording(fileSource(fd)), { notice }))
    } finally {
      closeSync(fd)
    }
  })
}

/**
 * For a caller that will read `path` often: if it is a JSON Lines export, converts it into the new
 * file `copy`. Returns the file to read from now on, and what to tell the user about an export.
 */
export function convertOnce(
  path: string,
  copy: string,
): Promise<{ file: string; notice?: string }> {
  return withSource(path, async (source) => {
    if (!looksLikeJsonLines(source)) return { file: path }
    const { fd, notice } = convert(source, copy, 'kept')
    closeSync(fd)
    return { file: copy, notice }
  })
}

async function withSource<T>(path: string, use: (source: ByteSource) => Promise<T>): Promise<T> {
  const unreadable = (error: unknown) => new UserError(`Cannot read ${path}: ${reasonOf(error)}.`)
  let fd: number
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK)
  } catch (error) {
    throw unreadable(error)
  }
  try {
    return await use(fileSource(fd))
  } catch (error) {
    throw error instanceof TraceError ? unreadable(error) : error
  } finally {
    closeSync(fd)
  }
}

/** Leaves the copy open. */
function convert(source: ByteSource, copy: string, life: 'temporary' | 'kept') {
  let opened: number | undefined
  try {
    const fd = (opened = openSync(copy, 'wx+', 0o600))
    // An open file outlives its name, and nothing is left however this process ends.
    if (life === 'temporary') rmSync(copy)
    return { fd, notice: convertJsonLines(source, (bytes) => writeFileSync(fd, bytes)) }
  } catch (error) {
    if (opened !== undefined) {
      closeSync(opened)
      rmSync(copy, { force: true })
    }
    if (!codeOf(error)) throw error
    throw new TraceError(`its converted copy, ${copy}, cannot be written: ${reasonOf(error)}`)
  }
}

function fileSource(fd: number): ByteSource {
  const stats = fstatSync(fd)
  if (stats.isDirectory()) throw new TraceError('it is a folder')
  if (!stats.isFile()) throw new TraceError('it is not a regular file')
  return {
    size: stats.size,
    read(offset, length) {
      const bytes = new Uint8Array(length)
      let count: number
      try {
        count = readSync(fd, bytes, 0, length, offset)
      } catch (error) {
        throw new TraceError(reasonOf(error))
      }
      if (count < length) throw new TraceError('it became shorter while it was read')
      return bytes
    },
  }
}
