// `define` reads a class's callbacks once and keeps them. For that one read it is given ours, so the
// app's class is as it was before any of its code runs.
import { isObject } from '../../values/built-ins.ts'
import { aroundCalls, type Method, type Undo } from '../wrap.ts'

/** One call of a callback. */
export interface Reaction {
  element: Element
  callback: (typeof CALLBACKS)[number]
  /** The class has this callback. */
  defined: boolean
  args: unknown[]
}

interface DefinitionHooks {
  reacting(reaction: Reaction): unknown
  reacted(reaction: Reaction): unknown
  unobservable(tag: string): unknown
}

/** Reported even if the class has none. */
const ALWAYS = ['connectedCallback', 'disconnectedCallback'] as const
const CALLBACKS = [...ALWAYS, 'connectedMoveCallback', 'attributeChangedCallback'] as const

const { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor } = Reflect

export function watchDefinitions(hooks: DefinitionHooks): Undo {
  function observed(callback: Reaction['callback'], given: unknown): unknown {
    const defined = typeof given === 'function'
    if (!defined && (given !== undefined || !ALWAYS.some((name) => name === callback))) return given
    return function (this: Element, ...args: unknown[]): void {
      const reaction = { element: this, callback, defined, args }
      hooks.reacting(reaction)
      try {
        if (defined) apply(given as Method, this, args)
      } finally {
        hooks.reacted(reaction)
      }
    }
  }

  /** Returns what takes the loan back, if `define` has not read it. */
  function lend(prototype: object, callback: Reaction['callback']): Undo {
    const own = getOwnPropertyDescriptor(prototype, callback)
    let lent = true
    const undo = (): void => {
      if (lent && own) defineProperty(prototype, callback, own)
      else if (lent) deleteProperty(prototype, callback)
      lent = false
    }
    const get = (): unknown => (undo(), observed(callback, Reflect.get(prototype, callback)))
    defineProperty(prototype, callback, { configurable: true, get })
    return undo
  }

  return aroundCalls(CustomElementRegistry.prototype, 'define', (original, registry, args) => {
    const [tag, type] = args
    const prototype: unknown =
      typeof type === 'function' && getOwnPropertyDescriptor(type, 'prototype')?.value
    const canLend = isObject(prototype) && isOpen(prototype)
    // A browser that does not know `moveBefore` would not read its callback before it upgrades.
    const read = CALLBACKS.filter(
      (name) => name !== 'connectedMoveCallback' || 'moveBefore' in Element.prototype,
    )
    const loans = canLend ? read.map((callback) => lend(prototype, callback)) : []
    try {
      apply(original, registry, args)
    } finally {
      for (const undo of loans) undo()
    }
    if (!canLend && typeof tag === 'string') hooks.unobservable(tag)
  })
}

function isOpen(prototype: object): boolean {
  return (
    Reflect.isExtensible(prototype) &&
    CALLBACKS.every((name) => getOwnPropertyDescriptor(prototype, name)?.configurable !== false)
  )
}
