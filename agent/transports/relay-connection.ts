import { CLOSE_REFUSED } from '../../trace/protocol.ts'
import { CLOSE_LOST, type ToPage } from './bridge-protocol.ts'
import type { HubSocket, OpenSocket } from './hub-link.ts'

const MIB = 1024 * 1024
/** The pace of acknowledgements is the rate that a page may keep up: 80 MiB a second. */
const ACK_MS = 50
const ACK_COST = 4 * MIB
/** Above this in the hub's socket, nothing is acknowledged. */
const SOCKET_BACKLOG = 4 * MIB
const REDIAL_MS = 500
const CLOSING_MS = 5000

interface ConnectionOptions {
  id: number
  /** Waits for a hub, where another would give up. */
  eager: boolean
  openSocket: OpenSocket
  post(message: ToPage): void
  fromHub(text: string): void
  ended(): void
}

/** The host's end of one connection: a socket to the hub, and what waits for it. */
export class RelayConnection {
  readonly id: number
  /** The cost of what the page has sent and has had no acknowledgement for. */
  owed = 0
  private readonly options: ConnectionOptions
  private socket: HubSocket | undefined
  private queue: (string | Uint8Array<ArrayBuffer>)[] = []
  private ackTimer: ReturnType<typeof setTimeout> | undefined
  private redialTimer: ReturnType<typeof setTimeout> | undefined
  private closing = false
  private attempt: Promise<void>

  constructor(options: ConnectionOptions) {
    this.id = options.id
    this.options = options
    this.attempt = this.dial()
  }

  send(data: string | Uint8Array<ArrayBuffer>): void {
    if (this.socket) this.socket.send(data)
    else this.queue.push(data)
  }

  charge(cost: number): void {
    this.owed += cost
    this.acknowledgeLater()
  }

  /** Resolves when the hub has all that was sent, or has had its time. */
  close(): Promise<void> {
    this.closing = true
    clearTimeout(this.ackTimer)
    clearTimeout(this.redialTimer)
    this.socket?.close()
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, CLOSING_MS)
      void this.attempt.then(() => {
        clearTimeout(timer)
        resolve()
      })
    })
  }

  /** Resolves when this attempt's socket has closed. */
  private async dial(): Promise<void> {
    const socket = await (async () => this.options.openSocket())().catch(() => undefined)
    const { code, reason } = socket ? await this.serve(socket) : { code: CLOSE_LOST, reason: '' }
    if (this.closing) return
    if (this.options.eager && !this.socket && code !== CLOSE_REFUSED) {
      this.redialTimer = setTimeout(() => (this.attempt = this.dial()), REDIAL_MS)
      return
    }
    this.closing = true
    clearTimeout(this.ackTimer)
    this.options.post({ type: 'closed', id: this.id, code, reason })
    this.options.ended()
  }

  private serve(socket: HubSocket): Promise<{ code: number; reason: string }> {
    socket.addEventListener('open', () => {
      this.socket = socket
      for (const data of this.queue.splice(0)) socket.send(data)
      if (this.closing) return socket.close()
      if (!this.options.eager) this.options.post({ type: 'opened', id: this.id })
      this.acknowledgeLater()
    })
    socket.addEventListener('message', ({ data }) => {
      if (!this.closing) this.options.fromHub(String(data))
    })
    // A close event follows; `ws` throws if nobody listens for the error.
    socket.addEventListener('error', () => {})
    return new Promise((resolve) => socket.addEventListener('close', resolve))
  }

  private acknowledgeLater(): void {
    const { socket } = this
    if (!socket || this.closing || this.owed === 0) return
    this.ackTimer ??= setTimeout(() => {
      this.ackTimer = undefined
      if (socket.bufferedAmount <= SOCKET_BACKLOG) {
        const cost = Math.min(this.owed, ACK_COST)
        this.owed -= cost
        this.options.post({ type: 'ack', id: this.id, cost })
      }
      this.acknowledgeLater()
    }, ACK_MS)
  }
}
