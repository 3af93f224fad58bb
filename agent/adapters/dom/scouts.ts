// The app's listeners are not wrapped. Each is registered as given, between two listeners of ours,
// so the browser itself keeps its identity, order, `once`, `signal`, errors and stack.
import { MINIFIED_LENGTH } from '../../sites.ts'
import { capture, getPrototypeOf, isObject, ownString, ownValue } from '../../values/built-ins.ts'
import { withoutProxies } from '../../values/proxies.ts'
import { aroundCalls, type Method, type Undo } from '../wrap.ts'

interface ScoutHooks {
  reaching(event: Event, listener: () => string | undefined): unknown
  passed(event: Event): unknown
  passing(event: Event): unknown
}

const { apply } = Reflect

/** What users do. `onclick` and its like have no scouts, and in a shadow tree no `window.event`. */
const COMPOSED =
  'click dblclick auxclick contextmenu pointerdown pointerup mousedown mouseup keydown keyup beforeinput input focus blur paste drop'
/** These never leave their shadow tree, but one of the others comes first. */
const CONFINED = ['change', 'submit', 'reset', 'toggle']
const LOOKING = { capture: true, passive: true }

export function scoutListeners(hooks: ScoutHooks): Undo[] {
  const { prototype } = EventTarget
  const { ShadowRoot } = globalThis
  const listen = capture(prototype, 'addEventListener')
  const unlisten = capture(prototype, 'removeEventListener')
  const pathOf = capture<object[]>(Event.prototype, 'composedPath')
  /** One pair for each listener, so that adding it twice adds nothing, as for the listener itself. */
  const pairs = new WeakMap<object, [Method, Method]>()

  function pairFor(listener: object): [Method, Method] {
    let pair = pairs.get(listener)
    if (!pair) {
      const name = () => listenerName(listener)
      pair = [
        (event) => void hooks.reaching(event as Event, name),
        (event) => void hooks.passed(event as Event),
      ]
      pairs.set(listener, pair)
    }
    return pair
  }

  function add(original: Method, target: unknown, args: unknown[]): unknown {
    const listener = args[1]
    if (!isObject(listener)) return apply(original, target, args)
    const type = `${args[0] as string}`
    const options = readOnce(args[2], ['capture', 'once', 'passive', 'signal'])
    const [before, after] = pairFor(listener)
    for (const each of [before, listener, after]) apply(original, target, [type, each, options])
    return undefined
  }

  function remove(original: Method, target: unknown, args: unknown[]): unknown {
    const pair = isObject(args[1]) && pairs.get(args[1])
    if (!pair) return apply(original, target, args)
    const type = `${args[0] as string}`
    const options = readOnce(args[2], ['capture'])
    for (const each of [args[1], ...pair]) apply(original, target, [type, each, options])
    return undefined
  }

  const confined = (event: Event): void => void hooks.passing(event)
  function composed(event: Event): void {
    hooks.passing(event)
    for (const stop of pathOf(event))
      if (stop instanceof ShadowRoot)
        for (const type of CONFINED) listen(stop, type, confined, LOOKING)
  }

  const types = COMPOSED.split(' ')
  for (const type of types) listen(window, type, composed, LOOKING)
  // Never undone, since scouts that are in place must still go with their listeners.
  aroundCalls(prototype, 'removeEventListener', remove)
  return [
    () => types.forEach((type) => unlisten(window, type, composed, LOOKING)),
    aroundCalls(prototype, 'addEventListener', add),
  ]
}

/** The app's getters run once each, in the browser's order. */
function readOnce(options: unknown, keys: string[]): unknown {
  if (!isObject(options)) return options
  const copy: Record<string, unknown> = { __proto__: null }
  for (const key of keys) copy[key] = (options as Record<string, unknown>)[key]
  return copy
}

function listenerName(given: object): string | undefined {
  const listener = withoutProxies(given)
  if (typeof listener === 'string') return undefined
  if (typeof listener === 'function') {
    // Vue registers a function of its own, which has the app's as a property.
    const isInvoker = typeof ownValue(listener, 'attached') === 'number'
    return functionName(isInvoker ? ownValue(listener, 'value') : listener)
  }
  const prototype = getPrototypeOf(listener) as object | null
  const type = prototype && functionName(ownValue(prototype, 'constructor'))
  return type && type !== 'Object' ? `${type}.handleEvent` : 'handleEvent'
}

function functionName(fn: unknown): string | undefined {
  const name = typeof fn === 'function' ? ownString(fn, 'name')?.replace(/^(bound )+/, '') : ''
  return name && name.length > MINIFIED_LENGTH ? name : undefined
}
