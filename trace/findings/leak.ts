import { place } from '../explain/wording.ts'
import type { GraphNode } from '../graph.ts'
import type { Rule } from './rule.ts'

/** On how many separate occasions a line must have added an effect that is still there. */
const OCCASIONS = 5

/** Only effects count: all else is collected when it is dropped, at a time that nobody controls. */
export const leak: Rule = {
  name: 'leak',
  severity: 'warning',
  fix: 'Stop each one when its view goes, with the function that you got on creating it. Or create it inside a scope or component that goes then, and before any await.',
  start({ graph, runs, report }) {
    /** Moves on with each write from outside and each new turn. */
    let occasion = 0
    let time = -1
    const births = new WeakMap<GraphNode, { occasion: number; time: number }>()

    return {
      see(record) {
        // A timed run moves the clock within a turn.
        const isTiming = record.type === 'run-end' || (record.type === 'run' && record.timed)
        const isNewTurn = record.time !== time && !isTiming
        if (isNewTurn || (record.type === 'write' && runs.length === 0)) occasion++
        time = record.time
        const born = record.type === 'create' ? graph.nodes.get(record.node) : undefined
        if (born?.kind === 'effect') births.set(born, { occasion, time })
      },

      finish() {
        const byLine = new Map<string, GraphNode[]>()
        for (const node of graph.nodes.values()) {
          if (!births.has(node) || node.disposedAt || node.internal || !node.source) continue
          if (isManaged(node)) continue
          const key = `${componentOf(node)}:${node.source.line}:${node.source.file}`
          const effects = byLine.get(key) ?? []
          effects.push(node)
          byLine.set(key, effects)
        }
        for (const effects of byLine.values()) {
          if (effects.length < OCCASIONS) continue
          const counts = countReaders(effects)
          const [keeper] = [...counts].reduce((a, b) => (b[1] > a[1] ? b : a), [undefined, 1] as [
            GraphNode | undefined,
            number,
          ])
          const held = effects.filter((effect) => {
            const own = ownNodes(effect, counts)
            return (
              keeper &&
              own.some(({ sources }) => sources.has(keeper)) &&
              !own.some((node) => isItem(node, counts))
            )
          })
          const occasions = new Set(held.map((effect) => births.get(effect)!.occasion)).size
          const last = held.at(-1)
          if (!keeper || !last || occasions < OCCASIONS) continue
          report({
            nodes: [last, keeper],
            at: { seq: last.createdAt, time: births.get(last)!.time },
            message: `${place(last.source!)} has made ${held.length} effects, on ${occasions} occasions, that were never disposed. ${keeper.name} keeps them all running.`,
          })
        }
      },
    }

    /** Each mounted component, or row that a library keeps, may have its own effect from one line. */
    function componentOf(effect: GraphNode): number {
      const knowsOwners = graph.libraries.get(effect.library)?.capabilities.includes('owners')
      for (let at = effect; at.owner < at.id;) {
        const owner = graph.nodes.get(at.owner)
        if (!owner || owner.disposedAt || owner.library !== effect.library) break
        const isRow = owner.kind === 'scope' && owner.internal
        if (owner.kind === 'component') return owner.id
        if (isRow && graph.nodes.get(owner.owner)?.kind === 'component') return owner.id
        if (owner.kind !== 'scope' && !knowsOwners) break
        at = owner
      }
      return 0
    }

    /** An effect that owns others, as a loop in markup does its rows, also disposes them. */
    function isManaged({ owner, library }: GraphNode): boolean {
      const knowsOwners = graph.libraries.get(library)?.capabilities.includes('owners')
      const above = graph.nodes.get(owner)
      return (
        !!knowsOwners && above?.kind === 'effect' && above.library === library && !above.disposedAt
      )
    }

    /** A row of a growing list is no leak: it alone shows an item that the rest of the app still uses. */
    function isItem({ kind, owner, readers }: GraphNode, counts: Map<GraphNode, number>): boolean {
      const inContainer = ['store', 'list', 'collection'].includes(
        graph.nodes.get(owner)?.kind ?? '',
      )
      const gathersMany = (reader: GraphNode) =>
        counts.get(reader) !== 1 && reader.sources.size >= OCCASIONS
      return kind !== 'effect' && (inContainer || [...readers].some(gathersMany))
    }
  },
}

/** An effect, and what it depends on that the others from its line do not. */
function ownNodes(effect: GraphNode, counts: Map<GraphNode, number>): GraphNode[] {
  // A set visits what is added while it is iterated.
  const own = new Set([effect])
  for (const node of own)
    for (const source of node.sources) if (counts.get(source) === 1) own.add(source)
  return [...own]
}

/** How many of the effects depend on each node, nearest nodes first. */
function countReaders(effects: GraphNode[]): Map<GraphNode, number> {
  const counts = new Map<GraphNode, number>()
  for (const effect of effects) {
    const reached = new Set([effect])
    for (const source of reached) {
      const count = (counts.get(source) ?? 0) + 1
      counts.set(source, count)
      // What lies above a shared node is shared too, and is not walked again.
      if (count === 1) for (const above of source.sources) reached.add(above)
    }
  }
  return counts
}
