// One record as `log` shows it.
import type { Graph } from '../../trace/graph.ts'
import { formatPreview, type Preview } from '../../trace/preview.ts'
import type { SourcePosition, TraceRecord } from '../../trace/records.ts'
import { Flag, flagNames } from '../../trace/vocabulary.ts'
import { nodeLabel, sourceLabel } from './labels.ts'

type Detail = string | number | boolean | string[] | SourcePosition | undefined

/** Scripts depend on these fields. */
type LogEntry = {
  seq: number
  type: string
  node: number | undefined
  name: string | undefined
  cause: number | undefined
  time: number
} & Record<string, Detail>

/** `graph` is the one from just before the record. */
export function logEntry(record: TraceRecord, graph: Graph): LogEntry {
  const { seq, type, node, cause, time } = record
  const givesName = type === 'create' || type === 'node' || type === 'rename'
  const name = givesName ? record.name : graph.nodes.get(node)?.name
  const common = { seq, type, node: node || undefined, name, cause: cause || undefined, time }
  return Object.assign(common, detailsOf(record, graph))
}

function detailsOf(record: TraceRecord, graph: Graph): Record<string, Detail> {
  switch (record.type) {
    case 'library':
      return { library: record.library, capabilities: record.capabilities, problem: record.problem }
    case 'create':
    case 'node':
      return {
        kind: record.kind,
        library: record.library,
        internal: record.internal || undefined,
        owner: record.owner || undefined,
        flags: flagNames(record.flags),
        value: record.flags & Flag.unset ? undefined : formatted(record.value),
        source: record.source,
        ...(record.type === 'node' && { runs: record.runs, task: record.task }),
      }
    case 'rename':
      return { was: graph.nodes.get(record.node)?.name }
    case 'link':
    case 'unlink':
    case 'untracked-read':
      return { from: record.from, fromName: graph.nodes.get(record.from)?.name }
    case 'flags':
      return { flags: flagNames(record.flags) }
    case 'write':
      return {
        equal: record.equal || undefined,
        value: formatted(record.value),
        source: record.source,
      }
    case 'resume':
      return {
        via: record.via,
        call: record.call,
        since: record.since,
        overwrites: record.overwrites || undefined,
        source: record.source,
      }
    case 'run-end':
      return { outcome: record.outcome, value: formatted(record.value) }
    case 'task':
      return { state: record.state, value: formatted(record.value) }
    case 'event':
      return { event: record.event, emitter: record.emitter, value: formatted(record.value) }
    case 'handle':
      return { handler: record.handler, source: record.source }
    case 'call':
      return {
        operation: record.operation,
        protocol: record.protocol,
        value: formatted(record.value),
      }
    case 'call-end':
      return { state: record.state, value: formatted(record.value) }
    case 'detail':
      return { label: record.label, value: formatted(record.value) }
    case 'facet':
      return { facet: record.facet, value: formatted(record.value) }
    case 'verdict':
      return {
        passed: record.passed,
        clause: record.clause,
        expected: formatted(record.expected),
        actual: formatted(record.actual),
        transition: record.transition,
      }
    case 'run':
      return { timed: record.timed }
    case 'gap':
      return { reason: record.reason, dropped: record.dropped }
    case 'unknown':
      return { record: record.name }
    case 'dispose':
    case 'collect':
    case 'batch':
    case 'batch-end':
    case 'snapshot':
    case 'exit':
      return {}
  }
}

function formatted(value: Preview | undefined): string | undefined {
  return value === undefined ? undefined : formatPreview(value)
}

/** The fields that have a fixed place in a line of text. */
const PLACED = new Set(['seq', 'type', 'node', 'name', 'cause', 'time', 'from', 'fromName'])

/** Copies no object, which would be most of the cost of a long log. */
export function formatEntry(entry: LogEntry): string {
  const { seq, type, node, name, cause, time, from, fromName } = entry
  const parts = [String(seq).padStart(6), `${time.toFixed(3)} ms`.padStart(12), type.padEnd(9)]
  if (node) parts.push(nodeLabel(node, name))
  if (typeof from === 'number') parts.push(`from=${nodeLabel(from, fromName?.toString())}`)
  for (const key in entry) {
    const detail = entry[key]
    if (detail === undefined || PLACED.has(key)) continue
    parts.push(detail === true ? key : `${key}=${formatDetail(detail)}`)
  }
  if (cause) parts.push(`cause=${cause}`)
  return parts.join('  ').trimEnd()
}

function formatDetail(detail: NonNullable<Detail>): string {
  if (Array.isArray(detail)) return detail.join(',') || 'none'
  return typeof detail === 'object' ? sourceLabel(detail) : String(detail)
}
