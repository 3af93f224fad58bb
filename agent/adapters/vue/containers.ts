// What the adapter knows of reactive objects and of who holds them. It refers to the app only weakly.
import type { ReportedNode, Site } from '../../adapter.ts'
import { isObject } from '../../values/built-ins.ts'
import { privateSlot } from '../../weak-ids.ts'
import { type Shape, writeEntries, writeEntry } from '../containers.ts'
import { readEntry } from './entries.ts'

/** Stands for an object that is the key of a map or a member of a set. */
class ObjectKey {
  readonly object: WeakRef<object>
  readonly label = `#${++objectKeys}`

  constructor(object: object) {
    this.object = new WeakRef(object)
  }
}

let objectKeys = 0
const tokens = new WeakMap<object, ObjectKey>()

/** A key in a form that keeps nothing alive. */
export function tokenOf(key: unknown): unknown {
  if (!isObject(key)) return key
  let token = tokens.get(key)
  if (!token) tokens.set(key, (token = new ObjectKey(key)))
  return token
}

/** A ref or a reactive object: the objects in it are named after it. */
export class Holder {
  node: ReportedNode | undefined
  site: Site | undefined
  /** What the names of its keys start with. */
  path = ''
  children: Map<unknown, Container> | undefined

  pathTo(_token: unknown): string {
    return this.path
  }
}

/** An object that is reactive, or will be when it is first read from its holder. */
export class Container extends Holder {
  shape: Shape = 'object'
  raw: WeakRef<object> | undefined
  proxy: WeakRef<object> | undefined
  keys: Map<unknown, Key> | undefined
  /** The first gives it its name. */
  readonly places: { holder: Holder; token: unknown }[] = []
  /** The owner of its node, if no holder is. */
  owner: ReportedNode | undefined
  /** The latest props that it was passed as. */
  props: ReportedNode[] | undefined
  /** For props, the component whose renders write them. */
  writer: ReportedNode | undefined
  /** It has a name of its own, wherever it is put. */
  isRoot = false
  /** Props only pass on what something else holds. */
  isProps = false
  /** It and its keys are a package's way to what something else holds, and are hidden. */
  isFacade = false
  /** What is in it is named without its path. */
  namesByKey = false
  released = false

  override pathTo(token: unknown): string {
    const key = token instanceof ObjectKey ? token.label : String(token)
    return this.namesByKey ? key : `${this.path}.${key}`
  }

  write(value: unknown): void {
    writeEntries(alive(this.proxy), this.shape, value)
  }
}

export class Key {
  node: ReportedNode | undefined
  /** Vue has a dep for it, and so will trigger that. */
  tracked = false
  readonly container: Container
  readonly token: unknown

  constructor(container: Container, token: unknown) {
    this.container = container
    this.token = token
  }

  peek(): unknown {
    const { container, token } = this
    const raw = container.raw?.deref()
    const key = token instanceof ObjectKey ? token.object.deref() : token
    return raw && readEntry(raw, container.shape, key)
  }

  write(value: unknown): void {
    const { container, token } = this
    const key = token instanceof ObjectKey ? alive(token.object) : token
    writeEntry(alive(container.proxy), container.shape, key, value)
  }
}

/** By the dep that Vue has for it. */
export const keys = privateSlot<Key>()

function alive(reference: WeakRef<object> | undefined): object {
  const object = reference?.deref()
  if (!object) throw new Error('The object no longer exists')
  return object
}
