// Own properties, read through their descriptors so that no getter runs.
import type { Described, Preview, PreviewEntry } from '../../trace/preview.ts'
import { conceal, isHarmless, isSecretEntry } from '../redaction/secret-values.ts'
import { MANY_KEYS, PREVIEW_BUDGET } from './budget.ts'
import {
  capture,
  getOwnPropertyDescriptor,
  getOwnPropertyNames,
  getOwnPropertySymbols,
  hasOwn,
  keys,
  weakTable,
} from './built-ins.ts'
import { describePrimitive } from './primitives.ts'
import type { Walk } from './walk.ts'

type Key = string | symbol

/** Something a built-in holds out of sight, shown as a property: a URL's `href`. */
export type Field = [key: string, value: unknown]

/** How to show a built-in's content together with the properties that the app gave it. */
interface Layout {
  /** Shown first. */
  fields?: Field[]
  /** Own properties that are shown although they are not enumerable. */
  include?: string[]
  omit?: (key: Key) => boolean
}

interface Listing {
  owner: object
  keys: Key[]
  fields: Field[]
}

const NO_FIELDS: Field[] = []
const isEnumerable = capture<boolean>(Object.prototype, 'propertyIsEnumerable')

/** V8 cannot list some of an object's keys without listing all, so the first few are kept. */
const firstKeys = weakTable<Key[]>()

export function withProperties(
  described: Described,
  owner: object,
  walk: Walk,
  layout?: Layout,
): Described {
  if (!walk.canEnter && layout === undefined) {
    described.cut = true
    return described
  }
  const remembered = walk.exhaustive ? undefined : firstKeys.get(owner)
  const own = remembered ?? listKeys(owner, walk)
  const keys = layout === undefined ? own : arrange(owner, own, layout)
  const fields = layout?.fields ?? NO_FIELDS
  const size = fields.length + keys.length
  // The count of a wide object would go stale, so it is never given, not even the first time.
  if (remembered === undefined && (walk.exhaustive || own.length <= MANY_KEYS)) {
    described.size = size
  } else {
    described.cut = true
  }
  return walk.fill(described, owner, size, { owner, keys, fields }, readListed)
}

/** The preview of an own property, or `undefined` if there is none. */
export function describeProperty(owner: object, key: PropertyKey, walk: Walk): Preview | undefined {
  let descriptor: PropertyDescriptor | undefined
  try {
    descriptor = getOwnPropertyDescriptor(owner, key)
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error
    // A module's export before its declaration has run.
    return { type: 'opaque', label: walk.label('(uninitialized)') }
  }
  if (descriptor === undefined) return undefined
  if (!hasOwn(descriptor, 'value')) return { type: 'accessor' }
  const { value } = descriptor
  return isSecretEntry(owner, key) && !isHarmless(value)
    ? conceal(value)
    : walk.describe(value, walk)
}

function readListed(listing: Listing, position: number, walk: Walk): PreviewEntry | undefined {
  const { owner, keys, fields } = listing
  if (position < fields.length) {
    const field = fields[position]!
    return [describePrimitive(field[0], walk), walk.describe(field[1], walk)]
  }
  const key = keys[position - fields.length]!
  const name = describePrimitive(key, walk)
  const value = describeProperty(owner, key, walk)
  // A remembered key is gone. Skipping it would shift the positions that `inspect` follows.
  return value === undefined ? undefined : [name, value]
}

function listKeys(owner: object, walk: Walk): Key[] {
  const listed: Key[] = enumerableNames(owner)
  const symbols = getOwnPropertySymbols(owner)
  for (let i = 0; i < symbols.length; i++) {
    if (isEnumerable(owner, symbols[i])) listed[listed.length] = symbols[i]!
  }
  if (listed.length > MANY_KEYS) {
    const first: Key[] = []
    for (let i = 0; i < PREVIEW_BUDGET.rootWidth; i++) first[i] = listed[i]!
    firstKeys.set(owner, first)
  } else if (walk.exhaustive) {
    firstKeys.delete(owner)
  }
  return listed
}

/** Leaves out `stack`, which is not enumerable: asking for its descriptor would format it. */
function enumerableNames(owner: object): string[] {
  try {
    return keys(owner)
  } catch {
    // A module with an uninitialized export; all of a module's names are enumerable.
    return getOwnPropertyNames(owner)
  }
}

function arrange(owner: object, own: Key[], { include = [], omit }: Layout): Key[] {
  const arranged: Key[] = []
  for (let i = 0; i < include.length; i++) {
    const key = include[i]!
    if (hasOwn(owner, key) && !isEnumerable(owner, key)) arranged[arranged.length] = key
  }
  for (let i = 0; i < own.length; i++) {
    if (!omit?.(own[i]!)) arranged[arranged.length] = own[i]!
  }
  return arranged
}
