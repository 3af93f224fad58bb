import type { Catalogue } from './catalogue.ts'
import type { Item } from './projector.ts'

/** With more edges between groups than this, and twice as many as groups, they are a tangle. */
const TANGLE = 40
/** How many edges the searches for loops may follow in all. Ties after that are kept. */
const LOOP_STEPS = 200_000

export interface MergedEdge {
  /** Places in the list of items. */
  from: number
  to: number
  /** How many of the graph's edges it stands for; 0 if only ties. */
  count: number
  /** Left out of the layout, and drawn only for the item in hand. */
  minor: boolean
}

/** One edge for each pair of items. Those inside a group are dropped. */
export function mergeEdges(catalogue: Catalogue, items: Item[]): MergedEdge[] {
  const itemOf = new Int32Array(catalogue.table.ids.length).fill(-1)
  items.forEach(({ rows }, item) => rows.forEach((row) => (itemOf[row] = item)))
  const all: MergedEdge[] = []
  const merged = new Map<number, MergedEdge>()
  catalogue.from.forEach((source, index) => {
    const from = itemOf[source]!
    const to = itemOf[catalogue.to[index]!]!
    if (from < 0 || to < 0 || (from === to && items[from]!.group)) return
    const grouped = items[from]!.group ?? items[to]!.group
    const known = grouped && merged.get(from * items.length + to)
    const count = index < catalogue.dependencies ? 1 : 0
    if (known) return void (known.count += count)
    const edge = { from, to, count, minor: false }
    all.push(edge)
    if (grouped) merged.set(from * items.length + to, edge)
  })
  const edges = merged.size > 0 ? withoutLoopingTies(all, items) : all
  const between = edges.filter(({ from, to }) => items[from]!.group && items[to]!.group)
  const groups = items.filter(({ group }) => group).length
  if (between.length > Math.max(TANGLE, 2 * groups)) {
    const major = heaviest(between)
    for (const edge of between) edge.minor = !major.has(edge)
  }
  return edges
}

/** Ties of groups can go round, as a ref and its object's keys are states from the same line. */
function withoutLoopingTies(edges: MergedEdge[], items: Item[]): MergedEdge[] {
  if (edges.at(-1)?.count !== 0) return edges
  const onward = items.map((): number[] => [])
  let steps = LOOP_STEPS
  function leads(start: number, goal: number): boolean {
    // A set visits what is added while it is iterated.
    const reached = new Set([start])
    for (const item of reached) {
      if (item === goal) return true
      if ((steps -= onward[item]!.length) < 0) break
      for (const next of onward[item]!) reached.add(next)
    }
    return false
  }
  return edges.filter(({ from, to, count }) => {
    if (count === 0 && (items[from]!.group ?? items[to]!.group) && leads(to, from)) return false
    onward[from]!.push(to)
    return true
  })
}

/** The heaviest edge into each vertex, and the heaviest out of it. */
export function heaviest<E extends { from: number; to: number; count: number }>(
  edges: E[],
): Set<E> {
  return new Set(
    (['from', 'to'] as const).flatMap((end) => {
      const best = new Map<number, E>()
      for (const edge of edges) {
        if (edge.count > (best.get(edge[end])?.count ?? 0)) best.set(edge[end], edge)
      }
      return [...best.values()]
    }),
  )
}
