/** A reader shows any other kind as a plain node. */
export type NodeKind =
  | 'state'
  | 'sensor'
  | 'memo'
  | 'task'
  | 'effect'
  | 'slot'
  | 'store'
  | 'list'
  | 'collection'
  | 'scope'
  | 'model'
  | 'action'
  | 'emitter'
  | 'component'
  | 'rule'
  | 'trigger'
  | 'service'
  | 'flow'

/** The bits are part of the format. Those that change on every update fit in one byte. */
export const Flag = {
  dirty: 1,
  check: 2,
  running: 4,
  queued: 8,
  watched: 16,
  unset: 32,
  error: 64,
  relink: 128,
} as const

export type FlagName = keyof typeof Flag

/** The flags that say a node may have to run again. */
export const STALE = Flag.dirty | Flag.check | Flag.queued

export function flagNames(flags: number): FlagName[] {
  return (Object.keys(Flag) as FlagName[]).filter((name) => flags & Flag[name])
}

/** The order is part of the format. */
export const TASK_STATES = ['idle', 'pending', 'resolved', 'rejected', 'aborted'] as const
export type TaskState = (typeof TASK_STATES)[number]

/** The order is part of the format. */
export const CALL_ENDS = ['resolved', 'rejected', 'aborted'] as const satisfies TaskState[]
export type CallEnd = (typeof CALL_ENDS)[number]

/** `done` ends a run that has no value to compare. The order is part of the format. */
export const OUTCOMES = ['changed', 'unchanged', 'threw', 'done'] as const
export type Outcome = (typeof OUTCOMES)[number]

/** What a library lets its adapter see, worded to follow "this library does not expose". */
export const CAPABILITIES = {
  flags: 'whether a node is up to date',
  'dirty-flag': 'the difference between dirty and check',
  owners: 'ownership',
  tasks: 'async task states',
  batches: 'batch boundaries',
  'equal-writes': 'writes dropped as equal',
  'untracked-reads': 'untracked reads',
  listeners: 'who hears an event',
  'write-back': 'a way to write state back',
  'whole-values': 'the value of a container that nothing reads whole',
} as const

export type Capability = keyof typeof CAPABILITIES

/** What a DOM listener with no name is called. */
export function unnamedListener(event: string, element: string): string {
  return `${/^[aeiou]/i.test(event) ? 'an' : 'a'} ${event} listener on ${element}`
}

// Runs, writes, disposal and task transitions imply their flag changes, which saves two records a run.
// The recorder and the fold both use these functions, so they cannot disagree.

export function flagsAfterRunStart(flags: number): number {
  return (flags & ~(STALE | Flag.relink)) | Flag.running
}

export function flagsAfterRunEnd(flags: number, outcome: Outcome): number {
  const ended = flags & ~(Flag.running | Flag.error)
  if (outcome === 'threw') return ended | Flag.error
  return outcome === 'changed' ? ended & ~Flag.unset : ended
}

export function flagsAfterValue(flags: number): number {
  return flags & ~Flag.unset
}

export function flagsAfterDispose(flags: number): number {
  return flags & ~STALE
}

export function flagsAfterTask(flags: number, state: TaskState): number {
  if (state === 'rejected') return flags | Flag.error
  return state === 'resolved' ? flags & ~Flag.error : flags
}
