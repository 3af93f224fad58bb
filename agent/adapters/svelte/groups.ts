// `$state` proxies, and the collections of svelte/reactivity.
import type { Site } from '../../adapter.ts'
import { isObject } from '../../values/built-ins.ts'
import { showAsPlain } from '../../values/proxies.ts'
import { copyEntry } from './copies.ts'
import { type Signal, uninitialized } from './fields.ts'
import type { Parts } from './parts.ts'
import { Cell, cells, Group, groups, KEYS } from './shadows.ts'
import { groupIn } from './signals.ts'

export function groupHooks({ report, signals, tree }: Parts) {
  /** Of the proxy or collection that is being made, before its own sources can take it. */
  let groupSite: Site | undefined

  function join(signal: Signal, version: Signal, key: PropertyKey): Cell | undefined {
    const [cell, group] = [cells.get(signal), groups.get(version)]
    if (!cell || !group) return undefined
    unplace(cell)
    cell.group = group
    cell.key = key
    return cell
  }

  /** A key goes with its object, not with what happened to read it first. */
  function unplace(cell: Cell): void {
    const held = tree.active.at(-1)?.cells
    if (held?.at(-1) === cell) held.pop()
  }

  return {
    grouping(): void {
      groupSite = report.takeSite()
    },

    object(version: Signal, target: object, absent: symbol): void {
      uninitialized.add(absent)
      if (!cells.get(version)) return
      groups.set(version, new Group(Array.isArray(target) ? 'list' : 'store'))
      groups.get(version)!.keys = join(version, version, KEYS)
    },

    proxy(proxy: object, version: Signal): void {
      const group = groups.get(version)
      if (!group) return
      groups.set(proxy, group)
      showAsPlain(proxy)
      group.object = new WeakRef(proxy)
      group.maker = tree.active.at(-1)?.component
      if (!groupSite) return
      const cell = new Cell()
      cell.site = groupSite
      groupSite = undefined
      tree.place(cell, tree.active.at(-1))
      signals.root(group, cell, {})
    },

    key(signal: Signal, version: Signal, key: PropertyKey): void {
      const group = join(signal, version, key)?.group
      const held = groupIn(signal.v)
      if (!group || !held) return
      if (held.holders.length === 0) held.key = new WeakRef(signal)
      // Later writes inside it must show in a preview of the whole.
      copyEntry(group, key, signal.v)
    },

    /** `defineProperty` added a key, which Svelte does not treat as a write. */
    defined(signal: Signal, version: Signal, key: PropertyKey): void {
      const group = join(signal, version, key)?.group
      if (group) copyEntry(group, key, signal.v)
    },

    labelled(value: unknown, label: unknown): void {
      const group = groupIn(value)
      if (group && typeof label === 'string') group.label ??= label
    },

    /** Its version stands for the whole of it. */
    collection(collection: object, version: Signal, size: Signal): void {
      const cell = cells.get(version)
      if (!cell) return
      const group = new Group('collection')
      const object = (group.object = new WeakRef(collection))
      groups.set(version, group)
      const sizeCell = join(size, version, 'size')!
      sizeCell.read = sizeOf(object)
      sizeCell.write = cell.write = undefined
      cell.read = () => object.deref()
      cell.site = groupSite
      groupSite = undefined
      signals.create(version, cell, { kind: 'collection', internal: cell.isForeign })
      group.holders.push(cell)
      cell.held = group
    },

    entry(signal: Signal, version: Signal, key: unknown): void {
      const cell = join(signal, version, isObject(key) ? `#${++objectKeys}` : String(key))
      const collection = cell?.group?.object
      if (!cell || !collection) return
      cell.write = undefined
      cell.read = isObject(key)
        ? weakEntry(collection, new WeakRef(key))
        : plainEntry(collection, key)
    },

    /** A collection has let go of an entry's signal. */
    entryGone(_result: unknown, signal: Signal): void {
      const cell = cells.get(signal)
      if (!cell) return
      cell.group?.cells.delete(cell)
      signals.release(cell)
    },
  }
}

let objectKeys = 0

// Apart from the hooks, so that the closures hold nothing else. They bypass Svelte's methods.
const sizeOf = (object: WeakRef<object>) => (): unknown => {
  const collection = object.deref()
  const { prototype } = collection instanceof Map ? Map : Set
  return collection && Reflect.get(prototype, 'size', collection)
}
const plainEntry = (object: WeakRef<object>, key: unknown) => () => readEntry(object.deref(), key)
const weakEntry = (object: WeakRef<object>, key: WeakRef<object>) => () =>
  readEntry(object.deref(), key.deref())

function readEntry(collection: object | undefined, key: unknown): unknown {
  if (collection instanceof Map) return Map.prototype.get.call(collection, key)
  return collection && Set.prototype.has.call(collection, key)
}
