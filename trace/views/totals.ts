import type { TotalsRow, ViewQueries } from './answers.ts'
import type { KnownNode } from './known-nodes.ts'
import { type Slice, sliceOf } from './rows.ts'
import type { Run, RunWatcher } from './run-stack.ts'

interface Tally {
  node: KnownNode
  nodes: number
  runs: number
  wasted: number
  timed: boolean
  self: number
  total: number
  /** Its runs under way. One inside another adds nothing to the total. */
  open: number
  /** Of a node that has a source position. */
  line: Tally | undefined
}

/** The runs of each node and of each source line, summed. */
export class Totals implements RunWatcher {
  private readonly byNode = new Map<number, Tally>()
  private readonly byLine = new Map<string, Tally>()
  private leftOut = 0

  began({ node }: Run): void {
    for (let tally: Tally | undefined = this.tallyOf(node); tally; tally = tally.line) {
      tally.runs++
      tally.open++
    }
  }

  ended(run: Run): void {
    for (let tally = this.byNode.get(run.node.id); tally; tally = tally.line) {
      if (run.wasted) tally.wasted++
      tally.timed ||= run.timed
      tally.self += run.self
      if (--tally.open === 0) tally.total += run.total
    }
  }

  /** Its line keeps its share. */
  forget(node: number): void {
    if (this.byNode.delete(node)) this.leftOut++
  }

  page(query: ViewQueries['totals']): Slice<TotalsRow> {
    const { sort, by } = query
    const nodes = [...this.byNode.values()]
    const all = by === 'node' ? nodes : [...this.byLine.values(), ...nodes.filter((t) => !t.line)]
    const { compare } = new Intl.Collator('en', { numeric: true })
    const sign = query.ascending ? 1 : -1
    const order = (a: Tally, b: Tally) =>
      sort === 'name' ? compare(a.node.name, b.node.name) : a[sort] - b[sort]
    const rows = all
      .filter(({ node }) => query.internals || !node.internal)
      .sort((a, b) => sign * order(a, b) || b.runs - a.runs || a.node.id - b.node.id)
    return sliceOf(rows, query, { cursor: -1, leftOut: by === 'node' ? this.leftOut : 0 }, rowOf)
  }

  private tallyOf(node: KnownNode): Tally {
    let tally = this.byNode.get(node.id)
    if (tally) return tally
    this.byNode.set(node.id, (tally = emptyTally(node, 1)))
    if (!node.source) return tally
    const key = `${node.internal} ${node.source.line} ${node.source.file}`
    tally.line = this.byLine.get(key) ?? emptyTally(node, 0)
    tally.line.nodes++
    this.byLine.set(key, tally.line)
    return tally
  }
}

function emptyTally(node: KnownNode, nodes: number): Tally {
  return {
    node,
    nodes,
    runs: 0,
    wasted: 0,
    timed: false,
    self: 0,
    total: 0,
    open: 0,
    line: undefined,
  }
}

function rowOf({ node, nodes, runs, wasted, timed, self, total }: Tally): TotalsRow {
  const { id, name, kind, source } = node
  const times = timed ? { self: self / 1000, total: total / 1000 } : {}
  return { node: id, nodes, name, kind, source, runs, wasted, ...times }
}
