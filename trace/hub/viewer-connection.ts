import type { HubToViewerMessage } from '../protocol.ts'
import type { Answer, Answers, Request, RequestType } from '../replay/requests.ts'
import type { LiveRun } from './live-run.ts'
import { parseRequest, parseViewerMessage, type ViewerEnvelope } from './messages.ts'
import type { HubParts } from './parts.ts'
import { newAborter } from './platform.ts'
import { reasonOf, UserError } from './user-error.ts'

interface ViewerSocket {
  /** Calls `sent` once the data no longer waits on this side. */
  send(data: string | Uint8Array, sent: () => void): void
  pause?(): void
  resume?(): void
}

interface Source {
  listeners: Set<() => void>
}

/** `signal` aborts when the viewer has gone. Rejects with a `UserError`. */
type Answerer = (request: Request, signal: AbortSignal) => Promise<Answers[RequestType]>

/**
 * One viewer's socket. A viewer that falls behind is sent no frames or lists until it has caught
 * up, and then gets the present in their place, so it costs bounded memory and delays nobody.
 */
export class ViewerConnection {
  private readonly socket: ViewerSocket
  private readonly hub: HubParts
  private readonly answerer: Answerer
  private readonly closed = newAborter()
  /** A new object for each `watch`, so that a slow read can tell that it was overtaken. */
  private watched: { run: string; announced: boolean } | undefined
  private following: LiveRun | undefined
  /** Bytes that the socket has not passed on yet. */
  private backlog = 0
  /** The last keyframe or answer may be larger than the limit, and must not count as falling behind. */
  private allowance = 0
  private stalled = false
  /** The lists that changed while it was stalled. */
  private readonly owed = new Set<() => void>()
  private owesKeyframe = false

  constructor(socket: ViewerSocket, hub: HubParts, answerer: Answerer) {
    this.socket = socket
    this.hub = hub
    this.answerer = answerer
  }

  /** Call after any `report`: a viewer draws its first picture when the runs come. */
  start(): void {
    const { runs, library } = this.hub
    this.listen(runs, () => {
      // An ended run's graph must not be kept alive from here.
      if (this.following?.info.state === 'ended') this.unfollow()
    })
    this.listen(
      library,
      this.sender(() => ({ type: 'library-changed' })),
    )
    this.report(runs, () => ({ type: 'runs', runs: runs.infos() }))
  }

  /** Sends a message now, and whenever its source has changed. */
  report(source: Source, message: () => HubToViewerMessage): void {
    const send = this.sender(message)
    this.listen(source, send)
    send()
  }

  receive(text: string): void {
    try {
      this.obey(parseViewerMessage(text))
    } catch (error) {
      this.sendError(error)
    }
  }

  /** Call when the socket has closed. */
  end(): void {
    this.hub.runs.watched.delete(this)
    this.closed.abort()
    this.watched = undefined
    this.unfollow()
  }

  private sender(message: () => HubToViewerMessage): () => void {
    const send = () => {
      if (this.stalled) this.owed.add(send)
      else this.sendJson(message())
    }
    return send
  }

  private listen({ listeners }: Source, listener: () => void): void {
    listeners.add(listener)
    this.closed.signal.addEventListener('abort', () => listeners.delete(listener))
  }

  private obey(message: ViewerEnvelope): void {
    if (message.type === 'request') return void this.answer(message.id, message.request)
    const run = this.hub.runs.get(message.run)
    if (message.type === 'command') {
      const { id, command } = message
      if (!run?.live) {
        const error = 'The target is not connected.'
        return this.sendJson({ type: 'result', id, result: { ok: false, error } })
      }
      run.live.commands.ask(command, (result) => this.sendJson({ type: 'result', id, result }))
    } else {
      this.unfollow()
      this.watched = { run: message.run, announced: false }
      this.hub.runs.watched.set(this, message.run)
      this.sync()
    }
  }

  private async answer(id: number, request: unknown): Promise<void> {
    let answer: Answer
    try {
      const value = await this.answerer(parseRequest(request), this.closed.signal)
      answer = { ok: true, value }
    } catch (error) {
      answer = { ok: false, error: `${reasonOf(error)}.` }
    }
    const text = JSON.stringify({ type: 'answer', id, answer } satisfies HubToViewerMessage)
    this.allowance = Math.max(this.allowance, text.length)
    this.send(text)
  }

  /** Sends the watched run as it is now, and follows it from there if it is live. */
  private sync(): void {
    const { watched } = this
    this.owesKeyframe = this.stalled
    if (!watched || this.stalled) return
    const run = this.hub.runs.get(watched.run)
    if (!run) return this.sendError(new UserError('The hub does not have this run.'))
    const sendKeyframe = (frames: Uint8Array[]) => {
      if (this.watched !== watched) return
      if (!watched.announced) this.sendJson({ type: 'watching', run: watched.run })
      watched.announced = true
      this.allowance = frames.reduce((bytes, frame) => bytes + frame.length, 0)
      for (const frame of frames) this.send(frame)
    }
    if (run.live) {
      sendKeyframe(run.live.keyframe())
      this.following = run.live
      run.live.followers.add(this.forward)
    } else {
      const frames = run.lastKeyframe
        ? Promise.resolve(run.lastKeyframe)
        : this.hub.read('lastKeyframe', watched.run, undefined, this.closed.signal)
      frames.then(sendKeyframe, (error) => this.sendError(error))
    }
  }

  private readonly forward = (frame: Uint8Array): void => {
    if (!this.stalled) return this.send(frame)
    this.unfollow()
    this.owesKeyframe = true
  }

  private unfollow(): void {
    this.following?.followers.delete(this.forward)
    this.following = undefined
  }

  private sendError(error: unknown): void {
    this.sendJson({ type: 'error', message: `${reasonOf(error)}.` })
  }

  private sendJson(message: HubToViewerMessage): void {
    this.send(JSON.stringify(message))
  }

  private send(data: string | Uint8Array): void {
    if (this.closed.signal.aborted) return
    const { length } = data
    this.backlog += length
    this.socket.send(data, () => {
      this.backlog -= length
      if (this.backlog === 0) this.caughtUp()
    })
    if (this.backlog <= this.hub.limits.viewerBacklogBytes + this.allowance) return
    this.stalled = true
    // Its requests wait too, or their answers would pile up.
    this.socket.pause?.()
  }

  private caughtUp(): void {
    this.allowance = 0
    if (!this.stalled) return
    this.stalled = false
    this.socket.resume?.()
    const owed = [...this.owed]
    this.owed.clear()
    for (const send of owed) send()
    if (this.owesKeyframe) this.sync()
  }
}
