import { hasCondition } from '../../trace/explain/held-back.ts'
import { likelySources } from '../../trace/explain/likely-sources.ts'
import { whyNot as explain } from '../../trace/explain/why-not.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { readRecording } from '../files/read-recording.ts'
import { UserError } from '../user-error.ts'
import { sayCaveats } from './caveats.ts'
import { findNode } from './find-node.ts'
import { nodeLabel } from './labels.ts'
import { checkAt } from './moment.ts'
import { printLines } from './terminal.ts'

export function whyNot(
  file: string,
  node: string,
  options: { source?: string; at?: number; json?: boolean },
): Promise<void> {
  return readRecording(file, (recording) => {
    const at = checkAt(recording, options.at)
    const id = findNode(recording, node, at)
    const source =
      options.source === undefined ? undefined : findNode(recording, options.source, at)
    const graph = recording.graphAt(at)
    const found = graph.nodes.get(id)
    if (source === undefined && found && !hasCondition(found)) {
      const likely = likelySources(found, visibleGraph(graph).nodes)
      throw new UserError(
        `Say which write should have made ${found.name} run, with the required option '--source <NODE>'.${likely.length > 0 ? ' The likeliest:' : ''}`,
        likely.map(({ id, name }) => nodeLabel(id, name)),
      )
    }
    const answer = explain(recording, id, source, at)
    sayCaveats(recording, graph)
    return printLines([options.json ? JSON.stringify(answer) : `${answer.reason}: ${answer.text}`])
  })
}
