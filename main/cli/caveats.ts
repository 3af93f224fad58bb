import type { Recording } from '../../trace/file/recording.ts'
import type { Graph } from '../../trace/graph.ts'
import { say } from './terminal.ts'

export const NO_LIBRARY =
  'No supported library was found. Check that the program runs on Node and creates a signal with a supported library.'

export const NO_LIBRARY_IN_PAGE =
  'No supported library was found. Check that the page creates a signal with a supported library, and that it loaded while Ripplescope was attached.'

export const NO_HUB =
  'No hub is running. The agent connects when one starts: run "ripplescope" or "ripplescope serve".'

/** Says what makes `graph` less than the whole truth about the program. */
export function sayCaveats(recording: Recording, graph: Graph): void {
  if (recording.notice) say(recording.notice)
  for (const { library, problem } of graph.libraries.values()) {
    if (problem) say(`${library}: ${problem}`)
  }
  if (recording.target?.partial)
    say('The agent came after the page had loaded, so it saw only a part.')
  if (graph.gaps > 0) {
    const gaps = graph.gaps === 1 ? 'a gap' : `${graph.gaps} gaps`
    const count = graph.dropped > 0 ? ` (at least ${graph.dropped})` : ''
    say(`The recording has ${gaps}, where records were lost${count}.`)
  }
  // Before the end, or in a cut file, a library may be still to come.
  const sawAll = graph.seq === recording.lastSeq && !recording.notice
  if (sawAll && graph.libraries.size === 0) {
    say(recording.target?.runtime === 'page' ? NO_LIBRARY_IN_PAGE : NO_LIBRARY)
  }
}
