import { haveSameItems } from '../equality.ts'
import { untrack } from '../graph/context.ts'
import { LAZY, PASSIVE, type Source } from '../graph/model.ts'
import { touch } from '../graph/push.ts'
import { trackLazy } from '../graph/track.ts'
import { probe, type ProbedTraits } from '../probe.ts'
import { DerivedNode } from '../signals/memo.ts'
import { CellNode, traitsOf } from '../signals/state.ts'
import type { Signal, Value } from '../types.ts'

interface GathererOptions<T extends Value> extends ProbedTraits {
  /** A new list of what the value is made of. The same parts are no change; with none, every run is. */
  partsOf?: (value: T) => unknown[]
  lazySource?: boolean
}

/** The memo that gathers a container's children into its value. */
export function gatherer<T extends Value>(
  gather: () => T,
  options: GathererOptions<T>,
): DerivedNode<T> {
  // Compared with parts of its own, because the app has the last value and may have changed it.
  let last: unknown[] | undefined
  let same = false
  function compute(): T {
    const value = gather()
    const parts = options.partsOf?.(value)
    same = !!parts && !!last && haveSameItems(parts, last)
    last = parts
    return value
  }
  const node = new DerivedNode<T>(
    compute,
    undefined,
    traitsOf(options.kind, { name: options.name, equals: () => same }),
  )
  node.flags |= PASSIVE | (options.lazySource ? LAZY : 0)
  probe?.created(node, { ...options, lazy: true })
  return node
}

/** Creates a child, which the inspector then names after its container and key. */
export function adopt<S>(container: Source, key: string, create: () => S): S {
  probe?.adopting(container, key)
  try {
    return untrack(create)
  } finally {
    probe?.adopted()
  }
}

interface ContainerOptions<T extends Value> extends GathererOptions<T> {
  /** Called for the first watcher of the keys or the whole value. */
  start: (() => unknown) | undefined
  gather: () => T
}

/**
 * Signals by key, with two sources of its own: its keys, which only a change of structure wakes, and
 * its whole value, which any child does.
 */
export class Container<T extends Value, S extends Signal<Value>> {
  readonly children = new Map<string, S>()
  readonly node: DerivedNode<T>
  private readonly structure: CellNode

  constructor(options: ContainerOptions<T>) {
    const { kind, start, gather } = options
    this.structure = new CellNode<Value>(true, traitsOf(kind, {}, start))
    this.node = gatherer(() => (this.trackKeys(), gather()), { ...options, lazySource: !!start })
    probe?.alias(this.structure, this.node)
  }

  trackKeys(): void {
    trackLazy(this.structure)
  }

  /** Needs a hold. */
  restructured(): void {
    probe?.invalidated(this.node)
    touch(this.structure)
  }

  add(key: string, create: () => S): S {
    const child = adopt(this.node, key, create)
    this.children.set(key, child)
    return child
  }

  remove(key: string): boolean {
    probe?.removed(this.node, key)
    return this.children.delete(key)
  }
}
