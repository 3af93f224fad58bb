import type { Program } from '../compile/program.ts'
import type { FromFrame, LibrarySources, Output } from '../sandbox/messages.ts'
import { Compiler } from './compiler.ts'
import { Frame } from './frame.ts'
import { HubLink } from './hub-link.ts'
import { librarySources } from './sandbox-files.ts'

export type { Output }

/** Loading a frame takes as much work as drawing a run, so it waits until that is done. */
const SPARE_AFTER_MILLISECONDS = 400

/** Chromium keeps a removed frame's process for a while, and would give it to the next frame. */
const PROCESS_EXIT_MILLISECONDS = 4000
const processExit = () => new Promise<void>((gone) => setTimeout(gone, PROCESS_EXIT_MILLISECONDS))

/** Lines and columns count from 1. After `stopped` there is no run. */
export interface Problem {
  kind: 'syntax' | 'runtime' | 'stopped'
  message: string
  line?: number
  column?: number
}

interface RunnerListener {
  /** A new run has replaced the last. */
  started(): void
  output(output: Output): void
  problem(problem: Problem): void
  /** The top level has finished, or thrown. */
  settled(): void
}

interface RunnerOptions {
  /** Gets the frames. The one that runs fills it, and is the preview. Moving it ends the run. */
  frames: HTMLElement
  connectAgent: () => MessagePort
  listener: RunnerListener
}

/** Runs one program at a time, each in a fresh frame, as a target of the page's hub. */
export class Runner {
  private readonly options: RunnerOptions
  private readonly compiler = new Compiler()
  private readonly link: HubLink
  private current: Frame | undefined
  /** Loaded ahead, so that a run need not wait for it. */
  private spare: Frame | undefined
  private spareTimer: ReturnType<typeof setTimeout> | undefined
  /** Counts the calls that overtake a run which has not started yet. */
  private turn = 0
  private dark = false
  private hungProcessGone: Promise<void> | undefined

  constructor(options: RunnerOptions) {
    this.options = options
    this.link = new HubLink(options.connectAgent)
    this.warm()
  }

  /** Gets ready for a run that is about to be asked for. */
  expectRun(): void {
    if (!this.hungProcessGone) this.warm()
  }

  /** Code that does not compile leaves the last run alive. */
  run(code: string): void {
    const turn = ++this.turn
    const wanted = () => turn === this.turn
    this.prepare(code, wanted).catch((error: Error) => {
      if (wanted()) this.halt(`The program could not start: ${error.message}.`)
    })
  }

  /** Call when the view has begun to watch a run. */
  watched(): void {
    this.link.release()
  }

  stop(): void {
    this.turn++
    this.end()
  }

  dispose(): void {
    this.stop()
    this.dropSpare()
    this.compiler.dispose()
  }

  setTheme(dark: boolean): void {
    this.dark = dark
    this.current?.post({ type: 'theme', dark })
  }

  private async prepare(code: string, wanted: () => boolean): Promise<void> {
    const compiled = await this.compiler.compile(code, wanted)
    if (!compiled || !wanted()) return
    if (!compiled.ok) return this.options.listener.problem(compiled.problem)
    const sources = await librarySources(compiled.program.libraries)
    for (;;) {
      await this.hungProcessGone
      if (!wanted()) return
      const frame = this.warm()
      const loaded = await frame.ready
      // The last run may have broken meanwhile, and taken the spare with it.
      if (!wanted() || frame !== this.spare) continue
      const afterHang = this.hungProcessGone !== undefined
      this.hungProcessGone = undefined
      if (loaded && frame.usable) return this.start(frame, compiled.program, sources)
      if (!afterHang) throw new Error('the sandbox did not load. If it fails again, open a new tab')
      // On a busy machine the hung process was still there, and this frame has joined it.
      this.dropSpare()
      await processExit()
    }
  }

  private start(frame: Frame, program: Program, sources: LibrarySources): void {
    this.current?.remove()
    this.current = frame
    this.spare = undefined
    clearTimeout(this.spareTimer)
    this.link.begin({
      message: (text) => frame.post({ type: 'hub', text }),
      closed: (reason) => this.halt(`Stopped: the recording ended. ${reason}`),
    })
    frame.open({
      message: (message) => this.receive(message),
      broke: (reason) => this.halt(reason),
      hung: () => {
        this.hungProcessGone = processExit()
        this.halt('Stopped: the program no longer answered.')
      },
    })
    frame.post({ type: 'theme', dark: this.dark })
    frame.post({ type: 'run', program, sources })
    this.options.listener.started()
  }

  private receive(message: FromFrame): void {
    const { listener } = this.options
    if (message.type === 'records') this.link.send(message.bytes)
    else if (message.type === 'agent') this.link.send(message.text)
    else if (message.type === 'output') {
      const { type: _type, ...output } = message
      listener.output(output)
    } else if (message.type === 'problem') {
      const { type: _type, ...problem } = message
      if (problem.kind === 'stopped') this.end()
      this.warmSoon()
      listener.problem(problem)
    } else if (message.type === 'settled') {
      this.link.handOver()
      // Not before, as it would load on the thread that the program runs on.
      this.warmSoon()
      listener.settled()
    } else if (message.type === 'pong') {
      // For a top level that never finishes.
      this.warm()
    }
  }

  private halt(message: string): void {
    this.end()
    // It may share a process with a frame that hangs.
    this.dropSpare()
    this.options.listener.problem({ kind: 'stopped', message })
  }

  private end(): void {
    this.current?.remove()
    this.current = undefined
    this.link.end()
  }

  private warmSoon(): void {
    clearTimeout(this.spareTimer)
    this.spareTimer = setTimeout(() => this.warm(), SPARE_AFTER_MILLISECONDS)
  }

  private warm(): Frame {
    if (!this.spare?.usable) {
      this.dropSpare()
      this.spare = new Frame(this.options.frames)
    }
    return this.spare
  }

  private dropSpare(): void {
    clearTimeout(this.spareTimer)
    this.spare?.remove()
    this.spare = undefined
  }
}
