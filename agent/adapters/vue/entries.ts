// Reads the object behind a reactive proxy with no getter, trap or overridden method.
import { withoutProxies } from '../../values/proxies.ts'
import { isNonFunctionObject, type Shape } from '../containers.ts'

/** Objects further into a container than this are not named after it. */
const MAX_SCANNED = 10_000

/** The object behind any proxies, if there is one that can be seen. */
export function rawOf(value: unknown): object | undefined {
  const raw = isNonFunctionObject(value) ? withoutProxies(value) : undefined
  return typeof raw === 'string' ? undefined : raw
}

/** For a set, whether it has the key. */
export function readEntry(raw: object, shape: Shape, key: unknown): unknown {
  switch (shape) {
    case 'map':
      return Map.prototype.get.call(raw, key)
    case 'set':
      return Set.prototype.has.call(raw, key)
    case 'weak map':
      return WeakMap.prototype.get.call(raw, key as object)
    case 'weak set':
      return WeakSet.prototype.has.call(raw, key as object)
    default:
      return Object.getOwnPropertyDescriptor(raw, key as PropertyKey)?.value
  }
}

/** A method, a getter, or a key that Vue or the language only probes for: none is the app's data. */
export function isNoData(raw: object, key: PropertyKey): boolean {
  for (let at: object | undefined = raw; at; at = rawOf(Object.getPrototypeOf(at))) {
    const found = Object.getOwnPropertyDescriptor(at, key)
    if (found) return !('value' in found) || (at !== raw && typeof found.value === 'function')
  }
  return typeof key === 'string' && /^(__v_|(toJSON|then)$)/.test(key)
}

/** Visits the entries that hold an object, each under the key by which Vue tracks it. */
export function forEachObject(
  raw: object,
  shape: Shape,
  visit: (key: unknown, value: object) => void,
): void {
  let left = MAX_SCANNED
  for (const key of keysOf(raw, shape)) {
    if (left-- === 0) return
    const value = shape === 'set' ? key : readEntry(raw, shape, key)
    if (isNonFunctionObject(value)) visit(key, value)
  }
}

function* keysOf(raw: object, shape: Shape): Iterable<unknown> {
  if (shape === 'map') yield* Map.prototype.keys.call(raw)
  else if (shape === 'set') yield* Set.prototype.keys.call(raw)
  else if (shape === 'object') yield* Object.keys(raw)
  else if (Array.isArray(raw)) for (let index = 0; index < raw.length; index++) yield String(index)
}
