// The search language: `total kind:memo,state -flag:dirty file:"my cart.ts"`.
import { Flag, TASK_STATES } from '../../trace/vocabulary.ts'

const FIELDS = ['name', 'kind', 'flag', 'task', 'lib', 'file', 'value'] as const
export type Field = (typeof FIELDS)[number]

export const FLAGS = ['clean', ...Object.keys(Flag)]

/** The fields with a closed set of words. The start of a word will do, as it is being typed. */
const WORDS: Partial<Record<Field, readonly string[]>> = {
  flag: [...FLAGS, ...TASK_STATES],
  task: TASK_STATES,
}

const MAX_LENGTH = 1000
const TERM = /(?:"(?:\\["\\]|[^"])*"?|[^\s"])+/g
const ALTERNATIVE = /(?:"(?:\\["\\]|[^"])*"?|[^,"])+/g
const QUOTED = /"((?:\\["\\]|[^"])*)"?/g

export interface Term {
  field: Field
  /** A node must match one of them. Empty while only `kind:` has been typed. */
  texts: string[]
  negated: boolean
  /** Where it stands in the query. */
  start: number
  end: number
}

interface Query {
  terms: Term[]
  /** What is wrong with the first bad term. */
  problem?: string
}

export function parseQuery(query: string): Query {
  if (query.length > MAX_LENGTH) {
    return { terms: [], problem: `A search can be at most ${MAX_LENGTH} characters long.` }
  }
  const terms: Term[] = []
  let problem: string | undefined
  for (const { 0: written, index: start } of query.matchAll(TERM)) {
    const [, minus, prefix = 'name', rest = ''] = /^(-?)(?:([a-z]+):)?(.*)$/is.exec(written)!
    const field = FIELDS.find((name) => name === prefix.toLowerCase().replace(/^library$/, 'lib'))
    if (!field) {
      problem ??= `There is no filter “${prefix}:”. Use ${FIELDS.join(':, ')}:, or put a name in quotes.`
      continue
    }
    const parts = field === 'name' || field === 'value' ? [rest] : (rest.match(ALTERNATIVE) ?? [])
    const texts = parts.map(unquote).filter(Boolean)
    const stray = WORDS[field] && texts.find((text) => wordsFor(field, text).length === 0)
    if (stray) problem ??= `“${field}:” does not take “${stray}”. Use ${WORDS[field]?.join(', ')}.`
    terms.push({ field, texts, negated: minus === '-', start, end: start + written.length })
  }
  return { terms, problem }
}

export function wordsFor(field: Field, text: string): string[] {
  return WORDS[field]?.filter((word) => word.startsWith(text.toLowerCase())) ?? []
}

export function hasFilter(query: string, field: Field, text: string): boolean {
  return termsFor(query, field).some(({ texts }) => texts.includes(text))
}

/** Adds `text` to the field's alternatives, or takes it out. The rest stays as it was typed. */
export function toggleFilter(typed: string, field: Field, text: string): string {
  // A quote that is still open would swallow the filter.
  const query = typed.replace(QUOTED, '"$1"')
  const terms = termsFor(query, field)
  const holder = terms.find(({ texts }) => texts.includes(text))
  const { texts = [], start = query.length, end = start } = holder ?? terms[0] ?? {}
  const next = holder ? texts.filter((other) => other !== text) : [...texts, text]
  const term = next.length ? `${field}:${next.map(quote).join(',')}` : ''
  return [query.slice(0, start).trim(), term, query.slice(end).trim()].filter(Boolean).join(' ')
}

function termsFor(query: string, field: Field): Term[] {
  return parseQuery(query).terms.filter((term) => term.field === field && !term.negated)
}

function unquote(text: string): string {
  return text.replace(QUOTED, (_, inside: string) => inside.replace(/\\(["\\])/g, '$1'))
}

function quote(text: string): string {
  return /[\s,"]/.test(text) ? `"${text.replace(/["\\]/g, '\\$&')}"` : text
}
