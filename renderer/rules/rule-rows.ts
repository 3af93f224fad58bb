import type { Graph, GraphNode } from '../../trace/graph.ts'
import { wordFilter } from '../../trace/views/rows.ts'
import { Flag } from '../../trace/vocabulary.ts'
import { clauseText, facetText } from '../look/standing-text.ts'
import type { Status } from '../look/status.ts'

/** Each with the status that lends it a glyph and a colour. */
export const RULE_STATES = {
  active: 'active',
  off: 'off',
  fired: 'resolved',
  'held back': 'held back',
  waiting: 'idle',
  failed: 'error',
  disposed: 'aborted',
} as const satisfies Record<string, Status>

export type RuleState = keyof typeof RULE_STATES

export interface RuleRow {
  node: number
  /** The fold changes it in place. */
  rule: GraphNode
  parent: RuleRow | undefined
  depth: number
  /** The name of what its outermost rule is on. */
  owner: string | undefined
  /** What the filter reads, kept with what it was made from. */
  words?: Pick<GraphNode, 'name' | 'verdict' | 'facets' | 'disposedAt'> & { text: string }
}

export function isJudged({ kind }: { kind: string }): boolean {
  return kind === 'rule' || kind === 'trigger'
}

/** The rules and triggers, each followed by those nested in it. The disposed come last. */
export function ruleRows(graph: Graph, internals: boolean): RuleRow[] {
  const rows = new Map<number, RuleRow>()
  const children = new Map<RuleRow | undefined, RuleRow[]>()
  // An owner is older than what it owns, so it is met first.
  for (const rule of graph.nodes.values()) {
    if (!isJudged(rule) || (rule.internal && !internals)) continue
    const parent = rows.get(rule.owner)
    const owner = parent ? parent.owner : graph.nodes.get(rule.owner)?.name
    const row = { node: rule.id, rule, parent, depth: parent ? parent.depth + 1 : 0, owner }
    rows.set(rule.id, row)
    if (!children.get(parent)?.push(row)) children.set(parent, [row])
  }
  const gone = ({ rule }: RuleRow) => Number(rule.disposedAt > 0)
  const ordered: RuleRow[] = []
  const stack: RuleRow[] = []
  for (let row: RuleRow | undefined; ; ordered.push(row)) {
    const below = children.get(row)?.sort((a, b) => gone(a) - gone(b)) ?? []
    for (const child of below.reverse()) stack.push(child)
    if (!(row = stack.pop())) return ordered
  }
}

export function ruleState(rule: GraphNode): RuleState {
  const { kind, disposedAt, flags, verdict, facets, runs } = rule
  if (disposedAt) return 'disposed'
  if (flags & Flag.error && (kind === 'rule' || verdict?.passed !== false)) return 'failed'
  if (kind === 'rule') return !verdict ? 'waiting' : verdict.passed ? 'active' : 'off'
  if (facets?.has('due')) return 'waiting'
  if (verdict?.passed === false) return 'held back'
  return runs > 0 ? 'fired' : 'waiting'
}

/** The clause that failed, or else when it is due, or else its condition. */
export function reasonText({ verdict, facets, disposedAt }: GraphNode): string {
  const [due, condition] = [facets?.get('due'), facets?.get('condition')]
  const clause = verdict && !verdict.passed && !disposedAt ? clauseText(verdict) : ''
  const reasons = [clause, due !== undefined && !disposedAt && `due ${facetText(due)}`]
  return reasons.filter(Boolean).join('; ') || (condition === undefined ? '' : facetText(condition))
}

/** The rows that pass, with those that they are nested in. */
export function filterRules(rows: RuleRow[], text: string, state: RuleState | ''): RuleRow[] {
  const matches = wordFilter(text)
  const kept: RuleRow[] = []
  /** The last row kept at each depth. A row follows its parents, so these can only be them. */
  const last: RuleRow[] = []
  for (const row of rows) {
    if ((state && ruleState(row.rule) !== state) || !matches(() => wordsOf(row))) continue
    const missing: RuleRow[] = []
    for (let at: RuleRow | undefined = row; at && last[at.depth] !== at; at = at.parent)
      missing.push((last[at.depth] = at))
    while (missing.length > 0) kept.push(missing.pop()!)
  }
  return kept
}

/** A live filter runs again for each frame, in which few rules change. */
function wordsOf(row: RuleRow): string {
  const { name, kind, verdict, facets, disposedAt } = row.rule
  const { words } = row
  const isCurrent =
    words?.name === name &&
    words.verdict === verdict &&
    words.facets === facets &&
    words.disposedAt === disposedAt
  if (isCurrent) return words.text
  const text = [name, kind, row.owner, reasonText(row.rule), verdict?.transition].join(' ')
  row.words = { name, verdict, facets, disposedAt, text }
  return text
}
