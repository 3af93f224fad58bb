import type {
  Attachment,
  CommandResult,
  HubToViewerMessage,
  Pairings,
  RunInfo,
  ViewerCommand,
} from '../../trace/protocol.ts'
import type {
  Answer,
  Answers,
  Request,
  Requests,
  RequestType,
} from '../../trace/replay/requests.ts'
import type { VisibleGraph } from '../../trace/visible-graph.ts'
import {
  type Feature,
  type Feed,
  type FeedStatus,
  NO_HUB,
  PLAYGROUND_KEY,
} from '../connection/feed.ts'
import { counted } from '../look/value-text.ts'
import { Replies } from './replies.ts'
import { type Choice, RunChooser } from './run-chooser.ts'
import { RunView } from './run-view.ts'
import { Selection } from './selection.ts'
import { groupTargets, type Target } from './targets.ts'

/** What an explanation lights up in the graph. */
export interface Spotlight {
  /** Node ids, root cause first. */
  chain: number[]
  /** Where a change stopped. */
  stop: number | undefined
}

/** All that the views show. Plain data: a busy target changes it far more often than it is drawn. */
export class Session {
  targets: Target[] = []
  run: RunInfo | undefined
  view = this.newView()
  readonly selection = new Selection()
  internals = false
  spotlight: Spotlight = { chain: [], stop: undefined }
  /** The nodes that the search finds; `undefined` while nothing is sought. */
  matches: ReadonlySet<number> | undefined
  /** The hub's last complaint, or why what the user last asked for failed. */
  error: string | undefined
  /** The name of a file on its way to the hub. */
  uploading: string | undefined
  /** Grows when the library of recordings changes. */
  libraryRevision = 0
  /** `undefined` unless the hub is connected, and lets this viewer pair a browser. */
  pairings: Pairings | undefined
  /** Likewise, for attaching to one. */
  attachments: Attachment[] | undefined
  onChange: (() => void) | undefined
  /** Called as soon as the hub sends the run on screen. */
  onWatching: (() => void) | undefined
  /** Is told what to pass to the next session of this window. The playground's runs do not last. */
  onChoice: ((choice: Choice) => void) | undefined

  private readonly feed: Feed
  private feedStatus: FeedStatus = 'connecting'
  private readonly chooser: RunChooser
  private requested: string | undefined
  /** The run that arriving frames belong to, which lags behind `requested`. */
  private streaming: string | undefined
  private readonly results = new Replies<CommandResult>()
  private readonly answers = new Replies<Answer>()

  constructor(feed: Feed, choice: Choice = {}) {
    this.feed = feed
    this.chooser = new RunChooser(choice)
    feed.start({
      status: (status) => this.change(() => this.setStatus(status)),
      message: (message) => this.change(() => this.receive(message)),
      frame: (frame) => this.change(() => this.fold(frame)),
    })
  }

  /** The playground's hub is in this page, so its run stays open when the other hub is lost. */
  get status(): FeedStatus {
    return this.feedStatus === 'lost' && this.inPlayground ? 'open' : this.feedStatus
  }

  /** The playground's newest run, which may not be the one on screen. */
  get playgroundRun(): RunInfo | undefined {
    return this.targets.find(({ key }) => key === PLAYGROUND_KEY)?.current
  }

  /** Whether the run on screen is one of the playground's. */
  get inPlayground(): boolean {
    return this.run?.target.key === PLAYGROUND_KEY
  }

  /** What the hub can do. The views hide the rest. */
  get features(): ReadonlySet<Feature> {
    return this.feed.features
  }

  get visible(): VisibleGraph {
    return this.view.visible(this.internals)
  }

  /** Work that keeps the views waiting. */
  get progress(): { label: string } | undefined {
    if (this.uploading) return { label: `Opening ${this.uploading}` }
    if (!this.run || this.status !== 'open') return undefined
    const { view } = this
    if (view.isReading(this.internals)) {
      const { size } = view.present.nodes
      return { label: size ? `Reading the graph: ${counted(size, 'node')}` : 'Reading the graph' }
    }
    return view.replay.slow ? { label: 'Moving the cursor' } : undefined
  }

  /** Whether the target can answer a command. */
  get live(): boolean {
    return this.status === 'open' && this.run?.state === 'live'
  }

  /** The id of the run, if it can be replayed and queried. */
  get replayable(): string | undefined {
    return this.view.present.seq && !this.run?.noReplay ? this.run?.id : undefined
  }

  showRun(id: string): void {
    this.change(() => {
      this.chooser.awaitRun(id)
      this.watchChosen()
    })
  }

  /** Shows the playground's newest run, as soon as there is one, and follows it from then on. */
  showPlayground(): void {
    this.change(() => {
      this.chooser.awaitPlayground()
      this.watchChosen()
    })
  }

  /** A port for the agent of one run of the playground. Needs the feature `playground`. */
  connectAgent(): MessagePort {
    if (!this.feed.connectAgent) throw new Error('This page has no playground.')
    return this.feed.connectAgent()
  }

