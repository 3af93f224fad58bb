import type { LibraryInfo } from '../trace/records.ts'
import type { Preview } from '../trace/preview.ts'
import { Flag, flagsAfterDispose } from '../trace/vocabulary.ts'
import type { FrameSink } from '../trace/wire/frame-buffer.ts'
import { FrameWriter } from '../trace/wire/frame-writer.ts'
import { Breakpoints } from './breakpoints.ts'
import { HOLDS_SIGNALS, Leftovers } from './leftovers.ts'
import { Origins } from './origins.ts'
import { afterThisTurn, later, now } from './platform.ts'
import { previewOf } from './redaction/secret-nodes.ts'
import { setSite } from './sites.ts'
import type { TrackedNode } from './tracked-node.ts'

const FLUSH_DELAY_MS = 10
const COLLECT_DELAY_MS = 5
const LISTS_OWNED = ['scope', 'store', ...HOLDS_SIGNALS]

/** What all adapters of one target share: the writer, the nodes, and what is running. */
export class Stream {
  declare readonly writer: FrameWriter
  readonly nodes = new Map<number, TrackedNode>()
  readonly libraries = new Map<string, LibraryInfo>()
  /** The record that causes whatever happens now; 0 outside any run. */
  cause = 0
  /** The node that owns what is created now, or 0. */
  runningId = 0
  declare readonly origins: Origins
  /** Whether each run reads the clock as it starts and ends. */
  profiling = false
  keptNodes = 0
  /** Counts the turns in which something was reported. */
  turn = 0
  /** The event of the inspector's latest edit or restore. */
  inspectorEvent = -1
  readonly breakpoints = new Breakpoints(this)
  readonly leftovers = new Leftovers(this)
  /** The nodes whose values have changed in place during this turn. */
  readonly outdated: TrackedNode[] = []
  /** Called after each turn in which something was reported. */
  onTurnEnd: (() => void) | undefined

  /** Pairs of `cause` and `runningId`. Numbers are stored with no work for the garbage collector. */
  private readonly outer: number[] = []
  private depth = 0
  private inTurn = false
  private flushDue = false
  private readonly ownersInWaiting = new Set<TrackedNode>()
  private readonly kept: object[] = []
  private readonly collected: TrackedNode[] = []
  // Reported from a timer, which a program that has finished never runs. Its graph thus stays as
  // it ended, whether or not the collector ran on the way out.
  private readonly collector = new FinalizationRegistry((node: TrackedNode) => {
    if (this.collected.push(node) === 1) later(() => this.collect(), COLLECT_DELAY_MS)
  })

  constructor(sink: FrameSink) {
    this.writer = new FrameWriter(sink)
    this.origins = new Origins(this)
  }

  /** Call before writing records. Reads the clock for the first record of a turn. */
  wake(): void {
    if (this.inTurn === false) this.startTurn()
  }

  /** Call before a record that may start a cascade. */
  startCascade(): void {
    if (this.cause === 0) this.writer.clock(now())
  }

  get running(): TrackedNode | undefined {
    return this.runningId === 0 ? undefined : this.nodes.get(this.runningId)
  }

  push(cause: number, runningId: number): void {
    const { depth, outer } = this
    outer[depth] = this.cause
    outer[depth + 1] = this.runningId
    this.depth = depth + 2
    this.cause = cause
    this.runningId = runningId
  }

  pop(): void {
    const depth = this.depth - 2
    if (depth < 0) return
    this.depth = depth
    this.cause = this.outer[depth]!
    this.runningId = this.outer[depth + 1]!
  }

  /** Pops to the node's innermost run, past anything that a throw left open. False if it has none. */
  unwindTo(node: TrackedNode): boolean {
    let isOpen = this.runningId === node.id
    for (let at = this.depth - 1; at > 0 && !isOpen; at -= 2) isOpen = this.outer[at] === node.id
    while (isOpen && (this.runningId !== node.id || this.cause > node.lastRun)) this.abandon()
    return isOpen
  }

