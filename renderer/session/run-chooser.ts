import type { RunInfo } from '../../trace/protocol.ts'
import { PLAYGROUND_KEY } from '../connection/feed.ts'
import type { Target } from './targets.ts'

/** What the user asked to see: one run, or whatever is current for a target. */
export interface Choice {
  key?: string
  run?: string
}

/** Decides which run is on screen, as runs come and go. */
export class RunChooser {
  choice: Choice
  /** What was asked for last, until the feed lists it. */
  private awaited: Choice | undefined

  constructor(choice: Choice) {
    this.choice = choice
  }

  awaitRun(run: string): void {
    this.awaited = { run }
  }

  awaitPlayground(): void {
    this.awaited = { key: PLAYGROUND_KEY }
  }

  choose(targets: Target[]): RunInfo | undefined {
    const arrived = this.awaited && lookUp(targets, this.awaited)
    if (arrived) {
      this.choice = this.awaited?.key ? this.awaited : choiceOf(targets, arrived)
      this.awaited = undefined
    }
    const run = lookUp(targets, this.choice) ?? targets[0]?.current
    this.choice.key ??= run?.target.key
    return run
  }
}

function lookUp(targets: Target[], choice: Choice): RunInfo | undefined {
  return (
    targets.flatMap((target) => target.runs).find((run) => run.id === choice.run) ??
    targets.find((target) => target.key === choice.key)?.current
  )
}

/** Picking a target's current run follows the target; any other run stays on screen. */
function choiceOf(targets: Target[], run: RunInfo): Choice {
  const { key } = run.target
  const follows = run.state !== 'file' && targets.some((target) => target.current === run)
  return follows ? { key } : { key, run: run.id }
}
