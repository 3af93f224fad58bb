import type { TrackedNode } from './tracked-node.ts'

class Existing {
  constructor(object: object) {
    return object
  }
}

/** Hands the node to `Stamp`'s field, whose initializer gets no arguments. */
let stamping: TrackedNode | undefined
/** Engines may refuse a private field on an object that cannot be extended. */
let sealed: WeakMap<object, TrackedNode> | undefined

/**
 * A `WeakMap` from object to node, at the speed of a property read. A subclass of a constructor
 * that returns its argument adds its private fields to that object, where no reflection, proxy
 * trap or clone can see them.
 */
class Stamp extends Existing {
  // Set in one step, so that V8 knows the field's type and need not check what it reads.
  readonly #node = stamping!

  static read(this: void, object: object): TrackedNode | undefined {
    return #node in object ? object.#node : sealed?.get(object)
  }

  static readKnown(this: void, object: object): TrackedNode | undefined {
    return #node in object ? object.#node : sealed?.get(object)
  }
}

/** Another such field, for what an adapter keeps beside a library's own, extensible objects. */
export function privateSlot<Value>() {
  return class Slot extends Existing {
    #value: Value

    private constructor(object: object, value: Value) {
      super(object)
      this.#value = value
    }

    static get(object: object): Value | undefined {
      return #value in object ? object.#value : undefined
    }

    /** Once for each object. */
    static set(object: object, value: Value): void {
      new Slot(object, value)
    }
  } as { get(object: object): Value | undefined; set(object: object, value: Value): void }
}

export const nodeOf = Stamp.read
/** The same code apart, so that it meets only the few shapes of a library's nodes and stays fast. */
export const libraryNodeOf = Stamp.readKnown

/** An object keeps the first node that it was given. */
export function identify(object: object, node: TrackedNode): void {
  try {
    stamping = node
    new Stamp(object)
  } catch {
    if (!nodeOf(object)) (sealed ??= new WeakMap()).set(object, node)
  }
  stamping = undefined
}
