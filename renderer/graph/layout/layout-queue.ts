import { inSlices } from '../../parts/slicer.ts'
import type { Drawing } from '../drawing.ts'
import type { Lens } from '../projection/lens.ts'
import { buffersOf, type Table } from '../projection/table.ts'

export interface Order {
  /** Left out while the graph is the same. */
  table: Table | undefined
  lens: Lens
  afresh: boolean
}

interface QueueListener {
  drawn(drawing: Drawing, lens: Lens): void
  busy(busy: boolean): void
  failed(message: string): void
}

const MAX_REST_MS = 2000

const createWorker = () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' })

/** Started with the page, so that the first picture does not wait for it. */
let early: Worker | undefined = createWorker()

/** Projects and lays out in a worker, one graph at a time; of those that wait, only the newest. */
export class LayoutQueue {
  private worker: Worker
  private readonly listener: QueueListener
  private graph: Generator<void, Table> | undefined
  private lens: Lens | undefined
  private sent: Lens | undefined
  private afresh = true
  /** When the work under way began. */
  private since: number | undefined
  private rest: ReturnType<typeof setTimeout> | undefined
  private cancel: (() => void) | undefined

  constructor(listener: QueueListener) {
    this.listener = listener
    this.worker = this.startWorker()
  }

  /** `graph` makes the table of a graph that has changed. */
  request(lens: Lens, graph?: Generator<void, Table>): void {
    this.lens = lens
    this.graph = graph ?? this.graph
    this.next()
  }

  /** For another run, whose ids mean other nodes. Work under way is thrown away. */
  forget(): void {
    if (this.since !== undefined) {
      this.stop()
      this.worker = this.startWorker()
    }
    this.graph = this.lens = this.sent = this.since = undefined
    this.afresh = true
  }

  stop(): void {
    this.cancel?.()
    clearTimeout(this.rest)
    this.rest = undefined
    this.worker.onmessage = null
    this.worker.terminate()
  }

  private startWorker(): Worker {
    const worker = early ?? createWorker()
    early = undefined
    worker.onmessage = ({ data }: MessageEvent<Drawing>) => {
      this.listener.drawn(data, this.sent!)
      this.finish(data.ids.length > 0)
    }
    worker.onerror = (event) => {
      this.listener.failed(event.message || 'its worker did not load')
      this.finish(true)
    }
    return worker
  }

  /** An empty graph earns no rest: its time was the worker's start, and the real one is waiting. */
  private finish(rests: boolean): void {
    // A graph that never stops changing gets half of the time at most. The user does not wait.
    const took = performance.now() - (this.since ?? 0)
    const wake = () => {
      this.rest = undefined
      this.next()
    }
    clearTimeout(this.rest)
    this.rest = rests ? setTimeout(wake, Math.min(took, MAX_REST_MS)) : undefined
    this.since = undefined
    this.listener.busy(false)
    this.next()
  }

  private next(): void {
    const { graph, lens } = this
    if (this.since !== undefined || !lens) return
    if (lens === this.sent && (!graph || this.rest)) return
    this.since = performance.now()
    this.graph = undefined
    this.listener.busy(true)
    if (graph) this.cancel = inSlices(graph, (table) => this.send(table))
    else this.send(undefined)
  }

  private send(table: Table | undefined): void {
    const order: Order = { table, lens: (this.sent = this.lens!), afresh: this.afresh }
    this.worker.postMessage(order, table ? buffersOf(table) : [])
    this.afresh = false
  }
}
