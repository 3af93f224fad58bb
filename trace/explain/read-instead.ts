// What a node that does not depend on a source reads in its place.
import type { GraphNode } from '../graph.ts'
import { formatPreview } from '../preview.ts'
import { neighbours } from '../visible-graph.ts'
import { reach } from './reach.ts'
import type { Question } from './why-not-answer.ts'
import { brief, withPlace } from './wording.ts'

const NAMED = 4
/** Each costs a seek. */
const SUSPECTS = 5
/** The owners whose code makes a state. A container's key is no copy. */
const MAKERS = ['component', 'scope', 'effect', 'memo']
/** Too many states start as these for a match to mean anything. */
const COMMON = [undefined, 'undefined', 'null', 'true', 'false']

/** `a, b and 3 more`, or `nothing`. */
export function sourcesText(node: GraphNode): string {
  const names = neighbours(node, 'sources').map(({ name }) => name)
  if (names.length > NAMED) names.push(`${names.splice(NAMED - 1).length} more`)
  const last = names.pop() ?? 'nothing'
  return names.length > 0 ? `${names.join(', ')} and ${last}` : last
}

/** A sentence on a state upstream that a component or run may have copied, as in `ref(props.n)`. */
export function staleCopyText({ recording, graph, node, source }: Question): string {
  const text = ({ value }: GraphNode) => (value === undefined ? undefined : formatPreview(value))
  const suspects = [...reach(node, 'sources')].filter(
    (state) =>
      state.kind === 'state' &&
      !state.internal &&
      !state.lastWrite &&
      MAKERS.includes(graph.nodes.get(state.owner)?.kind ?? '') &&
      state.owner !== source.owner &&
      !COMMON.includes(text(state)) &&
      state.createdAt > source.createdAt &&
      text(state) !== text(source),
  )
  const copy = suspects.slice(0, SUSPECTS).find((state) => {
    const original = recording.graphAt(state.createdAt).nodes.get(source.id)
    return original && text(original) === text(state)
  })
  if (!copy) return ''
  return ` ${withPlace(copy)} may be a stale copy: it was created with ${brief(copy.value)}, which ${source.name} had then, and has never been written.`
}
