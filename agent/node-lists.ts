// Sets kept as arrays. A node's edges are walked on every update and are nearly always few, and a
// `Set` is slow to walk and several times the size. Only a long list gets an index.
const SHORT = 16

const indexes = new WeakMap<readonly object[], Map<object, number>>()

function indexOf(list: readonly object[]): Map<object, number> {
  let index = indexes.get(list)
  if (!index) indexes.set(list, (index = new Map(list.map((item, at) => [item, at]))))
  return index
}

/** V8 takes `[]` for an array of integers, and code that meets both sorts is slower. */
export function emptyList<T extends object>(): T[] {
  return [{} as T].slice(1)
}

export function listHas<T extends object>(list: readonly T[], item: T): boolean {
  return list.length <= SHORT ? list.includes(item) : indexOf(list).has(item)
}

/** The shortest lists are made anew, which leaves them no spare room. Others change in place. */
export function listWith<T extends object>(list: T[], item: T): T[] {
  if (list.length === 0) return [item]
  if (list.length === 1) return [list[0]!, item]
  if (list.length > SHORT) indexOf(list).set(item, list.length)
  list.push(item)
  return list
}

/** The list must hold the item. In a long one, the last takes its place. */
export function removeFrom<T extends object>(list: T[], item: T): void {
  if (list.length <= SHORT) {
    for (let at = list.indexOf(item) + 1; at < list.length; at++) list[at - 1] = list[at]!
    return void list.pop()
  }
  const index = indexOf(list)
  const at = index.get(item)!
  const last = list.pop()!
  index.set(last, at)
  index.delete(item)
  if (last !== item) list[at] = last
  if (list.length === SHORT) indexes.delete(list)
}
