// The work on recordings that is kept off the hub's own thread. Arguments and results are plain data.
import { planRestore } from '../explain/restore.ts'
import { HeaderScan } from '../file/file-index.ts'
import type { Notes } from '../file/notes.ts'
import type { Recording } from '../file/recording.ts'
import { Checker } from '../findings/find-all.ts'
import { encodeKeyframe } from '../keyframe.ts'
import type { TargetInfo } from '../protocol.ts'
import { answerQuery, type Present, seqIn } from '../replay/answer-query.ts'
import { KeptFolds } from '../replay/kept-folds.ts'
import type { Query } from '../replay/queries.ts'
import { ViewIndex } from '../views/view-index.ts'
import { reasonOf, UserError } from './user-error.ts'

export interface QueryJob {
  query: Query
  present: Present
}

const indexes = new KeptFolds(() => new ViewIndex())
const checkers = new KeptFolds(() => new Checker())

const KEPT_SCANS = 8
const scans = new Map<string, HeaderScan>()

/** For opening a recording: one of those that were asked about last is then only read on. */
export function scanOf(name: string): HeaderScan {
  const scan = scans.get(name) ?? new HeaderScan()
  scans.delete(name)
  scans.set(name, scan)
  if (scans.size > KEPT_SCANS) scans.delete(scans.keys().next().value!)
  return scan
}

/** `name` tells recordings apart. */
export const RECORDING_JOBS = {
  query: (recording: Recording, { query, present }: QueryJob, name: string) =>
    answerQuery(recording, query, present, {
      index: () => indexes.of(name, recording),
      checker: () => checkers.of(name, recording),
    }),

  lastKeyframe: (recording: Recording) => encodeKeyframe(recording.graphAt()),

  timeOf(recording: Recording, seq: number) {
    const record = recording.recordAt(seqIn(recording, seq))
    if (!record) throw new UserError(`The recording does not hold record ${seq}.`)
    return record.time
  },

  planRestore: (recording: Recording, seq: number) =>
    planRestore(recording.graphAt(seqIn(recording, seq)), recording.graphAt()),
}

export type RecordingJobs = typeof RECORDING_JOBS

interface Contents {
  target: TargetInfo | undefined
  notes: Notes
  notices: (string | undefined)[]
}

/** What a hub shows of a file that it has opened. Damaged notes do not stop it from opening. */
export function contentsOf(recording: Recording): Contents {
  const { target, notice } = recording
  try {
    return { target, notes: recording.notes(), notices: [notice] }
  } catch (error) {
    const unread = `Its name and marks cannot be read. ${reasonOf(error)}.`
    return { target, notes: { marks: [] }, notices: [notice, unread] }
  }
}
