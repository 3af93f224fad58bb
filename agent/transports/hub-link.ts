import {
  type AgentMessage,
  CLOSE_REFUSED,
  type Command,
  type CommandResult,
  type HubToAgentMessage,
  PROTOCOL_VERSION,
  type TargetInfo,
} from '../../trace/protocol.ts'
import { later } from '../platform.ts'
import type { Transport } from '../transport.ts'

const FIRST_RETRY_MS = 250
const LAST_RETRY_MS = 2000

/** The part of `WebSocket` that browsers and `ws` share. */
export interface Socket {
  readonly bufferedAmount: number
  send(data: string | Uint8Array<ArrayBuffer>): void
  addEventListener(type: 'open' | 'error', listener: () => void): void
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void
  addEventListener(type: 'close', listener: (event: { code: number; reason: string }) => void): void
}

/** A socket that this end can close: a `WebSocket` of either kind, or a `BridgeSocket`. */
export interface HubSocket extends Socket {
  close(): void
}

/** A socket that has not yet opened, or `undefined` while there is no hub. */
export type OpenSocket = () => HubSocket | undefined | Promise<HubSocket | undefined>

interface HubLinkOptions {
  /** `undefined` while there is no hub. */
  dial(): Socket | Promise<Socket | undefined>
  target(): TargetInfo
  lost(): void
  refused(reason: string): void
  command(command: Command): CommandResult | Promise<CommandResult>
}

/** A websocket to the hub that waits for one to start, and reconnects when it goes. */
export class HubLink implements Transport {
  private readonly options: HubLinkOptions
  private socket: Socket | undefined
  private queue: Uint8Array<ArrayBuffer>[] = []
  private queuedBytes = 0
  /** Each connection is a recording of its own, so after a loss only a restart can open one. */
  private awaitingRestart = false
  /** Refused by the hub, or stopped. */
  private ended = false
  private retryMs = FIRST_RETRY_MS
  private attempt: Promise<void>
  /** The next attempt, while it waits for its time. */
  private next: (() => void) | undefined
  private hurried = false

  constructor(options: HubLinkOptions) {
    this.options = options
    this.attempt = this.connect()
  }

  get backlog(): number {
    return this.queuedBytes + (this.socket?.bufferedAmount ?? 0)
  }

  send(frame: Uint8Array<ArrayBuffer>, restart: boolean): void {
    if (restart) this.awaitingRestart = false
    if (this.awaitingRestart || this.ended) return
    if (this.socket) return this.socket.send(frame)
    this.queue.push(frame)
    this.queuedBytes += frame.length
  }

  /** Resolves once the socket has been given all that waits, or at once if there is no hub. */
  async handOver(): Promise<void> {
    // A hub may have started since the last attempt. Only once, as one that hangs takes its time.
    if (this.next && !this.hurried) {
      this.hurried = true
      this.next()
    }
    await this.attempt
  }

  /** Lets an attempt in progress send what waits, and makes no other. */
  async stop(): Promise<void> {
    await this.attempt
    this.ended = true
    this.queue = []
  }

  /** Resolves when the attempt has succeeded or failed. */
  private async connect(): Promise<void> {
    const dialled = this.options.dial()
    // One that is there already is listened to at once, so that it can open in this turn.
    const socket = 'then' in dialled ? await dialled.catch(() => undefined) : dialled
    if (!socket) return this.retry()
    await new Promise<void>((resolve) => {
      socket.addEventListener('open', () => {
        this.opened(socket)
        resolve()
      })
      socket.addEventListener('message', ({ data }) => void this.answer(socket, data))
      // A close event follows; `ws` throws if nobody listens for the error.
      socket.addEventListener('error', () => {})
      socket.addEventListener('close', ({ code, reason }) => {
        this.closed(code, reason)
        resolve()
      })
    })
  }

  private opened(socket: Socket): void {
    this.socket = socket
    say(socket, { type: 'hello', protocol: PROTOCOL_VERSION, target: this.options.target() })
    for (const frame of this.queue) socket.send(frame)
    this.queue = []
    this.queuedBytes = 0
  }

  private closed(code: number, reason: string): void {
    const wasOpen = this.socket !== undefined
    this.socket = undefined
    if (this.ended) return
    if (code === CLOSE_REFUSED) {
      this.ended = true
      return this.options.refused(reason)
    }
    if (wasOpen) {
      this.awaitingRestart = true
      this.retryMs = FIRST_RETRY_MS
      this.options.lost()
    }
    this.retry()
  }

  private retry(): void {
    const next = (): void => {
      if (this.next !== next || this.ended) return
      this.next = undefined
      this.attempt = this.connect()
    }
    this.next = next
    later(next, this.retryMs)
    this.retryMs = Math.min(this.retryMs * 2, LAST_RETRY_MS)
  }

  private async answer(socket: Socket, data: unknown): Promise<void> {
    try {
      const message = JSON.parse(String(data)) as HubToAgentMessage
      if (message.type !== 'command') return
      say(socket, {
        type: 'result',
        id: message.id,
        result: await this.options.command(message.command),
      })
    } catch {
      // Must not become the app's unhandled rejection. The hub times the command out.
    }
  }
}

function say(socket: Socket, message: AgentMessage): void {
  socket.send(JSON.stringify(message))
}
