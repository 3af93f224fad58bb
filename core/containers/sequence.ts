// What lists and collections share: signals in an order, each with a key that stays with it.
import { checkCallback, isAsyncFunction } from '../checks.ts'
import { haveSameItems } from '../equality.ts'
import { UnsetSignalValueError } from '../errors.ts'
import { untrack } from '../graph/context.ts'
import { LAZY } from '../graph/model.ts'
import { probe } from '../probe.ts'
import { createMemo, type DerivedNode } from '../signals/memo.ts'
import { createTask } from '../signals/task.ts'
import type { Named, Signal, Value } from '../types.ts'
import { adopt, gatherer } from './container.ts'

/** A prefix for a counter, or a function that gives an item's key. */
export type KeyConfig<T> = string | ((item: T) => string | undefined)

export type DeriveCollectionCallback<T extends Value, U extends Value> =
  ((item: U) => T) | ((item: U, signal: AbortSignal) => Promise<T>)

/** `get`, `length` and `keys` are reactive. Looking up or iterating the signals is not. */
export interface Sequence<T extends Value, S extends Signal<T>> extends Signal<T[]> {
  readonly [Symbol.isConcatSpreadable]: true
  [Symbol.iterator](): IterableIterator<S>
  readonly length: number
  keys(): IterableIterator<string>
  at(index: number): S | undefined
  byKey(key: string): S | undefined
  keyAt(index: number): string | undefined
  indexOfKey(key: string): number
  /** A task for each item. Items with no result yet are left out of `get`. */
  deriveCollection<R extends Value>(
    callback: (item: T, signal: AbortSignal) => Promise<R>,
    options?: Named,
  ): Collection<R>
  /** A memo for each item. */
  deriveCollection<R extends Value>(callback: (item: T) => R, options?: Named): Collection<R>
}

export interface Collection<T extends Value, S extends Signal<T> = Signal<T>> extends Sequence<
  T,
  S
> {
  readonly [Symbol.toStringTag]: 'Collection'
}

interface Contents<T extends Value, S extends Signal<T>> {
  node: DerivedNode<T[]>
  children: ReadonlyMap<string, S>
  /** The keys in order, as a dependency. */
  trackedKeys(): readonly string[]
  /** The keys in order, with `children` up to date. */
  currentKeys(): readonly string[]
}

export function keyMaker<T>(config: KeyConfig<T> = ''): (item: T) => string {
  let count = 0
  return typeof config === 'string'
    ? () => config + count++
    : (item) => config(item) || String(count++)
}

/** The values of the signals that have one. */
export function gatherItems<T extends Value>(
  keys: readonly string[],
  children: ReadonlyMap<string, Signal<T>>,
): T[] {
  const values: T[] = []
  for (const key of keys) {
    try {
      values.push(children.get(key)!.get())
    } catch (error) {
      if (!(error instanceof UnsetSignalValueError)) throw error
    }
  }
  return values
}

export function sequenceOf<T extends Value, S extends Signal<T>, Tag extends string>(
  tag: Tag,
  contents: Contents<T, S>,
): Sequence<T, S> & { readonly [Symbol.toStringTag]: Tag } {
  const { node, children, trackedKeys, currentKeys } = contents
  const sequence = {
    [Symbol.toStringTag]: tag,
    [Symbol.isConcatSpreadable]: true as const,
    *[Symbol.iterator]() {
      for (const key of currentKeys()) if (children.has(key)) yield children.get(key)!
    },
    get: () => node.get(),
    get length() {
      return trackedKeys().length
    },
    keys: () => trackedKeys().values(),
    at(index: number) {
      const key = currentKeys()[index]
      return key === undefined ? undefined : children.get(key)
    },
    byKey: (key: string) => (currentKeys(), children.get(key)),
    keyAt: (index: number) => currentKeys()[index],
    indexOfKey: (key: string) => currentKeys().indexOf(key),
    deriveCollection: <R extends Value>(
      callback: DeriveCollectionCallback<R, T>,
      options?: Named,
    ) => derive(contents, callback, options),
  }
  probe?.alias(sequence, node)
  return sequence
}

function derive<T extends Value, U extends Value>(
  source: Contents<U, Signal<U>>,
  callback: DeriveCollectionCallback<T, U>,
  { name }: Named = {},
): Collection<T> {
  checkCallback('Collection', callback)
  const children = new Map<string, Signal<T>>()
  /** A key that was removed and added again has a new signal behind it. */
  const origins = new Map<string, Signal<U>>()
  let order: readonly string[] = []

  const deriveItem = (origin: Signal<U>): Signal<T> =>
    isAsyncFunction<T>(callback)
      ? createTask<T>(async (_previous, signal) => callback(origin.get(), signal))
      : createMemo<T>(() => (callback as (item: U) => T)(origin.get()))

  /** Returns the same array for as long as nothing changes. */
  function followKeys(): readonly string[] {
    const keys = source.trackedKeys()
    let changed = !haveSameItems(keys, order)
    for (const [key, origin] of origins) {
      if (source.children.get(key) === origin) continue
      probe?.removed(node, key)
      origins.delete(key)
      children.delete(key)
      changed = true
    }
    if (!changed) return order
    for (const key of keys) {
      if (origins.has(key)) continue
      const origin = source.children.get(key)!
      origins.set(key, origin)
      children.set(
        key,
        adopt(node, key, () => deriveItem(origin)),
      )
    }
    return (order = [...keys])
  }

  const shared = { kind: 'Collection', lazySource: !!(source.node.flags & LAZY) }
  const node: DerivedNode<T[]> = gatherer(() => gatherItems(keys.get(), children), {
    ...shared,
    name,
    callback,
    partsOf: (items) => items.slice(),
  })
  const keys = gatherer(followKeys, { ...shared, helperOf: node, partsOf: (keys) => [keys] })
  const trackedKeys = (): readonly string[] => keys.get()
  return sequenceOf('Collection', {
    node,
    children,
    trackedKeys,
    currentKeys: () => untrack(trackedKeys),
  })
}
