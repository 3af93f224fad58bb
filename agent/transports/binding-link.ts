import type { TargetInfo } from '../../trace/protocol.ts'
import type { ToDriver, ToInjected } from '../driver-contract.ts'
import { later, warn } from '../platform.ts'
import type { Transport, TransportEvents } from '../transport.ts'
import { BridgeSocket } from './bridge-socket.ts'
import { HubLink } from './hub-link.ts'

const PING_MS = 5000
/** Counted in pings, not by the clock, so that a pause in the debugger is no silence. */
const MAX_UNANSWERED = 6

interface BindingLinkOptions extends TransportEvents {
  post(message: ToDriver): void
  target(): TargetInfo
  /** The driver was killed: a binding goes on taking calls, and gives no sign of it. */
  abandoned(): void
}

/** The way to the hub through the DevTools driver. It stays silent until there is a first frame. */
export class BindingLink implements Transport {
  private readonly options: BindingLinkOptions
  private link: HubLink | undefined
  private socket: BridgeSocket | undefined
  private unanswered = 0
  private stopped = false

  constructor(options: BindingLinkOptions) {
    this.options = options
  }

  get backlog(): number {
    return this.link?.backlog ?? 0
  }

  send(frame: Uint8Array<ArrayBuffer>, restart: boolean): void {
    this.connect()
    this.link?.send(frame, restart)
  }

  connect(): void {
    if (this.link || this.stopped) return
    const { post } = this.options
    const dial = () => (this.socket = new BridgeSocket(post, true))
    this.link = new HubLink({ ...this.options, dial, refused: warn })
    this.ping()
  }

  /** Sends what waits for the connection, before the turn ends. */
  hurry(): void {
    this.socket?.connect()
  }

  receive(message: Exclude<ToInjected, { type: 'stop' | 'document' }>): void {
    this.unanswered = 0
    if (message.type !== 'pong') this.socket?.receive(message)
  }

  /** Starts a new run, with a snapshot. */
  reconnect(): void {
    this.socket?.close()
  }

  async stop(): Promise<void> {
    const { link } = this
    this.stopped = true
    // A first frame may have only just started the connection.
    await link?.stop()
    this.socket?.close()
    this.link = this.socket = undefined
  }

  private ping(): void {
    later(() => {
      if (this.stopped) return
      if (this.unanswered++ >= MAX_UNANSWERED) return this.options.abandoned()
      this.options.post({ type: 'ping' })
      this.ping()
    }, PING_MS)
  }
}
