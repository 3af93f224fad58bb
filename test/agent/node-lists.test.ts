import fc from 'fast-check'
import { expect, test } from 'vitest'
import { listHas, listWith, removeFrom } from '../../agent/node-lists.ts'

test('a list holds what a set would, as it grows long and short again', () => {
  const items = Array.from({ length: 34 }, (_, id) => ({ id }))
  const toggles = fc.array(fc.constantFrom(...items), { minLength: 100, maxLength: 300 })
  let longest = 0
  const agrees = fc.property(toggles, (toggled) => {
    const set = new Set()
    let list = []
    for (const item of toggled) {
      if (set.has(item)) removeFrom(list, item)
      else list = listWith(list, item)
      if (!set.delete(item)) set.add(item)
      longest = Math.max(longest, list.length)
      if (list.length !== set.size || !list.every((held) => set.has(held))) return false
      if (items.some((any) => listHas(list, any) !== set.has(any))) return false
    }
    return true
  })
  fc.assert(agrees, { seed: 1, numRuns: 50 })
  expect(longest).toBeGreaterThan(20)
})
