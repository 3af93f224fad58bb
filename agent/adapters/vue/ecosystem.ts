// Names for what packages create, where the transform gives none. Pinia and Vue Router are known by
// the shape of their objects.
import type { ReportedNode } from '../../adapter.ts'
import { ownString, ownValue } from '../../values/built-ins.ts'
import { isNonFunctionObject } from '../containers.ts'
import type { Container } from './containers.ts'
import { forEachObject, rawOf } from './entries.ts'
import type { Parts } from './parts.ts'

/** The value of a property of a plain object, or `undefined`. */
function field(object: unknown, key: string): unknown {
  const raw = rawOf(object)
  return raw && ownValue(raw, key)
}

function nodeOf({ report }: Parts, value: unknown): ReportedNode | undefined {
  return isNonFunctionObject(value) ? report.nodeOf(value) : undefined
}

/** Names the ref, computed or reactive object that `value` is, unless it has a name. */
export function nameIfUnnamed(parts: Parts, value: unknown, name: string): void {
  const node = nodeOf(parts, value)
  if (node && /^(state|memo|store|list)#\d+$/.test(node.name)) parts.holdings.rename(node, name)
}

/** What a composable from a package returned is named after the variable that `setup` exposes. */
export function nameBindings(parts: Parts, setupState: unknown): void {
  const raw = rawOf(setupState)
  if (raw) forEachObject(raw, 'object', (key, value) => nameIfUnnamed(parts, value, String(key)))
}

export function routerRefName(value: unknown): string | undefined {
  const isRoute = field(value, 'fullPath') === '/' && Array.isArray(field(value, 'matched'))
  return isRoute ? 'currentRoute' : undefined
}

/** A Pinia store only passes on its state, which is under the store's id in one ref for them all. */
export function adoptPiniaStore(parts: Parts, store: Container, raw: object): void {
  const { report, holdings, owners } = parts
  const id = ownString(raw, '$id')
  const pinia = ownValue(raw, '_p')
  const state = field(pinia, 'state')
  const states = id ? rawOf(field(state, '_rawValue')) : undefined
  if (!states) return
  Object.assign(store, { path: id, isRoot: true, isFacade: true, owner: undefined })
  holdings.containerOf(states).namesByKey = true
  nameIfUnnamed(parts, state, 'pinia.state')
  const scope = nodeOf(parts, field(pinia, '_e'))
  if (scope) report.rename(scope, 'pinia')
  // Pinia makes the store's scope next.
  owners.nextName = id
  const spare = nodeOf(parts, field(ownValue(raw, '_hmrPayload'), 'hotState'))
  if (spare) holdings.releaseRoot(spare)
}
