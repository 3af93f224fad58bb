import { Rations } from '../sandbox/limits.ts'
import type { FromFrame, ToFrame } from '../sandbox/messages.ts'
import { parseFrameMessage } from './frame-message.ts'
import { sandboxUrl } from './sandbox-files.ts'

const PING_MILLISECONDS = 1000
/** Counted and not timed, so that a pause of this page is not held against the frame. */
const MISSED_PINGS = 5
const START_MILLISECONDS = 15_000
const SLACK = 4

interface FrameListener {
  message(message: FromFrame): void
  /** The frame must be removed. */
  broke(reason: string): void
  /** So must it now, and any other that shares its process. */
  hung(): void
}

/** One sandboxed frame, for one run. It loads hidden, and passes on only what is valid and within limits. */
export class Frame {
  /** Whether it loaded. */
  readonly ready: Promise<boolean>
  private readonly element = document.createElement('iframe')
  private readonly port: MessagePort
  private readonly rations = new Rations(SLACK)
  private listener: FrameListener | undefined
  private watchdog: ReturnType<typeof setInterval> | undefined
  private missed = 0
  private settle!: (loaded: boolean) => void

  constructor(container: HTMLElement) {
    const { element } = this
    const { port1, port2 } = new MessageChannel()
    this.port = port1
    this.ready = new Promise((resolve) => {
      const timer = setTimeout(resolve, START_MILLISECONDS, false)
      this.settle = (loaded) => {
        clearTimeout(timer)
        resolve(loaded)
      }
    })
    port1.onmessage = ({ data }) => this.settle(parseFrameMessage(data)?.type === 'ready')
    element.sandbox.add('allow-scripts', 'allow-forms')
    element.title = 'Preview'
    element.style.cssText = 'display: none; width: 100%; height: 100%; border: 0'
    element.src = sandboxUrl('frame.html')
    element.onload = () => {
      // An opaque origin has no name to address.
      element.contentWindow?.postMessage(null, '*', [port2])
      element.onload = () => {
        this.remove()
        this.listener?.broke('Stopped: the program left its page.')
      }
    }
    container.append(element)
  }

  /** A frame that is moved in the document loads again, and is then removed. */
  get usable(): boolean {
    return this.element.isConnected
  }

  /** Shows the frame, and watches it from now on. Call once it is ready. */
  open(listener: FrameListener): void {
    this.listener = listener
    this.element.style.display = 'block'
    this.port.onmessage = ({ data }) => {
      const message = parseFrameMessage(data)
      if (!message) return listener.broke('Stopped: the sandbox sent a malformed message.')
      const refusal = this.rations.refusal(message, performance.now())
      if (refusal) return listener.broke(refusal)
      if (message.type === 'pong') this.missed = 0
      listener.message(message)
    }
    this.watchdog = setInterval(() => {
      if (this.missed++ < MISSED_PINGS) this.post({ type: 'ping' })
      else listener.hung()
    }, PING_MILLISECONDS)
  }

  post(message: ToFrame): void {
    this.port.postMessage(message)
  }

  remove(): void {
    this.settle(false)
    clearInterval(this.watchdog)
    this.port.onmessage = this.element.onload = null
    this.port.close()
    this.element.remove()
  }
}
