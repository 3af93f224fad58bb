import { formatPreview } from '../trace/preview.ts'
import type { Adapter, GuardedHooks, Hooks } from './adapter.ts'
import { warn } from './platform.ts'
import { Recorder } from './recorder.ts'
import type { Stream } from './stream.ts'
import { previewValue } from './values/preview-value.ts'
import { nodeOf } from './weak-ids.ts'

type Hook = Hooks[string]

/** One adapter's. A failure is noted with no call, since the app may have used up the stack. */
interface Gate {
  /** Nothing has to be done round a hook. It is shut between turns. */
  isOpen: boolean
  working: boolean
  error: unknown
  library: string
}

/** Stands between the app and the adapters' hooks: starts each turn, and lets no error through. */
export class Guards {
  stopped = false
  private afterHook: (() => void) | undefined
  private gates: Gate[] = []
  private readonly stream: Stream

  constructor(stream: Stream) {
    this.stream = stream
  }

  register<H extends Hooks>(adapter: Adapter<H>): GuardedHooks<H> | undefined {
    const gate: Gate = { isOpen: false, working: true, error: undefined, library: adapter.library }
    this.gates.push(gate)
    const knock = (hook: Hook, ...args: never[]): void => this.knock(gate, hook, args)
    const guard =
      (hook: Hook) =>
      (...args: never[]): unknown => {
        try {
          if (gate.isOpen === true) hook(...args)
          else knock(hook, ...args)
        } catch (error) {
          if (gate.working) gate.error = error
          gate.isOpen = gate.working = false
        }
        return args[0]
      }
    try {
      const hooks = Object.entries(adapter.hooks(new Recorder(this.stream, adapter)))
      return Object.fromEntries(hooks.map(([name, hook]) => [name, guard(hook)])) as GuardedHooks<H>
    } catch (error) {
      Object.assign(gate, { working: false, error })
      this.tellFailures()
      return undefined
    }
  }

  shut(): void {
    for (const gate of this.gates) gate.isOpen = false
  }

  stop(): void {
    this.stopped = true
    this.shut()
  }

  afterEachHook(callback: () => void): void {
    this.afterHook = callback
    this.shut()
  }

  tellFailures(): void {
    const failed = this.gates.filter(({ working }) => !working)
    if (failed.length > 0) this.gates = this.gates.filter(({ working }) => working)
    for (const { library, error } of failed) {
      const reason = formatPreview(previewValue(error, nodeOf))
      const problem = `Its adapter failed and was switched off, so its nodes are out of date: ${reason}`
      this.reportProblem(library, problem)
    }
  }

  reportProblem(library: string, problem: string): void {
    const known = this.stream.libraries.get(library)
    if (known?.problem === problem) return
    this.stream.declare({ library, capabilities: known?.capabilities ?? [], problem })
    warn(`${library}: ${problem}`)
  }

  private knock(gate: Gate, hook: Hook, args: never[]): void {
    if (this.stopped) return
    this.stream.wake()
    gate.isOpen = gate.working && !this.afterHook
    if (gate.working) hook(...args)
    this.afterHook?.()
  }
}
