import type { RunInfo, ViewerMessage } from '../../trace/protocol.ts'
import { type Feature, type Feed, type FeedListener, NO_HUB, type Transfer } from './feed.ts'

interface FeedInPage extends Feed {
  serveAgent(port: MessagePort): void
}

/** A hub's runs, and beside them the playground's, whose hub is loaded for its first agent. */
export class MergedFeed implements Feed {
  readonly features: ReadonlySet<Feature>
  private readonly hub: Feed
  private readonly load: () => Promise<FeedInPage>
  private loading: Promise<FeedInPage> | undefined
  private inPage: FeedInPage | undefined
  private readonly runs = new Map<Feed, RunInfo[]>()
  /** The other goes on sending the run that was last asked of it. */
  private watched: Feed
  private hubIsOpen = false
  private listener: FeedListener | undefined

  constructor(hub: Feed, load: () => Promise<FeedInPage>) {
    this.hub = this.watched = hub
    this.load = load
    this.features = new Set<Feature>([...hub.features, 'playground'])
    this.runs.set(hub, [])
  }

  start(listener: FeedListener): void {
    this.listener = listener
    this.listenTo(this.hub, (status) => {
      this.hubIsOpen = status === 'open'
      listener.status(status)
    })
  }

  connectAgent(): MessagePort {
    const { port1, port2 } = new MessageChannel()
    this.loading ??= this.load().then((feed) => {
      this.listenTo((this.inPage = feed), () => {})
      return feed
    })
    this.loading.then(
      (feed) => feed.serveAgent(port2),
      () => {
        this.loading = undefined
        const message = 'The playground could not be loaded. Is the hub still running?'
        this.listener?.message({ type: 'error', message })
      },
    )
    return port1
  }

  send(message: ViewerMessage): void {
    const about = message.type === 'request' ? message.request : message
    const feed = this.feedOf('run' in about ? about.run : undefined)
    if (message.type === 'watch') this.watched = feed
    if (feed !== this.hub || this.hubIsOpen) return feed.send(message)
    // The playground's views go on asking while the hub is lost, and must not wait for ever.
    if (message.type !== 'request') return
    this.listener?.message({ type: 'answer', id: message.id, answer: { ok: false, error: NO_HUB } })
  }

  upload(file: File): Promise<Transfer<string>> {
    return this.hub.upload(file)
  }

  download(run: string): Promise<Transfer<Blob>> {
    return this.feedOf(run).download(run)
  }

  private feedOf(run: string | undefined): Feed {
    const { inPage } = this
    return inPage && this.runs.get(inPage)?.some(({ id }) => id === run) ? inPage : this.hub
  }

  private listenTo(feed: Feed, status: FeedListener['status']): void {
    feed.start({
      status,
      frame: (frame) => {
        if (feed === this.watched) this.listener?.frame(frame)
      },
      message: (message) => {
        if (message.type === 'watching' && feed !== this.watched) return
        if (message.type === 'library-changed' && feed !== this.hub) return
        if (message.type !== 'runs') return this.listener?.message(message)
        this.runs.set(feed, message.runs)
        this.listener?.message({ type: 'runs', runs: [...this.runs.values()].flat() })
      },
    })
  }
}
