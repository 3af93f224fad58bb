import { type RunState, stateAt, type TaskRow } from '../../trace/views/answers.ts'

/** The record under the time cursor and its time, or the present. */
interface Now {
  at: number | undefined
  time: number
}

/** A run as it stood at the cursor. One that had not begun is shown as it will end. */
export function runAt(run: TaskRow, { at, time }: Now): { state: RunState; duration: number } {
  const state = stateAt(run, at !== undefined && at >= run.seq ? at : undefined)
  const end = state === 'pending' ? time : run.end!.time
  return { state, duration: Math.max(0, end - run.time) }
}

export function outcomeText({ outcome = '', abortedBy }: TaskRow, state: RunState): string {
  if (state === 'pending') return ''
  if (state === 'unknown') return 'lost in a gap'
  return abortedBy ? `by ${abortedBy}${outcome && `: ${outcome}`}` : outcome
}