  select(id: number | undefined): void {
    this.change(() => this.selection.pick(id ? this.view.graph.nodes.get(id) : undefined))
  }

  /** Moves the cursor, and then selects a node, which may exist only at that moment. */
  async goTo(seq: number, node?: number): Promise<void> {
    const { view } = this
    await view.replay.seek(seq)
    if (node && view === this.view && view.graph.nodes.has(node)) this.select(node)
  }

  light(part: Partial<Spotlight>): void {
    this.change(() => (this.spotlight = { ...this.spotlight, ...part }))
  }

  showMatches(matches: ReadonlySet<number> | undefined): void {
    this.change(() => (this.matches = matches))
  }

  complain(error: string | undefined): void {
    this.change(() => (this.error = error))
  }

  showInternals(internals: boolean): void {
    this.change(() => (this.internals = internals))
  }

  command(command: ViewerCommand): Promise<CommandResult> {
    if (!this.run || !this.live) return Promise.resolve({ ok: false, error: NOT_CONNECTED })
    const run = this.run.id
    return this.results.ask((id) => this.feed.send({ type: 'command', id, run, command }))
  }

  request<Type extends RequestType>(type: Type, fields: Requests[Type]): Promise<Answer<Type>> {
    if (this.status !== 'open') return Promise.resolve({ ok: false, error: NO_HUB })
    // TypeScript cannot follow `Type` into the unions of requests and answers.
    const request = { type, ...fields } as Request
    const answer = this.answers.ask((id) => this.feed.send({ type: 'request', id, request }))
    return answer as Promise<Answer<Type>>
  }

  /** A request that the user made: a failure goes to the banner. */
  async act<Type extends RequestType>(
    type: Type,
    fields: Requests[Type],
  ): Promise<Answers[Type] | undefined> {
    const answer = await this.request(type, fields)
    this.complain(answer.ok ? undefined : answer.error)
    return answer.ok ? answer.value : undefined
  }

  /** Returns the id of the file's run, unless the banner says why it did not open. */
  async upload(file: File): Promise<string | undefined> {
    this.change(() => (this.uploading = file.name))
    const reply = await this.feed.upload(file)
    this.uploading = undefined
    this.complain(reply.ok ? undefined : `${file.name} could not be opened. ${reply.error}`)
    return reply.ok ? reply.value : undefined
  }

  async download(run: string): Promise<Blob | undefined> {
    const reply = await this.feed.download(run)
    this.complain(reply.ok ? undefined : `The copy could not be made. ${reply.error}`)
    return reply.ok ? reply.value : undefined
  }

  private newView(): RunView {
    const run = this.run?.id ?? ''
    return new RunView({
      query: async (type, query) => {
        const answer = await this.request(type, { ...query, run } as Requests[typeof type])
        if (!answer.ok) throw new Error(answer.error)
        return answer.value
      },
      live: () => this.live,
      changed: () => this.change(() => this.selection.update(this.view.graph)),
    })
  }

  private change(apply: () => void): void {
    apply()
    this.onChange?.()
  }

  private setStatus(status: FeedStatus): void {
    if (status === this.feedStatus) return
    this.feedStatus = status
    if (status === 'open') return
    this.pairings = this.attachments = undefined
    if (!this.inPlayground) this.requested = this.streaming = undefined
    this.results.settleAll({ ok: false, error: NOT_CONNECTED })
    this.answers.settleAll({ ok: false, error: NO_HUB })
  }

  private receive(message: HubToViewerMessage): void {
    switch (message.type) {
      case 'runs':
        this.targets = groupTargets(message.runs)
        return this.watchChosen()
      case 'watching':
        this.streaming = message.run
        return this.onWatching?.()
      case 'result':
        return this.results.settle(message.id, message.result)
      case 'answer':
        return this.answers.settle(message.id, message.answer)
      case 'library-changed':
        this.libraryRevision++
        return
      case 'pairings':
        this.pairings = message.pairings
        return
      case 'attachments':
        this.attachments = message.attachments
        return
      case 'error':
        this.error = message.message
    }
  }

  private fold(frame: Uint8Array): void {
    if (!this.run || this.streaming !== this.run.id) return
    const opening = !this.view.loaded
    this.view.fold(frame, performance.now())
    if (opening && this.run.state !== 'live' && this.replayable) this.view.replay.pause()
    this.selection.update(this.view.graph)
  }

  private watchChosen(): void {
    const run = this.chooser.choose(this.targets)
    const before = this.run
    this.run = run
    if (run && !this.inPlayground) this.onChoice?.(this.chooser.choice)
    if (run?.id !== before?.id) {
      const left = this.view
      if (run && before && run.target.key !== before.target.key) this.selection.set(undefined)
      else this.selection.carryOver()
      this.view = this.newView()
      // Ends its playback.
      left.replay.toPresent()
      this.error = this.streaming = this.requested = undefined
    }
    if (!run || run.id === this.requested || this.status !== 'open') return
    this.requested = run.id
    this.feed.send({ type: 'watch', run: run.id })
  }
}

const NOT_CONNECTED = 'The target is not connected.'
