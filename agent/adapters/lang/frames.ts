import type { Outcome } from '../../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../../adapter.ts'

/** One call of a function of the library. */
interface Frame {
  /** How many steps were under way when it began. */
  readonly depth: number
  /** The library is setting itself or a control up, so what is made now is its plumbing. */
  readonly quiet: boolean
  /** Reports the event that is being raised, if it has not been yet, and returns its record. */
  event?: () => number
}

/**
 * Everything here is eager and nests. A step is a run or an entered cause; the frame that it began
 * in ends it, if a throw came first.
 */
export class Frames {
  private readonly report: Reporter
  private readonly frames: Frame[] = []
  private readonly steps: (ReportedNode | undefined)[] = []

  constructor(report: Reporter) {
    this.report = report
  }

  get top(): Frame | undefined {
    return this.frames.at(-1)
  }

  get quiet(): boolean {
    return this.top?.quiet ?? false
  }

  open(quiet = this.quiet): Frame {
    const frame = { depth: this.steps.length, quiet }
    this.frames.push(frame)
    return frame
  }

  close(): void {
    this.endAll('done')
    this.frames.pop()
  }

  /** With no record, the step changes nothing, and is only there to be ended. */
  enter(record: number | undefined): void {
    this.report.enter(record || this.report.current())
    this.steps.push(undefined)
  }

  run(node: ReportedNode): void {
    this.report.runStart(node)
    this.steps.push(node)
  }

  /** Ends the frame's run, which stays the cause of what the frame goes on to write. */
  deliver(outcome: Outcome, value?: unknown): void {
    if (!this.hasStep() || !this.steps.at(-1)) return
    const run = this.report.current()
    this.end(outcome, value)
    this.enter(run)
  }

  end(outcome: Outcome = 'done', value?: unknown): void {
    if (!this.hasStep()) return
    const node = this.steps.pop()
    if (node) this.report.runEnd(node, outcome, value)
    else this.report.leave()
  }

  endAll(outcome: Outcome, value?: unknown): void {
    while (this.hasStep()) this.end(outcome, value)
  }

  private hasStep(): boolean {
    return this.steps.length > (this.top?.depth ?? 0)
  }
}
