// What a reader thread does with a file.
import { copyRecording } from '../../trace/file/copy.ts'
import type { Notes } from '../../trace/file/notes.ts'
import type { Recording } from '../../trace/file/recording.ts'
import { contentsOf, RECORDING_JOBS, scanOf } from '../../trace/hub/recording-jobs.ts'
import { TraceError } from '../../trace/trace-error.ts'
import { convertOnce, readRecording } from '../files/read-recording.ts'
import { saveFile } from '../files/replace-file.ts'
import { reasonOf, UserError } from '../user-error.ts'

function reading<A, T>(work: (recording: Recording, argument: A, name: string) => T) {
  return (file: string, argument: A) =>
    readRecording(file, (recording) => work(recording, argument, file), scanOf(file))
}

export const JOBS = {
  query: reading(RECORDING_JOBS.query),
  lastKeyframe: reading(RECORDING_JOBS.lastKeyframe),
  timeOf: reading(RECORDING_JOBS.timeOf),
  planRestore: reading(RECORDING_JOBS.planRestore),

  copy: reading((recording, { to, notes, mode }: { to: string; notes: Notes; mode?: number }) => {
    try {
      saveFile(to, copyRecording(recording, notes), mode)
    } catch (error) {
      throw error instanceof TraceError
        ? error
        : new UserError(`Cannot write ${to}: ${reasonOf(error)}.`)
    }
  }),

  /** JSON Lines are written to `convertTo` as a recording, so that they are parsed only once. */
  async open(path: string, convertTo: string | undefined) {
    const { file, notice } = convertTo
      ? await convertOnce(path, convertTo)
      : { file: path, notice: undefined }
    const contents = await readRecording(file, contentsOf)
    return { ...contents, file, notices: [notice, ...contents.notices] }
  },
}

export type Jobs = typeof JOBS
