import { addObstacle } from '../obstacles.ts'
import { CLOSE_REFUSED } from '../protocol.ts'
import { CommandRelay } from './command-relay.ts'
import type { LiveRun } from './live-run.ts'
import { parseAgentMessage } from './messages.ts'
import type { HubParts } from './parts.ts'
import { cutToBytes, later, utf8Bytes } from './platform.ts'
import { reasonOf, UserError } from './user-error.ts'

/** The websocket protocol's limit. */
const CLOSE_REASON_BYTES = 123
/** Not a refusal: the agent connects again. */
const CLOSE_TRY_AGAIN = 1008

interface AgentSocket {
  send(text: string): void
  close(code: number, reason: string): void
}

/** Turns one agent's socket into one run. Whatever goes wrong ends only this run. */
export class AgentConnection {
  /** From the hello on. */
  run: LiveRun | undefined
  private readonly socket: AgentSocket
  private readonly hub: HubParts
  private readonly attachment: string | undefined
  private readonly stopWaiting: () => void
  private ended = false

  constructor(socket: AgentSocket, hub: HubParts, attachment?: string) {
    this.attachment = attachment
    this.socket = socket
    this.hub = hub
    // A program that was too busy to say hello may try again.
    this.stopWaiting = later(
      () => this.dismiss('No hello came in time.'),
      hub.limits.helloMilliseconds,
    )
  }

  /** Text is a message, and bytes are a frame. */
  receive(data: string | Uint8Array): void {
    if (this.ended) return
    try {
      if (typeof data === 'string') this.read(data)
      else this.started().append(data)
      this.run?.checkSize(this.hub.limits)
    } catch (error) {
      this.refuse(error)
    }
  }

  /** Ends the run, and tells the agent not to come back. */
  refuse(fault: unknown): void {
    this.end(fault)
    this.socket.close(CLOSE_REFUSED, cutToBytes(`${reasonOf(fault)}.`, CLOSE_REASON_BYTES))
  }

  /** Ends the run, with the reason as its notice. The agent starts another. */
  dismiss(reason: string): void {
    this.finish(reason)
    this.socket.close(CLOSE_TRY_AGAIN, cutToBytes(reason, CLOSE_REASON_BYTES))
  }

  /** Call when the socket has closed or failed. */
  end(fault?: unknown): void {
    this.finish(fault ? `The hub disconnected this target: ${reasonOf(fault)}.` : undefined)
  }

  private finish(notice: string | undefined): void {
    if (this.ended) return
    this.ended = true
    this.stopWaiting()
    if (this.run) this.hub.runs.end(this.run, notice)
  }

  private read(text: string): void {
    const { runs, limits } = this.hub
    // The result of a restore lists each refused write, so only the socket's own limit holds for it.
    if (!this.run?.commands.restoring && utf8Bytes(text) > limits.agentTextBytes) {
      throw new UserError(`A message is larger than ${limits.agentTextBytes} bytes.`)
    }
    const message = parseAgentMessage(text)
    if (message.type === 'result') {
      const { commands, switches } = this.started()
      // First, so that a viewer has the new state of the run before the result.
      if (message.result.ok && message.result.status) switches.update(message.result.status)
      return commands.settle(message.id, message.result)
    }
    if (message.type === 'notice') {
      if (addObstacle(this.started().info, message.text)) runs.changed()
      return
    }
    if (this.run) throw new UserError('The agent said hello twice.')
    this.stopWaiting()
    const commands = new CommandRelay(
      (command) => this.socket.send(JSON.stringify(command)),
      limits,
    )
    this.run = runs.start(message.target, commands, this.attachment)
    this.run.switches.ask()
  }

  private started(): LiveRun {
    if (!this.run) throw new UserError('The first message must be a hello.')
    return this.run
  }
}
