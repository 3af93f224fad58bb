import type { GraphNode } from '../../trace/graph.ts'
import { STEP, type Work } from '../parts/slicer.ts'

/** Texts with the number of nodes that have each, the commonest first. */
type Facet = [text: string, count: number][]

type Facets = Record<'kind' | 'lib' | 'file', Facet>

/** What there is to filter by. */
export function* facetsOf(nodes: GraphNode[]): Work<Facets> {
  const kinds = new Map<string, number>()
  const libraries = new Map<string, number>()
  const paths = new Map<string, number>()
  for (let from = 0; from < nodes.length; from += STEP) {
    for (const { kind, library, source } of nodes.slice(from, from + STEP)) {
      add(kinds, kind)
      add(libraries, library)
      if (source) add(paths, source.file)
    }
    yield
  }
  const files = new Map<string, number>()
  for (const [path, count] of paths) add(files, fileName(path), count)
  return { kind: ranked(kinds), lib: ranked(libraries), file: ranked(files) }
}

export function fileName(path: string): string {
  return path.split(/[\\/]/).at(-1)!
}

function add(counts: Map<string, number>, text: string, count = 1): void {
  if (text) counts.set(text, (counts.get(text) ?? 0) + count)
}

function ranked(counts: Map<string, number>): Facet {
  return [...counts].sort((a, b) => b[1] - a[1])
}
