import { TraceError } from '../trace-error.ts'

const MAX_NUMBER_BYTES = 8
/** Up to here, every engine keeps a number as an integer, and can shift its bits. */
export const MAX_SHORT = 0x3fffffff
/** A reader cuts a longer name or path, which every row and line about its node would repeat. */
const MAX_SYMBOL_LENGTH = 2000
/**
 * The characters that repeats may stand for, for each byte so far. Keyframes and answers spell them
 * out, so with no limit a frame of 4 MiB could cost gigabytes.
 */
const MAX_REPETITION = 32

/** So that small negative numbers stay short. */
export function zigzag(value: number): number {
  return value < 0 ? -value * 2 - 1 : value * 2
}

/** Appends to a growing buffer. Numbers are written unchecked, into room made by `reserve`. */
export class ByteWriter {
  length = 0
  declare bytes: Uint8Array
  private view: DataView
  private readonly symbols = new Map<string, number>()
  private spelled = 0
  private repeated = 0

  constructor(capacity: number) {
    this.bytes = new Uint8Array(capacity)
    this.view = new DataView(this.bytes.buffer)
  }

  reserve(room: number): void {
    if (this.length + room > this.bytes.length) this.grow(room)
  }

  byte(value: number): void {
    this.bytes[this.length++] = value
  }

  uint(value: number): void {
    if (value < 128) this.bytes[this.length++] = value | 0
    else this.longUint(value)
  }

  int(value: number): void {
    this.uint(zigzag(value))
  }

  float(value: number): void {
    this.view.setFloat64(this.length, value, true)
    this.length += 8
  }

  /**
   * UTF-16 code units as numbers, since UTF-8 would lose a lone surrogate. Leaves `spare` bytes of
   * room for the numbers that follow.
   */
  string(text: string, spare = 128): void {
    this.reserve(MAX_NUMBER_BYTES + text.length * 3 + spare)
    this.uint(text.length)
    for (let i = 0; i < text.length; i++) this.uint(text.charCodeAt(i))
  }

  /** A string that repeats: written out, then referred to by number until the next `take`. */
  symbol(text: string): void {
    const known = this.symbols.get(text)
    if (known !== undefined && this.repeated + text.length <= this.length * MAX_REPETITION) {
      this.repeated += text.length
      return this.uint(known)
    }
    this.loneSymbol(text)
    this.symbols.set(text, this.spelled)
  }

  /** One that will not be repeated, and so is not worth a place in the table. */
  loneSymbol(text: string): void {
    this.byte(0)
    this.string(text)
    this.spelled++
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length)
    this.bytes.set(bytes, this.length)
    this.length += bytes.length
  }

  /** Returns a copy of the first `length` bytes and starts again. */
  take(length = this.length): Uint8Array<ArrayBuffer> {
    const taken = this.bytes.slice(0, length)
    this.length = this.spelled = this.repeated = 0
    this.symbols.clear()
    return taken
  }

  /** Seven bits a byte, lowest first. A total that is past the safe integers stops there. */
  private longUint(value: number): void {
    const { bytes } = this
    let at = this.length
    if (value > MAX_SHORT) {
      value = Math.min(value, Number.MAX_SAFE_INTEGER)
      for (; value > MAX_SHORT; value = Math.floor(value / 128)) bytes[at++] = (value % 128) | 128
    }
    let rest = value | 0
    for (; rest > 127; rest >>= 7) bytes[at++] = rest | 128
    bytes[at] = rest
    this.length = at + 1
  }

  private grow(room: number): void {
    const grown = new Uint8Array(Math.max(this.bytes.length * 2, this.length + room))
    grown.set(this.bytes)
    this.bytes = grown
    this.view = new DataView(grown.buffer)
  }
}

/** Reads what `ByteWriter` wrote, and never allocates more than the bytes left can justify. */
export class ByteReader {
  private at = 0
  private readonly bytes: Uint8Array
  private readonly view: DataView
  private readonly symbols: string[] = []
  private repeated = 0

  constructor(bytes: Uint8Array) {
    this.bytes = bytes
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
  }

  get done(): boolean {
    return this.at >= this.bytes.length
  }

  byte(): number {
    return this.bytes[this.at++] ?? malformed('it ends in the middle of a record')
  }

  uint(): number {
    let byte = this.byte()
    if (byte < 128) return byte
    let value = byte & 127
    for (let scale = 128; byte > 127; scale *= 128) {
      if (scale > 2 ** 49) malformed('a number is too long')
      byte = this.byte()
      value += (byte & 127) * scale
    }
    return value <= Number.MAX_SAFE_INTEGER ? value : malformed('a number is too large')
  }

  int(): number {
    const folded = this.uint()
    return folded % 2 ? -(folded + 1) / 2 : folded / 2
  }

  float(): number {
    return this.view.getFloat64(this.skip(8), true)
  }

  /** The length of a list whose items take at least a byte each. */
  count(): number {
    const count = this.uint()
    return count <= this.bytes.length - this.at ? count : malformed('a length runs past its end')
  }

  string(): string {
    let text = ''
    for (let left = this.count(); left > 0;) {
      const units: number[] = []
      for (; left > 0 && units.length < 4096; left--) units.push(this.uint())
      text += String.fromCharCode(...units)
    }
    return text
  }

  symbol(): string {
    const known = this.uint()
    if (known === 0) {
      const text = this.string()
      const kept =
        text.length > MAX_SYMBOL_LENGTH ? `${text.slice(0, MAX_SYMBOL_LENGTH - 1)}…` : text
      this.symbols.push(kept)
      return kept
    }
    const text = this.symbols[known - 1] ?? malformed('it uses a name it never gave')
    this.repeated += text.length
    if (this.repeated > this.at * MAX_REPETITION)
      malformed(`its repeated names stand for more than ${MAX_REPETITION} characters a byte`)
    return text
  }

  raw(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.at)
  }

  private skip(length: number): number {
    const start = this.at
    this.at += length
    return this.at <= this.bytes.length ? start : malformed('a length runs past its end')
  }
}

export function malformed(reason: string): never {
  throw new TraceError(`Malformed trace data: ${reason}.`)
}
