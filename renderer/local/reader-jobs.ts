import type { ByteSource } from '../../trace/file/chunks.ts'
import { copyRecording } from '../../trace/file/copy.ts'
import type { Notes } from '../../trace/file/notes.ts'
import { Recording } from '../../trace/file/recording.ts'
import { contentsOf, RECORDING_JOBS, scanOf } from '../../trace/hub/recording-jobs.ts'
import { convertJsonLines, looksLikeJsonLines } from '../../trace/import/json-lines.ts'
import { type FileSnapshot, MemoryFile } from './memory-file.ts'
import { SnapshotReader } from './snapshot-reader.ts'

/** That of the file which was read last. */
let last: { name: string; reader: SnapshotReader } | undefined

function sourceOf(file: FileSnapshot): ByteSource {
  if (last?.name !== file.name) last = { name: file.name, reader: new SnapshotReader() }
  return last.reader.sourceOf(file)
}

function reading<Argument, Result>(
  work: (recording: Recording, argument: Argument, name: string) => Result,
) {
  return (file: FileSnapshot, argument: Argument) =>
    work(new Recording(sourceOf(file), scanOf(file.name)), argument, file.name)
}

function copyOf(recording: Recording, notes: Notes): Blob {
  const copy = new MemoryFile('')
  for (const part of copyRecording(recording, notes)) copy.append(part)
  return copy.toBlob()
}

export const JOBS = {
  query: reading(RECORDING_JOBS.query),
  lastKeyframe: reading(RECORDING_JOBS.lastKeyframe),
  timeOf: reading(RECORDING_JOBS.timeOf),
  planRestore: reading(RECORDING_JOBS.planRestore),
  copy: reading(copyOf),

  /** Gives a checked copy, as the user's file may change or go while it is open. */
  open(file: FileSnapshot) {
    let source = new SnapshotReader().sourceOf(file)
    let notice: string | undefined
    if (looksLikeJsonLines(source)) {
      const converted = new MemoryFile('')
      notice = convertJsonLines(source, (bytes) => converted.append(bytes))
      source = new SnapshotReader().sourceOf(converted.snapshot())
    }
    const recording = new Recording(source)
    const contents = contentsOf(recording)
    contents.notices.unshift(notice)
    return { ...contents, blob: copyOf(recording, contents.notes) }
  },
}

export type Jobs = typeof JOBS
