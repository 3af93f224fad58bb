import type { RunInfo } from '../../trace/protocol.ts'

export interface Target {
  key: string
  /** Oldest first. */
  runs: RunInfo[]
  /** The run that a view following this target shows. */
  current: RunInfo
}

export function groupTargets(runs: RunInfo[]): Target[] {
  const targets = new Map<string, Target>()
  for (const run of runs) {
    const { key } = run.target
    const target = targets.get(key) ?? { key, runs: [], current: run }
    targets.set(key, target)
    target.runs.push(run)
    if (PRECEDENCE[run.state] >= PRECEDENCE[target.current.state]) target.current = run
  }
  return [...targets.values()]
}

// Opening an old recording of a target must not pull its followers away from the app.
const PRECEDENCE = { file: 0, ended: 1, live: 2 }
