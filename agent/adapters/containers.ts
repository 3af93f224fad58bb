// Writes to an object, array, map or set through its reactive proxy, as the app would.

export type Shape = 'object' | 'array' | 'map' | 'set' | 'weak map' | 'weak set'

export function isNonFunctionObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

export function shapeOf(raw: object): Shape {
  if (Array.isArray(raw)) return 'array'
  if (raw instanceof Map) return 'map'
  if (raw instanceof Set) return 'set'
  if (raw instanceof WeakMap) return 'weak map'
  return raw instanceof WeakSet ? 'weak set' : 'object'
}

export function writeEntry(proxy: object, shape: Shape, key: unknown, value: unknown): void {
  if (shape.endsWith('map')) (proxy as Map<unknown, unknown>).set(key, value)
  else if (shape.endsWith('set')) (proxy as Set<unknown>)[value ? 'add' : 'delete'](key)
  else if (!Reflect.set(proxy, key as PropertyKey, value)) throw new TypeError('It is read-only')
}

/** Gives a container the entries of `value`. */
export function writeEntries(proxy: object, shape: Shape, value: unknown): void {
  if (!isNonFunctionObject(value) || shapeOf(value) !== shape)
    throw new TypeError(`It must stay of the type ${shape}`)
  if (Array.isArray(value)) (proxy as unknown[]).splice(0, Infinity, ...(value as unknown[]))
  else if (value instanceof Map || value instanceof Set) {
    ;(proxy as Set<unknown>).clear()
    for (const [key, entry] of value.entries())
      writeEntry(proxy, shape, key, shape === 'set' || entry)
  } else {
    // A proxy may have no trap for defining a property, and assigning this one would change the prototype.
    if (Object.hasOwn(value, '__proto__')) throw new TypeError('The key __proto__ cannot be added')
    for (const key of Object.keys(proxy))
      if (!Object.hasOwn(value, key)) Reflect.deleteProperty(proxy, key)
    Object.assign(proxy, value)
  }
}
