import type { Graph } from '../../../trace/graph.ts'
import { formatPreview } from '../../../trace/preview.ts'
import { EDIT_EVENT } from '../../../trace/protocol.ts'
import type { TraceRecord } from '../../../trace/records.ts'
import { flagNames, STALE } from '../../../trace/vocabulary.ts'
import { recordSentence } from '../../timeline/record-sentence.ts'

interface Circumstances {
  /** Just after the record. */
  graph: Graph
  /** Of the record's node, just before it. */
  flags: number
  /** Finds an earlier record, if it is at hand. */
  recordAt(seq: number): TraceRecord | undefined
}

/** What a record did and why, or nothing if it is a library's bookkeeping. */
export function stepSentence(record: TraceRecord, around: Circumstances): string | undefined {
  const { graph } = around
  const node = graph.nodes.get(record.node)
  if (node?.internal) return undefined
  switch (record.type) {
    case 'flags': {
      const gained = flagNames(record.flags & ~around.flags & STALE)
      const marks = gained.filter((flag) => flag !== 'queued').join(' and ')
      const states = [marks && `marked ${marks}`, gained.includes('queued') && 'queued to run']
      if (!node) return undefined
      if (gained.length) {
        return `${node.name} is ${states.filter(Boolean).join(' and ')}${because(record, around)}.`
      }
      const cleared = around.flags & STALE && !(record.flags & STALE)
      return cleared && wasOnlyChecked(around.flags)
        ? `${node.name} is clean again without running, as nothing that it reads has changed.`
        : undefined
    }
    case 'run':
      return (
        node &&
        `${node.name} runs${node.runs === 1 ? ' for the first time' : because(record, around)}.`
      )
    case 'call': {
      const { operation, value } = record
      const called =
        !node || operation.startsWith(node.name) ? operation : `${node.name}.${operation}`
      return `${called} is called${value === undefined ? '' : ` with ${formatPreview(value)}`}.`
    }
    case 'link':
    case 'unlink':
      return graph.nodes.get(record.from)?.internal ? undefined : recordSentence(record, graph)
    case 'event':
    case 'batch':
    case 'batch-end':
      return wrapsEdit(record, around) ? undefined : recordSentence(record, graph)
    case 'library':
    case 'rename':
    case 'collect':
    case 'detail':
    case 'snapshot':
    case 'node':
      return undefined
    default:
      return recordSentence(record, graph)
  }
}

/** A control's write comes inside an event and a batch, which the user's code did not make. */
function wrapsEdit(record: TraceRecord | undefined, around: Circumstances): boolean {
  if (record?.type === 'event') return record.event === EDIT_EVENT
  if (record?.type !== 'batch' && record?.type !== 'batch-end') return false
  return record.cause < record.seq && wrapsEdit(around.recordAt(record.cause), around)
}

function wasOnlyChecked(flags: number): boolean {
  const names = flagNames(flags)
  return names.includes('check') && !names.includes('dirty')
}

/** The nearest change among its causes that is no library helper's. */
function because(record: TraceRecord, { graph, recordAt }: Circumstances): string {
  for (let at = record; at.cause && at.cause < at.seq;) {
    const cause = recordAt(at.cause)
    if (!cause) break
    const node = graph.nodes.get(cause.node)
    if (node && !node.internal) {
      if (cause.type === 'write')
        return ` because ${cause.node === record.node ? 'it' : node.name} changed`
      if (cause.type === 'task') return ` because ${node.name} became ${cause.state}`
      if (cause.type === 'run-end') {
        return ` because ${node.name} ${cause.outcome === 'threw' ? 'threw' : 'changed'}`
      }
    }
    at = cause
  }
  return ''
}
