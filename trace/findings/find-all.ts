import type { Finding } from '../explain/answers.ts'
import type { Recording } from '../file/recording.ts'
import { Graph } from '../graph.ts'
import type { TraceRecord } from '../records.ts'
import { asyncRace } from './async-race.ts'
import { Calls } from './calls.ts'
import { cycle } from './cycle.ts'
import { effectWithoutDependencies } from './effect-without-dependencies.ts'
import { LateWork } from './late-work.ts'
import { leak } from './leak.ts'
import type { Report, Rule } from './rule.ts'
import { runawayEffect } from './runaway-effect.ts'
import { stuckTask } from './stuck-task.ts'
import { unhandledError } from './unhandled-error.ts'
import { wastedRuns } from './wasted-runs.ts'
import { workAfterDispose } from './work-after-dispose.ts'

const RULES = [
  cycle,
  runawayEffect,
  unhandledError,
  leak,
  wastedRuns,
  effectWithoutDependencies,
  stuckTask,
  asyncRace,
  workAfterDispose,
]
const MAX_PER_RULE = 100

interface FindOptions {
  at?: number | undefined
  /** The present on the target's clock, for a run that is live. */
  now?: number | undefined
  /** The program is over, although no record says so. */
  ended?: boolean | undefined
}

/** Errors first, then in the order of time. Reads the recording once. */
export function findAll(recording: Recording, options?: FindOptions): Finding[] {
  return new Checker().findIn(recording, options)
}

type Reports = Map<string | number, Report>

/** The rules, as far as they have read one recording. Of a live run they read only what is new. */
export class Checker {
  private readonly graph = new Graph()
  private readonly runs: TraceRecord<'run'>[] = []
  private readonly calls = new Calls(this.graph)
  private readonly lateWork = new LateWork(this.graph)
  private exited = false
  private readonly checks = RULES.map((rule) => {
    const { graph, runs, calls, lateWork } = this
    const report = (found: Report): void => keep(check.reports, found)
    const check = {
      rule,
      reports: new Map() as Reports,
      ...rule.start({ graph, runs, calls, lateWork, report }),
    }
    return check
  })
  private readonly watchers = this.checks.flatMap(({ see }) => see ?? [])

  /** The last record read. */
  get last(): { seq: number } {
    return this.graph
  }

  findIn(
    recording: Recording,
    { at = Infinity, now = 0, ended = false }: FindOptions = {},
  ): Finding[] {
    const { graph } = this
    for (const record of recording.records(graph.seq + 1)) {
      if (record.seq > at) break
      this.see(record)
    }
    const ending = { time: Math.max(now, graph.time), over: ended || this.exited }
    const findings = this.checks.flatMap((check) => {
      // What `finish` reports holds only for now: a pending task may yet end.
      const lasting = new Map(check.reports)
      check.finish?.(ending)
      const reports = [...check.reports.values()]
      check.reports = lasting
      return reports.map((report) => toFinding(check.rule, report))
    })
    return withoutEchoes(findings).sort(
      (a, b) => a.severity.localeCompare(b.severity) || a.seq - b.seq,
    )
  }

  private see(record: TraceRecord): void {
    const { runs } = this
    this.graph.apply(record)
    this.calls.see(record)
    this.lateWork.see(record)
    if (record.type === 'run') runs.push(record)
    // After a stack overflow some runs never end.
    else if (record.type === 'snapshot' || (record.type === 'write' && record.cause === 0))
      runs.length = 0
    else if (record.type === 'exit') this.exited = true
    for (const see of this.watchers) see(record)
    if (record.type === 'run-end')
      while (runs.length > 0 && runs.at(-1)!.seq >= record.cause) runs.pop()
  }
}

function keep(kept: Reports, report: Report): void {
  const source = report.source ?? report.nodes[0]?.source
  const key = source ? `${source.line}:${source.column}:${source.file}` : (report.nodes[0]?.id ?? 0)
  if (kept.size < MAX_PER_RULE && !kept.has(key)) kept.set(key, report)
}

function toFinding({ name, severity, fix }: Rule, { nodes, at, source, message }: Report): Finding {
  return {
    rule: name,
    severity,
    nodes: nodes.map((node) => node.name),
    ids: nodes.map((node) => node.id),
    seq: at.seq,
    time: at.time,
    source: source ?? nodes[0]?.source,
    message: typeof message === 'string' ? message : message(),
    fix,
  }
}

/** A runaway effect ends in an error, which is no second fault. */
function withoutEchoes(findings: Finding[]): Finding[] {
  const runaways = new Set(
    findings.filter(({ rule }) => rule === runawayEffect.name).flatMap(({ ids }) => ids),
  )
  return findings.filter(({ rule, ids }) => rule !== unhandledError.name || !runaways.has(ids[0]!))
}
