// Turns typed text into a preview. The text is data: nothing here can run it.
import JSON5 from 'json5'
import type { Preview, PreviewEntry } from '../../trace/preview.ts'

const MAX_CHARACTERS = 20_000
const MAX_DEPTH = 30
/** Under the hub's limit for one message. */
const MAX_BYTES = 60_000

type Parsed =
  | { ok: true; value: Preview }
  /** `at` is the offset of the fault in the text. */
  | { ok: false; error: string; at?: number }

/** Strings and comments are matched too, so that nothing inside them is taken for a word. */
const TOKEN =
  /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'|\/\/.*|\/\*[^]*?\*\/|[[\]{}]|[\p{ID_Continue}$.+\-\\]+/gu
const EXTRA_WORD = /^(undefined|-?(0|[1-9]\d*)n)$/
const BEFORE_COLON = /^(\s|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*:/

/** JSON5, with `undefined` and bigints. */
export function parseData(text: string): Parsed {
  if (!text.trim()) return { ok: false, error: 'Type a value, such as 12, "text" or {a: [1]}.' }
  if (text.length > MAX_CHARACTERS) {
    return { ok: false, error: `The text is longer than ${MAX_CHARACTERS} characters.` }
  }
  let depth = 0
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (token === ']' || token === '}') depth--
    else if ((token === '[' || token === '{') && ++depth > MAX_DEPTH) {
      return fault(text, index, `it is nested more than ${MAX_DEPTH} levels deep`)
    }
  }
  const withWords = (replace: (word: string) => string) =>
    text.replace(TOKEN, (token: string, index: number) => {
      const end = index + token.length
      return EXTRA_WORD.test(token) && !BEFORE_COLON.test(text.slice(end)) ? replace(token) : token
    })
  try {
    // Stand-ins of the same length keep the positions of errors true.
    JSON5.parse(withWords((word) => '0'.padEnd(word.length)))
  } catch (error) {
    return syntaxFault(text, error as JsonError)
  }
  const mark = crypto.getRandomValues(new Uint32Array(4)).join()
  const value = previewOf(JSON5.parse(withWords((word) => `"${mark}${word}"`)), mark)
  if (new TextEncoder().encode(JSON.stringify(value)).length > MAX_BYTES) {
    return { ok: false, error: 'The value has too many entries to send. Edit a part of it.' }
  }
  return { ok: true, value }
}

type JsonError = Error & { lineNumber: number; columnNumber: number }

function syntaxFault(text: string, { message, lineNumber, columnNumber }: JsonError): Parsed {
  if (message.includes('end of input')) return fault(text, text.length, 'the value is not finished')
  const lines = text.split('\n').slice(0, lineNumber - 1)
  const at = lines.reduce((sum, line) => sum + line.length + 1, columnNumber - 1)
  // The parser only stumbles inside a word that starts like null, true or NaN.
  const start = at - (/[\p{L}$_]*$/u.exec(text.slice(Math.max(0, at - 9), at))?.[0].length ?? 0)
  const word = /^[\p{L}$_][\p{L}\d$_]*/u.exec(text.slice(start))?.[0]
  if (word) return fault(text, start, `${word} is not data. Put text in quotes; code is never run`)
  return fault(text, at, `${JSON.stringify(text[at] ?? '')} cannot stand here`)
}

function fault(text: string, at: number, what: string): Parsed {
  const lines = text.slice(0, at).split('\n')
  const error = `Line ${lines.length}, column ${lines.at(-1)!.length + 1}: ${what}.`
  return { ok: false, error, at }
}

function previewOf(value: unknown, mark: string): Preview {
  if (typeof value === 'string' && value.startsWith(mark)) {
    const word = value.slice(mark.length)
    return word === 'undefined' ? { type: word } : { type: 'bigint', text: word.slice(0, -1) }
  }
  if (Object.is(value, -0)) return { type: 'number', text: '-0' }
  if (typeof value === 'number' && !Number.isFinite(value)) {
    return { type: 'number', text: `${value}` }
  }
  if (typeof value !== 'object' || value === null) return value as Preview
  const isArray = Array.isArray(value)
  const entries = Object.entries(value).map(([key, entry], index): PreviewEntry => [
    isArray ? index : key,
    previewOf(entry, mark),
  ])
  return { type: isArray ? 'array' : 'object', entries }
}
