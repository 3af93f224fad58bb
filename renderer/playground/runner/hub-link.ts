import { type AgentMessage, PROTOCOL_VERSION } from '../../../trace/protocol.ts'
import { PLAYGROUND_KEY } from '../../connection/feed.ts'
import { PortSocket } from '../../local/port-socket.ts'
import { PROGRAM_FILE } from '../compile/program.ts'

/** Every run has this key, so the view follows a new run as it follows a reload. */
const TARGET = { key: PLAYGROUND_KEY, name: 'Playground', runtime: 'frame', location: PROGRAM_FILE }

/** How long a new run waits for its first records, and then those for the view. */
const PATIENCE_MILLISECONDS = 200

interface LinkListener {
  message(text: string): void
  /** By the hub. */
  closed(reason: string): void
}

/**
 * Holds the socket of each run in turn, as a frame that is removed closes nothing. A run replaces the
 * last once it has records, so that no empty graph is drawn between. They wait until the view watches
 * the run, or it would get only their outcome.
 */
export class HubLink {
  private readonly connect: () => MessagePort
  private socket: PortSocket | undefined
  private listener: LinkListener | undefined
  /** When the run started that has no socket yet. */
  private startedAt: number | undefined
  private held: (string | Uint8Array)[] | undefined
  private timer: ReturnType<typeof setTimeout> | undefined

  constructor(connect: () => MessagePort) {
    this.connect = connect
  }

  begin(listener: LinkListener): void {
    this.release()
    this.listener = listener
    this.startedAt = performance.timeOrigin + performance.now()
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.handOver(), PATIENCE_MILLISECONDS)
  }

  handOver(): void {
    const { startedAt } = this
    if (startedAt === undefined) return
    this.socket?.close()
    this.startedAt = undefined
    this.held = []
    clearTimeout(this.timer)
    this.timer = setTimeout(() => this.release(), PATIENCE_MILLISECONDS)
    const socket = (this.socket = new PortSocket(this.connect()))
    const target = { ...TARGET, startedAt }
    const hello: AgentMessage = { type: 'hello', protocol: PROTOCOL_VERSION, target }
    socket.send(JSON.stringify(hello))
    // What is meant for the last run must not reach the next.
    const listener = () => (this.startedAt === undefined ? this.listener : undefined)
    socket.addEventListener('message', ({ data }) => listener()?.message(`${data}`))
    socket.addEventListener('close', ({ reason }) => listener()?.closed(reason))
  }

  send(data: string | Uint8Array): void {
    this.handOver()
    if (this.held) this.held.push(data)
    else this.socket?.send(data)
  }

  release(): void {
    for (const data of this.held ?? []) this.socket?.send(data)
    this.held = undefined
  }

  end(): void {
    this.handOver()
    this.release()
    this.listener = undefined
    this.socket?.close()
  }
}
