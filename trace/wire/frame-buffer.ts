import { ByteWriter, MAX_SHORT } from './bytes.ts'
import * as code from './codes.ts'

export type FrameSink = (frame: Uint8Array<ArrayBuffer>, records: number) => void

/** Numbers records and packs them into frames, each of which can be decoded on its own. */
export class FrameBuffer {
  /** The sequence number of the last record. It may be moved on between frames. */
  seq = 0
  protected readonly out = new ByteWriter(code.FRAME_BYTES * 2)
  /** The end of the last whole record: a stack overflow can stop the writer halfway through one. */
  private whole = 0
  /** A record may start before this. It is 0 while no frame is open, and inside a record. */
  private limit = 0
  private lastNode = 0
  private openedAt = 0
  private micros = 0
  private readonly keyframeAt: number | undefined
  private readonly sink: FrameSink

  /** With `keyframeAt`, writes frames that restate the graph at that sequence number. */
  constructor(sink: FrameSink, keyframeAt?: number) {
    this.sink = sink
    this.keyframeAt = keyframeAt
  }

  /** Sets the time, in milliseconds since the target started, of the records that follow. */
  clock(time: number): void {
    const elapsed = Math.round(time * 1000) - this.micros
    if (elapsed <= 0) return
    if (this.whole < this.limit) {
      const { out } = this
      out.length = this.whole
      out.byte(code.CLOCK)
      out.uint(elapsed)
      this.whole = out.length
    }
    this.micros += elapsed
  }

  flush(): void {
    const records = this.whole > 0 ? this.seq - this.openedAt : 0
    const frame = this.out.take(this.whole)
    this.whole = this.limit = this.lastNode = 0
    if (records > 0) this.sink(frame, records)
  }

  /**
   * A whole record of up to two short numbers, as most of an update's are; a negative one is left
   * out. It is `begin`, `uint` and `end` in one piece, as each call would cost more than its work.
   */
  protected numbers(head: number, node: number, cause: number, a: number, b: number): number {
    let at = this.whole
    const seq = this.seq + 1
    let back = cause === 0 ? 0 : seq - cause
    const { lastNode } = this
    if (at >= this.limit || back > MAX_SHORT || node > MAX_SHORT || lastNode > MAX_SHORT)
      return this.anyNumbers(head, node, cause, a, b)
    const { bytes } = this.out
    bytes[at++] = head | 0
    let step = ((node - lastNode) << 1) ^ ((node - lastNode) >> 31)
    for (; step > 127; step >>= 7) bytes[at++] = step | 128
    bytes[at++] = step
    for (; back > 127; back >>= 7) bytes[at++] = back | 128
    bytes[at++] = back | 0
    if (a >= 0) bytes[at++] = a | 0
    for (; b > 127; b >>= 7) bytes[at++] = b | 128
    if (b >= 0) bytes[at++] = b | 0
    this.whole = at
    this.lastNode = node
    return (this.seq = seq)
  }

  /** Until `end`, the record's fields go to `out`. */
  protected begin(head: number, node: number, cause: number): void {
    if (this.whole >= this.limit) this.open()
    const { out } = this
    this.limit = 0
    out.length = this.whole
    out.byte(head)
    out.int(node - this.lastNode)
    out.uint(cause === 0 ? 0 : this.seq + 1 - cause)
    this.lastNode = node
  }

  protected end(): number {
    this.whole = this.out.length
    this.limit = code.FRAME_BYTES
    return ++this.seq
  }

  private anyNumbers(head: number, node: number, cause: number, a: number, b: number): number {
    this.begin(head, node, cause)
    if (a >= 0) this.out.byte(a)
    if (b >= 0) this.out.uint(b)
    return this.end()
  }

  private open(): void {
    this.flush()
    const { out, keyframeAt } = this
    out.byte(keyframeAt === undefined ? code.STREAM_FRAME : code.KEYFRAME)
    out.uint(keyframeAt ?? this.seq + 1)
    out.uint(this.micros)
    this.openedAt = this.seq
    this.whole = out.length
    this.limit = code.FRAME_BYTES
  }
}
