import { Graph } from '../../trace/graph.ts'
import type { TraceRecord } from '../../trace/records.ts'
import type { Reel } from '../../trace/replay/reel.ts'
import { TraceError } from '../../trace/trace-error.ts'
import type { VisibleGraph } from '../../trace/visible-graph.ts'
import { FRAME_BYTES } from '../../trace/wire/codes.ts'
import { decodeFrame, isKeyframe } from '../../trace/wire/decode-frame.ts'
import { Replay, type ReplayHost } from '../replay/replay.ts'
import { MAX_STAGED_NODES, type Stage, stageOf } from '../replay/stage.ts'
import { Activity, RECORDS_PER_NODE } from './activity.ts'
import { PacedVisible } from './paced-visible.ts'

/** One run: what has been folded of it, and the moment that the views show. */
export class RunView {
  /** The fold of all that has come. It goes on while the views are in the past. */
  readonly present = new Graph()
  readonly replay: Replay
  /** Whether any frame has come, which tells an empty graph from one still on its way. */
  loaded = false
  /** Why a frame could not be read. */
  damage: string | undefined
  private readonly arrivals = new Activity()
  private latest: TraceRecord | undefined
  /** The last frame was full, so more was on its way. */
  private midway = false
  private readonly host: ReplayHost
  private readonly paced: PacedVisible
  private staged?: { reel: Reel; internals: boolean; stage: Stage }

  constructor(host: ReplayHost) {
    this.host = host
    this.replay = new Replay(this.present, host)
    this.paced = new PacedVisible(() => host.changed())
  }

  /** At the moment shown, like all below. */
  get graph(): Graph {
    return this.replay.cursor?.graph ?? this.present
  }

  get activity(): Activity {
    return this.replay.cursor ? this.replay.activity : this.arrivals
  }

  /** `undefined` at a present that was reached by a keyframe. */
  get record(): TraceRecord | undefined {
    return this.replay.cursor ? this.replay.cursor.record : this.latest
  }

  fold(frame: Uint8Array, now: number): void {
    this.loaded = true
    this.midway = frame.length >= FRAME_BYTES
    try {
      // A keyframe restates the past: nothing in it just happened.
      const live = !isKeyframe(frame)
      const records = decodeFrame(frame)
      for (const record of records) {
        this.present.apply(record)
        if (live) this.arrivals.add(record, now)
      }
      this.latest = live ? records.at(-1) : undefined
    } catch (error) {
      if (!(error instanceof TraceError)) throw error
      this.damage = error.message
    }
  }

  /** Newest first. */
  recent(node: number): TraceRecord[] {
    const { cursor } = this.replay
    if (!cursor) return this.arrivals.recent(node)
    const found: TraceRecord[] = []
    for (let at = cursor.applied - 1; at >= 0 && found.length < RECORDS_PER_NODE; at--) {
      const record = cursor.reel.records[at]!
      if (record.node === node) found.push(record)
    }
    return found
  }

  /** The same object until nodes, names or edges change; in a large graph, until a little later. */
  visible(internals: boolean): VisibleGraph {
    return this.paced.of(this.graph, internals, this.midway && !this.replay.cursor)
  }

  /** Whether nodes have come that no view has been given yet, and it has none. */
  isReading(internals: boolean): boolean {
    return !this.loaded || (this.visible(internals).nodes.length === 0 && this.paced.lagging)
  }

  /** What to lay out: in replay also what is there a little earlier or later. */
  cast(internals: boolean): VisibleGraph {
    if (!this.replay.cursor || this.graph.nodes.size > MAX_STAGED_NODES) {
      return this.visible(internals)
    }
    const { reel, applied } = this.replay.cursor
    const { staged } = this
    // A finished run opens at its end, where room for nodes that have gone would be only gaps.
    if (!staged && !this.host.live() && this.graph.seq >= this.present.seq)
      return this.visible(internals)
    if (staged?.reel === reel && staged.internals === internals) {
      if (staged.stage.start < applied && applied <= staged.stage.end) return staged.stage.cast
    }
    this.staged = { reel, internals, stage: stageOf(reel, applied, internals) }
    return this.staged.stage.cast
  }
}
