// For texts and positions that are kept by the hundred thousand. Each frame decodes its own copies.
import type { SourcePosition } from './records.ts'

/** Of each sort. Then it starts afresh, which costs one more copy of those that repeat. */
const REMEMBERED = 4096

const texts = new Map<string, string>()
const positions = new Map<string, Map<number, SourcePosition>>()
let positionCount = 0

/** An equal text that takes the least room. */
export function sharedText(text: string): string {
  const known = texts.get(text)
  if (known !== undefined) return known
  if (texts.size >= REMEMBERED) texts.clear()
  // V8 keeps a sum of strings as its parts, and a slice with its whole. A join makes a plain copy.
  const copy = [text.slice(0, 1), text.slice(1)].join('')
  texts.set(copy, copy)
  return copy
}

export function sharedPosition(source: SourcePosition | undefined): SourcePosition | undefined {
  if (!source) return undefined
  const { file, line, column } = source
  const key = line * 1024 + column
  const known = positions.get(file)?.get(key)
  if (known?.line === line && known.column === column) return known
  if (++positionCount > REMEMBERED) {
    positions.clear()
    positionCount = 1
  }
  positions.set(file, (positions.get(file) ?? new Map()).set(key, source))
  return source
}
