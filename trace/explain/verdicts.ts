// Finds and words what came of a rule's condition or a trigger's filter.
import type { Recording } from '../file/recording.ts'
import type { GraphNode } from '../graph.ts'
import { formatPreview } from '../preview.ts'
import type { TraceRecord, Verdict } from '../records.ts'
import type { FailedClause } from './answers.ts'
import { brief } from './wording.ts'

interface Verdicts {
  last?: TraceRecord<'verdict'>
  /** The first of the latest verdicts that agree: the one that turned a rule on or off. */
  turn?: TraceRecord<'verdict'>
}

export function verdictsOf(recording: Recording, node: GraphNode, at: number): Verdicts {
  const found: Verdicts = {}
  for (const record of node.verdict ? recording.records(node.createdAt) : []) {
    if (record.seq > at) break
    if (record.type !== 'verdict' || record.node !== node.id) continue
    if (found.last?.passed !== record.passed) found.turn = record
    found.last = record
  }
  return found
}

export function failedClause({ clause, expected, actual }: Verdict): FailedClause {
  return {
    clause,
    expected: expected === undefined ? undefined : formatPreview(expected),
    actual: actual === undefined ? undefined : formatPreview(actual),
  }
}

/** `the clause "busy" failed (expected false, actual true)` */
export function clauseText({ clause, expected, actual }: Verdict): string {
  const sides = Object.entries({ expected, actual }).flatMap(([side, value]) =>
    value === undefined ? [] : `${side} ${brief(value)}`,
  )
  const what = clause === undefined ? 'its condition' : `the clause "${clause}"`
  return `${what} failed${sides.length > 0 ? ` (${sides.join(', ')})` : ''}`
}

/** A verdict with no subject, as `graph` and `diff` list it. */
export function verdictText(kind: string, verdict: Verdict): string {
  if (verdict.passed) return kind === 'rule' ? 'active' : 'passed'
  const state = kind === 'rule' ? 'inactive' : kind === 'trigger' ? 'held back' : 'skipped'
  return `${state}: ${clauseText(verdict)}`
}

/** `node` is as it was before the verdict. */
export function verdictSentence(name: string, node: GraphNode | undefined, now: Verdict): string {
  const then = now.transition ? `; ${now.transition}` : ''
  if (node?.kind !== 'rule' && node?.kind !== 'trigger')
    return now.passed ? `${name} met its condition` : `${name} was skipped: ${clauseText(now)}`
  if (node.kind === 'trigger') {
    return now.passed
      ? `${name} let it through${then}`
      : `${name} held it back: ${clauseText(now)}${then}`
  }
  const was = node.verdict?.passed
  const verb = was === now.passed ? 'stayed' : was === undefined ? 'started' : 'became'
  return `${name} ${verb} ${verdictText('rule', now)}${then}`
}
