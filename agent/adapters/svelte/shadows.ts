// What the adapter keeps beside Svelte's objects. A node is made only when one is needed.
import type { ReportedNode, Site } from '../../adapter.ts'
import { privateSlot } from '../../weak-ids.ts'
import type { Context, Signal } from './fields.ts'

/** What the app's code calls the effect or task that it is about to create, and where. */
export interface Role {
  name?: string | undefined
  site?: Site | undefined
  /** The compiler made it, or it is `onMount`: the app did not mean it to run again. */
  implicit?: boolean
}

/** Beside an effect or a component. Svelte drops static effects from its tree, so this is another. */
export class Frame {
  node: ReportedNode | undefined
  /** Of the nodes that are made in it. */
  owner: ReportedNode | null
  parent: Frame | undefined
  component: Frame | undefined
  children: Set<Frame> | undefined
  /** The signals that go when it does. */
  cells: Cell[] | undefined
  /** Of its effect, as last reported. */
  edges: Signal[] | null = null
  implicit = false
  hasRun = false
  isGone = false
  /** Of a component from a package. */
  isForeign = false
  /** Of a component whose code says what its effects are. */
  isMarked = false
  readonly context: Context | null

  constructor(parent: Frame | undefined, context: Context | null) {
    this.parent = parent
    this.context = context
    this.owner = parent?.owner ?? null
    this.component = parent?.component
    if (parent) (parent.children ??= new Set()).add(this)
  }
}

/** Beside a signal. It must not lead to the app's objects, since its holders may outlive them. */
export class Cell {
  node: ReportedNode | undefined
  site: Site | undefined
  owner: ReportedNode | null = null
  isForeign = false
  /** The object or collection that it is a key of. */
  group: Group | undefined
  key: PropertyKey = ''
  /** The reactive object that is its value. */
  held: Group | undefined
  /** It has held one, so it is no `$state.raw`. */
  isDeep = false
  /** It is the item or the index of an `{#each}`. */
  isItem = false
  /** It counts the changes of something outside Svelte. */
  isSensor = false
  /** What it belonged to is gone. Its node goes once nothing watches it. */
  released = false
  /** For a signal that only counts changes: the value that it stands for. */
  read: (() => unknown) | undefined
  write: ((signal: Signal, value: unknown, deep: boolean) => void) | undefined
}

/** The key of the signal that changes when an object gains or loses a key. Its value is the object. */
export const KEYS = Symbol('keys')

/** Beside a `$state` proxy, a `SvelteMap` or a `SvelteSet`. */
export class Group {
  readonly kind: 'store' | 'list' | 'collection'
  /** The signal whose node stands for it comes first. With none, it has a node of its own. */
  readonly holders: Cell[] = []
  readonly cells = new Set<Cell>()
  own: Cell | undefined
  keys: Cell | undefined
  object: WeakRef<object> | undefined
  /** Previews read a copy of its target, as Svelte never writes to that. */
  isCopied = false
  /** The component in which it was made, if any. */
  maker: Frame | undefined
  /** Svelte's name for it, in development. */
  label: string | undefined
  /** The signal of a key that holds it, which may have no node yet. */
  key: WeakRef<Signal> | undefined

  constructor(kind: Group['kind']) {
    this.kind = kind
  }
}

export const frames = privateSlot<Frame>()
export const cells = privateSlot<Cell>()
export const groups = privateSlot<Group>()
/** Of a derived, as last reported. */
export const derivedEdges = privateSlot<{ edges: Signal[] | null }>()
