// Which keys and names stand for a credential. No regular expression is used here or in
// secret-text.ts: a match would change `RegExp.$1` under the app.
import { capture, includes, slice } from '../values/built-ins.ts'

const lowerCase = capture<string>(String.prototype, 'toLowerCase')
const endsWith = capture<boolean>(String.prototype, 'endsWith')
const { create, keys } = Object

const words = (text: string) => text.split(' ')
const ANYWHERE = words('password passwd passphrase')
const AT_THE_END = words(
  'token secret secrets authorization cookie cookies credential credentials jwt apikey accesskey ' +
    'secretkey privatekey sessionkey sessionid csrf xsrf cardnumber cvv cvc',
)
/** Too common as keys of objects, but in a URL or a form they are credentials. */
const PARAMETERS = words('key code auth sig signature session pass pwd otp xamzsignature')

const MAX_NAME = 100
const MAX_REMEMBERED = 2_000

type Verdicts = Record<string, boolean | undefined>
let given: Verdicts = create(null)
let remembered: Verdicts = create(null)
let tails = tailsOf(AT_THE_END)
let count = 0
/** Last parts that make no path a secret. */
let harmless: Verdicts = create(null)
let harmlessCount = 0
let enabled = true

/** Adds the user's names; `!name` exempts one. `false` is for a target whose values go nowhere. */
export function configureRedaction(names: readonly string[] | false): void {
  enabled = names !== false
  given = create(null)
  harmless = create(null)
  remembered = create(null)
  for (const name of names || []) {
    // A model's or store's own value holds `parent.key` as `key`.
    const key = plain(lastPart(name))
    if (key) given[key] = name[0] !== '!'
  }
  tails = tailsOf([...AT_THE_END, ...keys(given)])
}

export function isRedacting(): boolean {
  return enabled
}

/** A key of an object or a map, a header, or the name of a node, an operation or an event. */
export function isSecret(name: unknown): boolean {
  if (typeof name !== 'string' || !enabled) return false
  if (name.length > MAX_NAME) return judge(slice(name, -MAX_NAME))
  const known = remembered[name]
  if (known !== undefined) return known
  if (++count % MAX_REMEMBERED === 0) remembered = create(null)
  return (remembered[name] = judge(name))
}

/** As `isSecret`, for paths: there are many of them, and few last parts, which mostly decide alone. */
export function isSecretPath(path: string): boolean {
  const part = lastPart(path)
  if (harmless[part]) return false
  const decidesAlone = !tails[plain(part)]
  const secret = isSecret(decidesAlone ? part : path)
  if (decidesAlone && !secret && part.length <= MAX_NAME) {
    if (++harmlessCount % MAX_REMEMBERED === 0) harmless = create(null)
    harmless[part] = true
  }
  return secret
}

export function isSecretParameter(name: string): boolean {
  if (isSecret(name)) return true
  if (!enabled || name.length > MAX_NAME) return false
  const key = plain(name)
  return given[key] ?? some(PARAMETERS, (word) => word === key)
}

function judge(name: string): boolean {
  const key = plain(lastPart(name))
  // All of it, for `api.key`.
  const whole = tails[key] ? plain(name) : key
  const last = whole[whole.length - 1]
  return (
    given[key] ??
    given[whole] ??
    (some(ANYWHERE, (word) => includes(key, word)) ||
      some(AT_THE_END, (word) => word[word.length - 1] === last && endsWith(whole, word)))
  )
}

/** What is left of a word that starts before a name's last part. */
function tailsOf(list: string[]): Verdicts {
  const found: Verdicts = create(null)
  for (const word of list) for (let i = 1; i <= word.length; i++) found[slice(word, i)] = true
  return found
}

/** The `b` of `a.b` and of `a[b]`. */
function lastPart(name: string): string {
  for (let at = name.length; at > 0; at--) {
    if (name[at - 1] === '.' || name[at - 1] === '[') return slice(name, at)
  }
  return name
}

/** `X-Api-Key`, `api_key` and `apiKey` are spelled alike. */
function plain(name: string): string {
  const lower = lowerCase(name)
  let kept = ''
  for (let i = 0; i < lower.length; i++) if (!includes('-_.[]$#! ', lower[i])) kept += lower[i]
  return kept
}

function some(list: string[], test: (word: string) => boolean): boolean {
  for (let i = 0; i < list.length; i++) if (test(list[i]!)) return true
  return false
}
