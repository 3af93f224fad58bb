// Reactive objects, arrays and collections: a node for the whole, and one for each key in use.
import type { ReportedNode } from '../../adapter.ts'
import { isNonFunctionObject, shapeOf } from '../containers.ts'
import { reportWrite } from './changes.ts'
import { type Container, Key, keys, tokenOf } from './containers.ts'
import { adoptPiniaStore, nameIfUnnamed } from './ecosystem.ts'
import { isNoData, rawOf, readEntry } from './entries.ts'
import type { Dep } from './fields.ts'
import type { Parts } from './parts.ts'

/** Vue tracks iteration under symbols of its own, which a production build leaves with no text. */
function isIteration(key: unknown): boolean {
  return typeof key === 'symbol' && /^$| iterate$/.test(key.description ?? 'none')
}

export function storeHooks(parts: Parts) {
  const { report, owners, holdings } = parts
  let inArrayMethod = false
  /** `splice` and its like write one index at a time, which the app sees as one change. */
  let changedArray: Container | undefined

  function shown(target: object): Container | undefined {
    const container = holdings.containers.get(target)
    if (container) holdings.show(container)
    return container?.node && container
  }

  function refNode(value: unknown): ReportedNode | undefined {
    const node = isNonFunctionObject(value) ? report.nodeOf(value) : undefined
    return node?.kind === 'state' || node?.kind === 'memo' ? node : undefined
  }

  function isHidden({ isProps, isFacade, owner, shape }: Container, value: unknown): boolean {
    if (isProps) return !!owner && owners.packaged.has(owner)
    // Vue unwraps a ref in an object, and that ref is what the app reads and writes.
    return isFacade || (shape === 'object' && !!refNode(value))
  }

  function keyOf(container: Container, name: unknown): Key | undefined {
    const token = tokenOf(name)
    const known = container.keys?.get(token)
    const raw = known ? undefined : container.raw?.deref()
    if (!raw) return known
    const hasProperties = container.shape === 'object' || container.shape === 'array'
    if (hasProperties && isNoData(raw, name as PropertyKey)) return undefined
    const key = new Key(container, token)
    const value = key.peek()
    key.node = report.create(key, {
      kind: 'state',
      name: container.pathTo(token),
      owner: container.node,
      site: container.site,
      internal: isHidden(container, value),
      value,
    })
    if (container.writer) report.link(container.writer, key.node)
    if (container.isProps) holdings.lend(value, key.node)
    ;(container.keys ??= new Map()).set(token, key)
    return key
  }

  function drop({ container, token, node }: Key): void {
    container.keys?.delete(token)
    report.dispose(node!)
  }

  function rehold(container: Container, raw: object, type: string, name: unknown): void {
    const { shape, children } = container
    if (container.isFacade && typeof name === 'string')
      nameIfUnnamed(parts, readEntry(raw, shape, name), container.pathTo(name))
    if (container.isProps || container.isFacade || shape.startsWith('weak')) return
    if (type === 'clear' || (shape === 'array' && name === 'length')) {
      const length = Array.isArray(raw) ? raw.length : 0
      for (const token of children?.keys() ?? [])
        if (type === 'clear' || Number(token) >= length) holdings.hold(container, token, undefined)
    } else {
      const value = shape === 'set' ? name : readEntry(raw, shape, name)
      holdings.hold(container, tokenOf(name), type === 'delete' ? undefined : value)
    }
  }

  return {
    proxied(proxy: object, target: object, isReadonly: boolean): void {
      const raw = isReadonly ? undefined : rawOf(target)
      if (!raw) return
      const container = holdings.containerOf(raw)
      holdings.containers.set(target, container)
      if (container.node) return report.alias(proxy, container.node)
      const site = report.takeSite()
      container.shape = shapeOf(raw)
      container.raw = new WeakRef(raw)
      container.proxy = new WeakRef(proxy)
      if (site) Object.assign(container, { site, isRoot: true, path: '' })
      if (site || container.places.length === 0) container.owner = owners.current()
      if (!site && container.places.length === 0) {
        container.isFacade = !!container.owner && owners.packaged.has(container.owner)
        adoptPiniaStore(parts, container, raw)
      }
      // Any other waits until it is used: it may yet turn out to be props, or a ref's new value.
      if (site || container.places.length > 0) holdings.show(container)
    },

    /** Vue has made a dep for a key. */
    tracked(name: unknown, dep: Dep, target: object): void {
      const container = shown(target)
      if (!container) return
      if (isIteration(name)) return report.alias(dep, container.node!)
      const key = keyOf(container, name)
      if (!key) return
      key.tracked = true
      report.alias(dep, key.node!)
      keys.set(dep, key)
    },

    /** A dep has lost its last reader. An object's keys stay, but indexes and a map's are too many. */
    untracked(dep: Dep): void {
      const key = keys.get(dep)
      if (!key?.tracked) return
      key.tracked = false
      const { shape, raw } = key.container
      if (shape !== 'object' || !Object.hasOwn(raw?.deref() ?? {}, key.token as PropertyKey))
        drop(key)
    },

    peekedKey(target: object, name: unknown): void {
      const container = inArrayMethod ? undefined : holdings.containers.get(target)
      if (!container) return
      const node = isIteration(name) ? container.node : container.keys?.get(tokenOf(name))?.node
      if (node && !owners.inComponent) report.untrackedRead(node)
    },

    /** `toRef(object, key)` is no more than that key. */
    keyRef(object: unknown, name: PropertyKey, ref: object): void {
      const raw = rawOf(object)
      const container = raw && shown(raw)
      const key = container?.shape === 'object' ? keyOf(container, name) : undefined
      if (key) report.alias(ref, refNode(key.peek()) ?? key.node!)
    },

    /** Before a property is set, while its old value can still be seen. */
    setting(target: object, name: PropertyKey, value: unknown): void {
      const container = inArrayMethod ? undefined : shown(target)
      const raw = container?.raw?.deref()
      if (!container || !raw || container.isProps || !Object.hasOwn(raw, name)) return
      const key = container.shape === 'object' ? keyOf(container, name) : container.keys?.get(name)
      if (!key) return
      const old = key.peek()
      const ref = key.node!.internal ? refNode(old) : undefined
      if (ref) report.redirectWrite(container.node!, ref)
      else if (Object.is(rawOf(old) ?? old, rawOf(value) ?? value)) report.equalWrite(key.node!)
    },

    /** Before Vue triggers the deps that a change concerns, which report the keys that it tracks. */
    changed(target: object, type: string, name: unknown): void {
      const container = shown(target)
      const raw = container?.raw?.deref()
      if (!container || !raw) return
      if (container.shape === 'object' && type === 'set') {
        if (!container.isProps && !container.isFacade) report.refresh(container.node!)
      } else if (inArrayMethod && (changedArray ?? container) === container)
        changedArray = container
      else reportWrite(report, container.node!, raw)
      const key = container.keys?.get(tokenOf(name))
      if (key && !key.tracked) {
        if (type === 'delete') drop(key)
        else reportWrite(report, key.node!, key.peek())
      }
      rehold(container, raw, type, name)
      holdings.refreshHolders(container)
    },

    arrayMethod(): void {
      inArrayMethod = true
    },

    arrayMethodEnd(_result?: unknown): void {
      const container = changedArray
      inArrayMethod = false
      changedArray = undefined
      if (container) reportWrite(report, container.node!, container.raw?.deref())
    },
  }
}
