import type { Session } from '../../session/session.ts'
import { type Output, type Problem, Runner } from '../runner/runner.ts'

const MAX_LINES = 500
const MAX_PROBLEMS = 20

type ConsoleLine = Output & { id: number }

/** The code that runs, and what has come of it. */
export class Program {
  /** Of the newest run. */
  code = $state<string>()
  /** The last code that started, or was refused by the compiler. */
  tried = $state<string>()
  lines = $state.raw<ConsoleLine[]>([])
  /** How many lines have made room for later ones. */
  dropped = $state(0)
  /** Those of the code last asked for, the earliest first. */
  problems = $state.raw<Problem[]>([])
  /** Until the top level has finished or failed. */
  starting = $state(false)
  /** By the user. */
  stopped = $state(false)
  private asked: string | undefined
  private runner = $state.raw<Runner>()
  private count = 0
  private readonly session: () => Session

  constructor(session: () => Session) {
    this.session = session
  }

  /** Whether the views show its newest run. */
  get isOnScreen(): boolean {
    const { run, playgroundRun } = this.session()
    return run !== undefined && run.id === playgroundRun?.id
  }

  get live(): boolean {
    return this.session().playgroundRun?.state === 'live'
  }

  /** Nothing runs until the preview is there. Returns the function that ends it all. */
  attach(frames: HTMLElement): () => void {
    const runner = (this.runner = new Runner({
      frames,
      connectAgent: () => this.session().connectAgent(),
      listener: {
        started: () => {
          this.code = this.asked
          if (this.asked) this.tried = this.asked
          this.clear()
        },
        output: (output) => this.print(output),
        problem: (problem) => this.report(problem),
        settled: () => (this.starting = false),
      },
    }))
    this.session().onWatching = () => runner.watched()
    if (this.asked !== undefined) runner.run(this.asked)
    return () => runner.dispose()
  }

  expectRun(): void {
    this.runner?.expectRun()
  }

  run(code: string): void {
    this.asked = code
    this.problems = []
    this.starting = true
    this.stopped = false
    this.runner?.run(code)
  }

  stop(): void {
    this.starting = false
    this.stopped = true
    this.runner?.stop()
  }

  setTheme(dark: boolean): void {
    this.runner?.setTheme(dark)
  }

  clear(): void {
    this.lines = []
    this.dropped = 0
  }

  private print(output: Output): void {
    if (this.lines.length === MAX_LINES) this.dropped++
    this.lines = [...this.lines.slice(1 - MAX_LINES), { ...output, id: this.count++ }]
  }

  private report(problem: Problem): void {
    const { kind, message, line } = problem
    if (kind !== 'syntax') this.print({ level: 'error', text: message, line })
    // A run that outlives a syntax error has lines that are no longer the editor's.
    if (kind !== 'syntax' && this.code !== this.asked) return
    this.starting = false
    this.tried = this.asked
    if (this.problems.length < MAX_PROBLEMS) this.problems = [...this.problems, problem]
    if (kind === 'syntax' && this.code === undefined) {
      // An empty run, or the views beside the editor would show another target or wait for good.
      this.runner?.run((this.asked = ''))
    }
  }
}
