import type { GraphNode } from '../../trace/graph.ts'
import { indexAfterKey } from '../parts/list-keys.ts'
import type { Item, Ownership } from './ownership.ts'

/** A node's id, or a fold's key. */
export type RowKey = number | string

export interface Row {
  key: RowKey
  item: Item
  parent: Row | undefined
  /** These count from 1, as ARIA does. */
  level: number
  position: number
  siblings: number
  /** `undefined` if there is nothing to open. */
  open: boolean | undefined
}

/** What is listed. A row is made only when it is asked for, where that is possible. */
interface Rows {
  items: Item[]
  at(index: number): Row | undefined
}

export function keyOf(item: Item): RowKey {
  return 'members' in item ? item.key : item.id
}

/** Which rows are open. Owners start open and folds closed. */
export class Openness {
  private readonly flipped = new Set<RowKey>()

  has(key: RowKey): boolean {
    return (typeof key === 'number') !== this.flipped.has(key)
  }

  /** Returns whether that changed anything. */
  set(keys: RowKey[], open: boolean): boolean {
    const wrong = keys.filter((key) => this.has(key) !== open)
    for (const key of wrong) if (!this.flipped.delete(key)) this.flipped.add(key)
    return wrong.length > 0
  }
}

/** With a stack of its own, as ownership can be deeper than the call stack. */
export function treeRows({ children }: Ownership, openness: Openness): Rows {
  const rows: Row[] = []
  const stack: { items: Item[]; done: number; parent?: Row }[] = [
    { items: children.get(0) ?? [], done: 0 },
  ]
  for (let top; (top = stack.at(-1));) {
    const { items, parent } = top
    const item = items[top.done++]
    if (!item) {
      stack.pop()
      continue
    }
    const key = keyOf(item)
    const below = 'members' in item ? item.members : children.get(item.id)
    const open = below && openness.has(key)
    const level = stack.length
    const row = { key, item, parent, level, position: top.done, siblings: items.length, open }
    rows.push(row)
    if (below && open) stack.push({ items: below, done: 0, parent: row })
  }
  return { items: rows.map(({ item }) => item), at: (index) => rows[index] }
}

export function flatRows(items: GraphNode[]): Rows {
  const common = { parent: undefined, level: 1, siblings: items.length, open: undefined }
  return {
    items,
    at(index) {
      const item = items[index]
      return item && { ...common, key: item.id, item, position: index + 1 }
    },
  }
}

/** What a key does at the row `index`: it goes to a row, and may open or close it. */
export function moveByKey(
  key: string,
  rows: Rows,
  index: number,
): { row: Row; open?: boolean } | undefined {
  const row = rows.at(index)
  if (row && key === 'ArrowRight') {
    return row.open === false ? { row, open: true } : { row: row.open ? rows.at(index + 1)! : row }
  }
  if (row && key === 'ArrowLeft')
    return row.open ? { row, open: false } : { row: row.parent ?? row }
  if (row && key === 'Enter') return { row, open: row.open === undefined ? undefined : !row.open }
  const next = rows.at(indexAfterKey(key, index, rows.items.length) ?? -1)
  return next && { row: next }
}
