import type { Recording } from '../file/recording.ts'
import {
  type CallDetail,
  isGap,
  stateAt,
  type TaskDetail,
  type TaskPage,
  type TaskRow,
  type ViewQueries,
} from './answers.ts'
import type { CallLog, LoggedCall } from './call-log.ts'
import { consequencesOf } from './consequences.ts'
import { readDetails } from './details.ts'
import { chainOf, rootOf } from './origins.ts'
import { isRow, latestOf, positionAt, type Slice, sliceOf, wordFilter } from './rows.ts'
import type { TaskLog } from './task-log.ts'
import { overlapsOf, type TaskRun } from './task-run.ts'

const LOAD_BUCKETS = 200

export function taskPage(
  { rows: log }: TaskLog,
  query: ViewQueries['tasks'],
  now: number,
): Omit<TaskPage, 'read' | 'gaps'> {
  const { state, at = Infinity } = query
  const matches = wordFilter(query.text)
  const hasState = (run: TaskRun) =>
    state === 'overlapping' ? overlapsOf(run) > 0 : run.seq <= at && stateAt(run, at) === state
  const textOf = ({ node, call }: TaskRun) =>
    [node.name, call?.name, call?.protocol, call?.input].join(' ')
  const rows = log.filter((run) => (!state || hasState(run)) && matches(() => textOf(run)))
  const runs = rows.filter(isRow<TaskRun>)
  const starts = Float64Array.from(runs, ({ time }) => time)
  const ends = Float64Array.from(runs, ({ time, end }) => end?.time ?? Math.max(now, time)).sort()
  const from = starts[0] ?? 0
  const to = ends.at(-1) ?? 0
  const about = { cursor: positionAt(rows, at), leftOut: log.leftOut }
  return {
    ...sliceOf(rows, query, about, (row) => (isGap(row) ? row : rowOf(row))),
    from,
    to,
    now,
    runs: runs.length,
    load: loadOf(starts, ends, query.from ?? from, query.to ?? to),
    peak: runs.reduce((most, { alongside }) => Math.max(most, alongside + 1), 0),
  }
}

export function callPage({ rows }: CallLog, query: ViewQueries['calls']): Slice<TaskRow> {
  const isOfNode = ({ run }: LoggedCall) => run.node.id === query.node
  return latestOf(rows, query, isOfNode, ({ run }) => rowOf(run))
}

export function taskDetail(log: TaskLog, calls: CallLog, recording: Recording, seq: number) {
  const call = calls.rows.find(seq)
  const run = call?.run ?? log.rows.find(seq)
  if (!run) return undefined
  return {
    ...rowOf(run),
    source: run.node.source,
    value: valueAt(recording, run.valueAt),
    started: chainOf(run.startedBy),
    aborted: chainOf(run.abortedBy),
    alongside: run.alongside,
    overlapping: run.overlapping ?? [],
    call: call && callDetail(calls, call, recording),
  } satisfies TaskDetail
}

function callDetail(log: CallLog, call: LoggedCall, recording: Recording): CallDetail {
  const inner: CallDetail['inner'] = []
  let innerCut = false
  function list(outer: LoggedCall, depth: number): void {
    innerCut ||= outer.innerCut
    for (const seq of outer.inner ?? []) {
      const next = inner.length < log.listed ? log.rows.find(seq) : undefined
      if (!next) innerCut = true
      else {
        inner.push({ ...rowOf(next.run), depth })
        list(next, depth + 1)
      }
    }
  }
  list(call, 0)
  const details = readDetails(recording, call.details)
  const input = valueAt(recording, call.seq)
  return { input, details, inner, innerCut, caused: consequencesOf(call) }
}

function valueAt(recording: Recording, seq: number | undefined) {
  const holder = seq === undefined ? undefined : recording.recordAt(seq)
  return holder && 'value' in holder ? holder.value : undefined
}

function rowOf(run: TaskRun): TaskRow {
  const { seq, time, node, state, end, outcome, call } = run
  return {
    seq,
    time,
    node: node.id,
    name: call?.name ?? node.name,
    state,
    end,
    outcome,
    startedBy: rootOf(run.startedBy).text,
    abortedBy: run.abortedBy?.text,
    overlaps: overlapsOf(run),
    protocol: call?.protocol,
    input: call?.input,
    sync: call?.sync,
  }
}

/** A run that ends as the next one starts is not in flight with it. Both arrays are sorted. */
function loadOf(starts: Float64Array, ends: Float64Array, from: number, to: number): number[] {
  let [started, ended] = [0, 0]
  const flyingAt = (time: number): number => {
    while (starts[started]! <= time) started++
    while (ends[ended]! <= time) ended++
    return started - ended
  }
  const edge = (bucket: number) => from + ((to - from) * bucket) / LOAD_BUCKETS
  return Array.from({ length: LOAD_BUCKETS }, (_, bucket) => {
    let most = flyingAt(edge(bucket))
    while (starts[started]! < edge(bucket + 1)) most = Math.max(most, 1, flyingAt(starts[started]!))
    return most
  })
}
