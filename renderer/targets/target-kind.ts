import type { TargetInfo } from '../../trace/protocol.ts'

type TargetKind = 'program' | 'thread' | 'page' | 'frame' | 'worker'

export function kindOf({ runtime, location }: TargetInfo): TargetKind {
  if (runtime === 'worker') return /^[\w-]+:\/\//.test(location) ? 'worker' : 'thread'
  return runtime === 'page' || runtime === 'frame' ? runtime : 'program'
}
