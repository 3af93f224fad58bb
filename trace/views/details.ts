import type { Recording } from '../file/recording.ts'
import type { Details } from './answers.ts'

/** The `detail` records of a call or an event. Their values stay in the recording. */
export interface NotedDetails {
  seqs: number[]
  count: number
}

/** Returns whether there was room for it. */
export function noteDetail(noted: NotedDetails, seq: number, limit: number): boolean {
  if (noted.count++ >= limit) return false
  // `push` would leave room for 16 more.
  noted.seqs = noted.seqs.concat(seq)
  return true
}

export function readDetails(recording: Recording, noted: NotedDetails | undefined): Details {
  const list = (noted?.seqs ?? []).flatMap((seq) => {
    const record = recording.recordAt(seq)
    return record?.type === 'detail' ? [{ seq, label: record.label, value: record.value }] : []
  })
  return { list, count: noted?.count ?? 0 }
}
