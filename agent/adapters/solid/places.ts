// Where each object of a store is. Solid does not know, and the names of its keys depend on it.
import type { ReportedNode, Site } from '../../adapter.ts'
import { behindProxy } from '../../values/proxies.ts'

interface Store {
  node: ReportedNode
  site: Site | undefined
}

/** It refers to nothing of the app's. */
export class Place {
  /** The nodes of its keys, each with the way to name it from the object's path. */
  readonly nodes = new Map<ReportedNode, (path: string) => string>()
  /** Those of them that hold a key's value. */
  readonly values = new Map<string, ReportedNode>()
  readonly children = new Map<string, Place>()
  parent: Place | undefined
  key = ''
  path = ''
  /** An object that has left keeps its last store and path, since the app may go on using it. */
  store: Store
  isInStore = false

  constructor(store: Store) {
    this.store = store
  }
}

const places = new WeakMap<object, Place>()

export function placeOf(raw: object): Place | undefined {
  return places.get(raw)
}

export function ownValue(raw: object, key: PropertyKey): unknown {
  return Object.getOwnPropertyDescriptor(raw, key)?.value
}

/** Puts an object and all in it into a store. Returns the places whose paths have changed. */
export function attach(raw: object, store: Store, parent?: Place, key = ''): Place[] {
  const moved: Place[] = []
  const waiting: [object, Place | undefined, string][] = [[raw, parent, key]]
  // An array visits what is added while it is iterated.
  for (const [object, above, name] of waiting) {
    const place = places.get(object) ?? new Place(store)
    const path = above ? `${above.path}.${name}` : store.node.name
    if (place.isInStore) {
      // An object that is in two places keeps its first, unless it moves within its array.
      const keepsKey = place.key === name || (object === raw && /^\d+$/.test(name))
      if (!above || place.parent !== above || !keepsKey || place.path === path) continue
    }
    if (place.parent?.children.get(place.key) === place) place.parent.children.delete(place.key)
    above?.children.set(name, place)
    places.set(object, Object.assign(place, { parent: above, key: name, path, store }))
    place.isInStore = true
    moved.push(place)
    for (const entry of Object.keys(object)) {
      const value = ownValue(object, entry)
      if (isPlain(value)) waiting.push([value, place, entry])
    }
  }
  return moved
}

/** Takes a place and all in it out of their store, and returns them. */
export function detach(top: Place | undefined): Place[] {
  const gone = top ? [top] : []
  top?.parent?.children.delete(top.key)
  for (const place of gone) {
    place.isInStore = false
    place.parent = undefined
    for (const child of place.children.values()) gone.push(child)
    place.children.clear()
  }
  return gone
}

/** What Solid wraps in a proxy when it finds it inside a store. */
export function isPlain(value: unknown): value is object {
  if (typeof value !== 'object' || value === null || behindProxy(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return !prototype || prototype === Object.prototype || Array.isArray(value)
}