  track(node: TrackedNode, target: object, owner: TrackedNode | null | undefined): void {
    this.nodes.set(node.id, node)
    if (this.kept.length < this.keptNodes) this.kept.push(target)
    else this.collector.register(target, node)
    if (owner) addToOwner(node, owner)
  }

  /** No record changes an owner alone, so the node is restated. */
  move(node: TrackedNode, owner: TrackedNode | undefined): void {
    this.nodes.get(node.owner)?.owned?.delete(node)
    node.owner = owner?.id ?? 0
    if (owner) addToOwner(node, owner)
    this.writeNode(node)
  }

  retire(node: TrackedNode): number {
    if (!node.disposedAt) {
      node.disposedAt = this.writer.dispose(node.id, this.cause)
      node.flags = flagsAfterDispose(node.flags)
      node.retired = true
    }
    return node.disposedAt
  }

  declare(info: LibraryInfo): void {
    this.wake()
    this.libraries.set(info.library, info)
    this.writer.library(info)
  }

  /** Restates every node and edge, for a reader that has missed records. */
  writeSnapshot(gaps: number, dropped: number): void {
    this.writer.snapshot(gaps, dropped)
    for (const info of this.libraries.values()) this.writer.library(info)
    for (const node of this.nodes.values()) this.writeNode(node)
    for (const node of this.nodes.values()) if (!node.disposedAt) this.writeSources(node)
  }

  writeNode(node: TrackedNode): void {
    const held = node.peek()
    const value: Preview | undefined = held && previewOf(node, held.value)
    this.writer.node(node.id, { ...node, value })
    this.writer.standing(node.id, node)
  }

  writeSources(node: TrackedNode): void {
    for (const source of node.sources) this.writer.link(node.id, 0, source.id)
  }

  /** Each flag is set last, because the app may be so deep in its stack that a call here fails. */
  private startTurn(): void {
    this.writer.clock(now())
    if (!this.flushDue) later(this.flush, FLUSH_DELAY_MS)
    this.flushDue = true
    afterThisTurn(this.endTurn)
    this.inTurn = true
  }

  /** Pops what a throw left open, and clears the flag of a run whose end was never reported. */
  private abandon(): void {
    const node = this.running
    this.pop()
    if (!node || node.id === this.runningId || !(node.flags & Flag.running)) return
    node.flags &= ~Flag.running
    this.writer.flags(node.id, 0, node.flags)
  }

  /** Nothing synchronous outlives a turn, so this also clears what a throw left behind. */
  private readonly endTurn = (): void => {
    while (this.depth > 0) this.abandon()
    for (let node = this.outdated.pop(); node; node = this.outdated.pop()) {
      node.flags &= ~Flag.check
      if (!node.disposedAt) this.writeNode(node)
    }
    setSite(undefined)
    this.origins.endTurn()
    this.turn++
    this.onTurnEnd?.()
    this.inTurn = false
  }

  private readonly flush = (): void => {
    this.leftovers.sweep()
    this.flushDue = false
    this.writer.flush()
  }

  private collect(): void {
    this.wake()
    const gone = this.collected.splice(0)
    for (const node of gone) {
      // Nothing refers to a scope whose disposer was dropped, but it stays the owner of its nodes.
      if (node.kind === 'scope' && node.owned?.size) {
        this.ownersInWaiting.add(node)
        continue
      }
      const owner = this.nodes.get(node.owner)
      owner?.owned?.delete(node)
      if (owner?.owned?.size === 0 && this.ownersInWaiting.delete(owner)) gone.push(owner)
      node.forgetSources()
      node.forgetReaders()
      this.nodes.delete(node.id)
      this.writer.collect(node.id)
    }
  }
}

function addToOwner(node: TrackedNode, owner: TrackedNode): void {
  if (LISTS_OWNED.includes(owner.kind)) (owner.owned ??= new Set()).add(node)
}
