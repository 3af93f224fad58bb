import type { Graph } from '../../../trace/graph.ts'
import { type VisibleGraph, visibleOwner } from '../../../trace/visible-graph.ts'
import { STRIDE } from '../../parts/slicer.ts'
import { Texts } from './texts.ts'
import { tiesOf } from './ties.ts'

/** More than a group's label can show. */
const MAX_NAME = 64

/** A graph in columns, a row for each node, which a worker takes over with no object to copy. */
export interface Table {
  ids: Float64Array
  owners: Float64Array
  /** Kinds and files are places in `texts`. */
  kinds: Uint32Array
  files: Uint32Array
  lines: Uint32Array
  texts: string[]
  /** All names end to end, and where each starts. */
  names: string
  nameStarts: Uint32Array
  /** The id of a source and that of its reader, in turn; then those of a whole and its member. */
  edges: Float64Array
  /** Where in `edges` the latter, the ties, begin. */
  firstTie: number
}

export function* tabulate(
  { nodes, edges }: VisibleGraph,
  graph: Graph,
  internals: boolean,
): Generator<void, Table> {
  const texts = new Texts()
  const table: Table = {
    ids: new Float64Array(nodes.length),
    owners: new Float64Array(nodes.length),
    kinds: new Uint32Array(nodes.length),
    files: new Uint32Array(nodes.length),
    lines: new Uint32Array(nodes.length),
    texts: texts.list,
    names: '',
    nameStarts: new Uint32Array(nodes.length + 1),
    edges: new Float64Array(),
    firstTie: 2 * edges.length,
  }
  for (let start = 0; start < nodes.length; start += STRIDE) {
    const names = nodes.slice(start, start + STRIDE).map((node, offset) => {
      const row = start + offset
      const name = node.name.slice(0, MAX_NAME)
      table.ids[row] = node.id
      table.owners[row] = node.owner && (visibleOwner(graph, node, internals)?.id ?? node.owner)
      table.kinds[row] = texts.numberOf(node.kind)
      table.files[row] = texts.numberOf(node.source?.file ?? '')
      table.lines[row] = node.source?.line ?? 0
      table.nameStarts[row + 1] = table.nameStarts[row]! + name.length
      return name
    })
    table.names += names.join('')
    yield
  }
  const ties = yield* tiesOf(nodes, graph)
  table.edges = new Float64Array(2 * edges.length + ties.length)
  table.edges.set(ties, table.firstTie)
  for (let start = 0; start < edges.length; start += STRIDE) {
    edges.slice(start, start + STRIDE).forEach(({ from, to }, offset) => {
      table.edges[2 * (start + offset)] = from
      table.edges[2 * (start + offset) + 1] = to
    })
    yield
  }
  return table
}

/** The buffers of a message's typed arrays, to hand over with it. */
export function buffersOf(message: object): ArrayBuffer[] {
  return Object.values(message).flatMap((value: unknown) =>
    ArrayBuffer.isView(value) ? [value.buffer as ArrayBuffer] : [],
  )
}
