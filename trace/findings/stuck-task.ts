import { asCause, brief, duration, withPlace } from '../explain/wording.ts'
import type { GraphNode } from '../graph.ts'
import type { TraceRecord } from '../records.ts'
import { Flag, STALE } from '../vocabulary.ts'
import type { Ending, Rule } from './rule.ts'

/** While the program still runs, a task gets this long. */
const PATIENCE_MS = 10_000

/** Of the tasks from one line that were collected while pending. A line gets one report. */
const LOST_A_LINE = 100

interface Flight {
  task: GraphNode
  since: TraceRecord
  starter: string
  abandoned: boolean
}

export const stuckTask: Rule = {
  name: 'stuck-task',
  severity: 'warning',
  fix: 'Make every path settle the promise, and give the work a time limit, for example with AbortSignal.timeout().',
  start({ graph, runs, calls, report }) {
    /** For each node, the change from outside or from an effect that its last change goes back to. */
    const origins = new WeakMap<GraphNode, { seq: number; root: TraceRecord | undefined }>()
    /** Kept past collection: a promise that nothing can settle is collected, and its task with it. */
    const open = new Map<number, Flight>()
    /** Those open at a gap, which may have ended in it. */
    const doubted = new Map<number, Flight>()
    const lostAt = new Map<string | undefined, number>()
    const marked = new WeakMap<GraphNode, number>()

    function rootOf(run: TraceRecord<'run'>): TraceRecord | undefined {
      for (const source of graph.nodes.get(run.node)?.sources ?? []) {
        const origin = origins.get(source)
        if (origin?.seq === run.cause) return origin.root
      }
      return undefined
    }

    function starterOf(task: GraphNode): string {
      const run = runs.findLast(({ node }) => node === task.id)
      const cause = (run && rootOf(run)) ?? runs.findLast(({ seq }) => seq === run?.cause)
      return cause ? asCause(cause, graph) : 'a read from outside any run'
    }

    function collected(id: number): void {
      const task = open.get(id)?.task
      if (!task) return
      const line = task.source && `${task.source.line}:${task.source.file}`
      const lost = lostAt.get(line) ?? 0
      if (lost < LOST_A_LINE) lostAt.set(line, lost + 1)
      else open.delete(id)
    }

    function doubt(): void {
      doubted.clear()
      for (const [id, flight] of open)
        if (graph.nodes.has(id) && open.delete(id)) doubted.set(id, flight)
    }

    /** The snapshot after a gap tells whether the same run is still open. */
    function restated(task: GraphNode): void {
      const flight = doubted.get(task.id)
      doubted.delete(task.id)
      if (!flight || task.lastRun > flight.since.seq) return
      if (task.task === (flight.abandoned ? 'aborted' : 'pending'))
        open.set(task.id, { ...flight, task })
    }

    /** Of a stuck call and those that wait for it, only the innermost is at fault. */
    function reportCalls(ending: Ending): void {
      const waiting = new Set([...calls.open.values()].map(({ caller }) => caller))
      for (const call of calls.open.values()) {
        const { start, node, name, caller } = call
        // With no time passed, the program was ended from inside the call.
        const state = ending.time > start.time && overdue(start.time, ending)
        // A subscription is meant to stay open.
        if (!state || waiting.has(call) || node.internal || start.protocol === 'subscription')
          continue
        const input = start.value === undefined ? '' : ` with ${brief(start.value)}`
        report({
          nodes: [...new Set([node, caller?.node ?? node])],
          at: start,
          message: `The call of ${name}${input} ${state}. It was made${caller ? ` by ${caller.name}` : ''} at record ${start.seq}, ${duration(start.time)} after the start.`,
        })
      }
    }

    return {
      see(record) {
        if (record.type === 'collect') collected(record.node)
        else if (record.type === 'gap') doubt()
        const node = graph.nodes.get(record.node)
        if (!node) return
        if (record.type === 'write' && !record.equal)
          origins.set(node, { seq: record.seq, root: record })
        else if (
          record.type === 'run-end' &&
          record.outcome === 'changed' &&
          node.readers.size > 0
        ) {
          origins.set(node, { seq: record.seq, root: runs.at(-1) && rootOf(runs.at(-1)!) })
        } else if (record.type === 'flags' && node.task) marked.set(node, record.seq)
        else if (record.type === 'node') restated(node)
        else if (record.type === 'dispose') open.delete(node.id)
        else if (record.type === 'task') {
          const flight = open.get(node.id)
          if (record.state === 'pending')
            open.set(node.id, {
              task: node,
              since: record,
              starter: starterOf(node),
              abandoned: false,
            })
          // Aborted by a mark, not by the app: it should start again.
          else if (flight && record.state === 'aborted' && record.cause === marked.get(node))
            flight.abandoned = true
          else open.delete(node.id)
        }
      },

      finish(ending) {
        reportCalls(ending)
        for (const { task, since, starter, abandoned } of open.values()) {
          const subject = `${withPlace(task)}`
          const started = `It was started by ${starter}, at record ${since.seq}, ${duration(since.time)} after the start.`
          if (task.disposedAt) continue
          const state = overdue(since.time, ending)
          if (abandoned && task.flags & Flag.watched && !(task.flags & STALE)) {
            report({
              nodes: [task],
              at: since,
              message: `${subject} was aborted for a change that a memo then cut off, and was never started again, so it gets no result. ${started}`,
            })
          } else if (!abandoned && state) {
            report({
              nodes: [task],
              at: since,
              message: `${subject} ${state}. ${started}`,
            })
          }
        }
      },
    }
  },
}

/** What to say of work that is pending, if it has been for too long. */
function overdue(since: number, { time, over }: Ending): string | undefined {
  if (over) return `was still pending when the program ended, after ${duration(time - since)}`
  return time - since >= PATIENCE_MS ? `has been pending for ${duration(time - since)}` : undefined
}
