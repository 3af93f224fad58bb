/** The private fields that this adapter reads, under the minified names that Preact pins. */
export interface Node {
  name?: unknown
  /** The value, or a computed's error. */
  v?: unknown
  /** The version, which grows when the value changes. */
  i?: number
  /** The flags. */
  f: number
  /** The callback. */
  x?: unknown
  /** The first link to a subscribed reader. */
  t?: unknown
  /** The first link to a source. */
  s?: Link
}

export interface Link {
  /** The source. */
  S: Node
  /** The reader. */
  t: Node
  /** The reader's next link to a source. */
  n?: Link
}

export interface VNode {
  type?: unknown
  __source?: { fileName?: unknown; lineNumber?: unknown; columnNumber?: unknown } | null
  /** The parent. */
  __?: VNode | null
  /** The component, and the effect that renders it. */
  __c?: { __$u?: Node } | null
}

export const NOTIFIED = 2
export const HAS_ERROR = 16

export function givenName(target: Node): string | undefined {
  return typeof target.name === 'string' ? target.name : undefined
}
