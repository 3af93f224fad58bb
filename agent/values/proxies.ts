// Any look at a proxy runs its traps, and a page cannot tell a proxy from an object. So the agent
// notes each proxy as it is made, and previews read its target instead.
import { weakTable } from './built-ins.ts'

/** Why a proxy cannot be seen through. */
type Hidden = 'revoked' | 'unknown'

const NativeProxy = Proxy
const { apply, construct } = Reflect
const targets = weakTable<object | 'revoked'>()
let detectProxy: ((value: unknown) => boolean) | undefined
let watching = false

/**
 * Call before the app runs. `isProxy`, where the runtime has one, keeps previews away from the
 * proxies that were made earlier or in another realm.
 */
export function watchProxies(isProxy?: (value: unknown) => boolean): void {
  detectProxy = isProxy
  if (watching) return
  watching = true
  // `Reflect.set` keeps each property's attributes, and does not throw in a frozen realm.
  Reflect.set(NativeProxy, 'revocable', standIn(NativeProxy.revocable, revocableTraps))
  Reflect.set(globalThis, 'Proxy', standIn(globalThis.Proxy, constructorTraps))
}

/** What is directly behind `value` if it is a proxy, else `undefined`. */
export function behindProxy(value: object): object | Hidden | undefined {
  return targets.get(value) ?? (detectProxy?.(value) ? 'unknown' : undefined)
}

const plain = weakTable<true>()

/** For a proxy that the library makes again from a copy of its data: previews show only the data. */
export function showAsPlain(proxy: object): void {
  plain.set(proxy, true)
}

export function isShownAsPlain(proxy: object): boolean {
  return plain.get(proxy) ?? false
}

/** For a proxy that keeps its values elsewhere: previews read `contents` and not its target. */
export function showBehind(proxy: object, contents: object): void {
  targets.set(proxy, contents)
}

/** The object behind any number of proxies, or `value` if it is not one. */
export function withoutProxies(value: object): object | Hidden {
  for (let inner = behindProxy(value); inner !== undefined; inner = behindProxy(value)) {
    if (typeof inner === 'string') return inner
    value = inner
  }
  return value
}

/** Unlike a wrapper function, a proxy has the original's properties and prints as native code. */
export function standIn<Original extends object>(original: Original, traps: object): Original {
  const proxy = new NativeProxy<Original>(original, traps)
  targets.set(proxy, original)
  return proxy
}

// No handler inherits from `Object.prototype`, where an added `get` would become a trap.
const constructorTraps = {
  __proto__: null,
  construct(original: ProxyConstructor, args: [object, object]): object {
    const proxy = construct(original, args)
    targets.set(proxy, args[0])
    return proxy
  },
}

const revocableTraps = {
  __proto__: null,
  apply(original: ProxyConstructor['revocable'], receiver: unknown, args: [object, object]) {
    const pair = apply(original, receiver, args)
    targets.set(pair.proxy, args[0])
    // Not noted in `targets`: it has no trap that a preview could run, and an entry is costly.
    pair.revoke = new NativeProxy(pair.revoke, new RevokeTraps(pair.proxy))
    return pair
  },
}

class RevokeTraps {
  private proxy: object | undefined

  constructor(proxy: object) {
    this.proxy = proxy
  }

  apply(revoke: () => void): void {
    revoke()
    if (this.proxy !== undefined) targets.set(this.proxy, 'revoked')
    this.proxy = undefined
  }
}
Object.setPrototypeOf(RevokeTraps.prototype, null)
