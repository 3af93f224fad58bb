import type { NodeOptions, Site } from './adapter.ts'
import { redactText } from './redaction/secret-text.ts'
import { ownString, slice, sourceOf, startsWith, weakTable } from './values/built-ins.ts'

const MAX_NAME_LENGTH = 200
const BOUND = 'bound '

export interface CallSite extends Site {
  /** The call runs as its module evaluates. Only known where modules can be replaced. */
  readonly topLevel?: boolean
}

/**
 * In a bundle a callback's own name is a minifier's. There a site's name is the variable, this
 * separator, and the name that the callback had in the source. Either may be empty.
 */
export const BEFORE_CALLBACK_NAME = '\n'
/** Up to this length, a name that nothing vouches for is taken to be a minifier's. */
export const MINIFIED_LENGTH = 2

/** Goes after the first token of a function or class, where `originalName` finds it. */
export function nameComment(name: string): string {
  return `/*ripplescope:${name}*/`
}

/** Empty for a function with no such comment. Printing a function is slow, and each instance asks. */
const commentedNames = weakTable<string>()

/** What a minified function was called, if `name` is just what it is called now. */
export function originalName(fn: unknown, name: string | undefined): string | undefined {
  if (typeof fn !== 'function') return name
  let original = commentedNames.get(fn)
  if (original === undefined) {
    original = /^(?:[\w$]+|\()\/\*ripplescope:([\w$]+)\*\//.exec(sourceOf(fn))?.[1] ?? ''
    commentedNames.set(fn, original)
  }
  return original && name === callbackName(fn) ? original : name
}

let pending: CallSite | undefined

/** Notes the call that is about to start; its arguments are already evaluated. */
export function setSite(site: CallSite | undefined): void {
  pending = site
}

/** A site goes to the first node that its call creates. */
export function takeSite(): CallSite | undefined {
  const site = pending
  pending = undefined
  return site
}

/** `undefined` if nothing names it. */
export function chooseName(
  options: Pick<NodeOptions, 'name' | 'callback'> & { kind: string },
  site: Site | undefined,
): string | undefined {
  const given = options.name || nameFromCode(options.callback, site)
  if (given) return boundName(given)
  if (!site) return undefined
  const { file, line } = site.source
  const base = file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
  return boundName(`${options.kind}@${base}:${line}`)
}

/** The variable, property or field that gets the call's result. */
export function variableAt(site: Site | undefined): string | undefined {
  return nameFromCode(undefined, site)
}

export function nameFromCode(callback: unknown, site: Site | undefined): string | undefined {
  const own = callbackName(callback)
  if (!site) return own && own.length > MINIFIED_LENGTH ? own : undefined
  const split = site.name?.lastIndexOf(BEFORE_CALLBACK_NAME) ?? -1
  if (!site.name || split < 0) return own || site.name
  return (typeof callback === 'function' && site.name.slice(split + 1)) || site.name.slice(0, split)
}

export function boundName(given: string): string {
  // A row or a request may be named by its URL.
  const name = redactText(slice(given, 0, 3 * MAX_NAME_LENGTH))
  return name.length > MAX_NAME_LENGTH ? `${name.slice(0, MAX_NAME_LENGTH - 1)}…` : name
}

function callbackName(callback: unknown): string | undefined {
  if (typeof callback !== 'function') return undefined
  let name = ownString(callback, 'name')
  while (name && startsWith(name, BOUND)) name = slice(name, BOUND.length)
  return name
}
