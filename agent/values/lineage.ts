// What an object's prototype chain says it is. Built-ins are recognised by name, which also works
// for another realm's; a reader then checks the object itself, since a chain can be borrowed.
import {
  getPrototypeOf,
  includes,
  ownString,
  ownValue,
  prototypeNamed,
  sourceOf,
  toStringTag,
  weakTable,
} from './built-ins.ts'
import { withoutProxies } from './proxies.ts'

interface Lineage {
  /** The name of the nearest class. */
  label: string
  /** The names of the built-in classes in the chain, nearest first. */
  builtIns: string[]
}

/** A chain that passes through a proxy can be a loop. */
const MAX_CHAIN = 100

/** A native function prints as its name and a stub, so a longer source need not be searched. */
const MAX_NATIVE_SOURCE = 100

/** Node writes these in JavaScript, so they are known by identity rather than as native code. */
const scripted = weakTable<true>()
for (const name of ['URL', 'DOMException', 'Event', 'CustomEvent']) {
  const prototype = prototypeNamed(name)
  if (prototype) scripted.set(prototype, true)
}

const lineages = weakTable<Lineage>()

export function lineageOf(prototype: object): Lineage {
  let lineage = lineages.get(prototype)
  if (lineage === undefined) lineages.set(prototype, (lineage = traceLineage(prototype)))
  return lineage
}

function traceLineage(first: object): Lineage {
  let label: string | undefined
  const builtIns: string[] = []
  let proxied = false
  let link: object | null = first
  for (let steps = 0; link !== null && steps < MAX_CHAIN; steps++) {
    const prototype = withoutProxies(link)
    if (typeof prototype === 'string') break
    proxied ||= prototype !== link
    const constructor = constructorOf(prototype)
    const name = constructor && ownString(constructor, 'name')
    label ||= name || ownString(prototype, toStringTag)
    // A scripted getter reads its receiver like any other code, which would reach the proxy.
    if (name && (scripted.get(prototype) ? !proxied : isNative(constructor))) {
      builtIns[builtIns.length] = name
    }
    link = getPrototypeOf(prototype)
  }
  return { label: label || 'Object', builtIns }
}

function constructorOf(prototype: object): object | undefined {
  const constructor = ownValue(prototype, 'constructor')
  if (typeof constructor !== 'function') return undefined
  const target = withoutProxies(constructor)
  return typeof target === 'string' ? undefined : target
}

function isNative(constructor: object): boolean {
  const source = sourceOf(constructor)
  return source.length <= MAX_NATIVE_SOURCE && includes(source, '[native code]')
}
