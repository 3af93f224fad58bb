// Gives nodes their names and positions: `const a = signal(1)` becomes, in effect,
// `const a = done(signal(at(1, file, line, column, "a")))`. The call itself stays as it was, so
// its `this`, its argument order and its stack frames do too.
import type { Node } from 'oxc-parser'
import type { SourcePosition } from '../../trace/records.ts'
import { AGENT_GLOBAL } from '../agent-global.ts'
import { assignedName } from './assigned-names.ts'
import { Edits } from './edits.ts'
import { importedNames, isImport } from './imported-names.ts'
import { eventedCreations } from './libraries/lang-sites.ts'
import {
  bare,
  isOptional,
  objectOf,
  pathOf,
  propertyOf,
  type NodeOf,
  type Scope,
  type Syntax,
} from './syntax.ts'

export type Creation = NodeOf<'CallExpression' | 'NewExpression'>

interface SiteOptions {
  factories: ReadonlySet<string>
  methods: ReadonlySet<string>
  locate(offset: number): SourcePosition
  /** Marks the calls that run as the module evaluates. */
  hot: boolean
  /** Also marks `.on(event, listener)` and `.once(…)`, for the listener to have a place. */
  listeners: boolean
  /** Also marks `new` of any imported or derived class, and the methods that make a binding. */
  evented?: boolean
}

export function nameSites(syntax: Syntax, options: SiteOptions): Edits {
  const edits = new Edits()
  const imports = importedNames(syntax)
  const isEvented = options.evented ? eventedCreations(syntax, imports) : undefined
  for (const scope of syntax.root.tree()) {
    for (const call of scope.nodes) {
      if (call.type !== 'CallExpression' && call.type !== 'NewExpression') continue
      if (options.listeners && addsListener(call) && canWrap(call, syntax))
        markSite(call, siteArguments(options.locate(startOf(call)), ''), edits)
      const creates = createsNode(call.callee, imports, options) || isEvented?.(call)
      if (!creates || !canWrap(call, syntax)) continue
      if (isParameter(pathOf(call.callee), scope)) continue
      const name = assignedName(call, syntax) ?? ''
      const site = siteArguments(options.locate(startOf(call)), name, options.hot && !scope.fn)
      markSite(call, site, edits)
    }
  }
  return edits
}

/** As source text, what follows the first argument of the agent's `at`. */
export function siteArguments(
  { file, line, column }: SourcePosition,
  name: string,
  topLevel = false,
): string {
  return JSON.stringify([file, line, column, name, ...(topLevel ? [1] : [])]).slice(1, -1)
}

export function markSite(call: Creation, site: string, edits: Edits): void {
  const last = call.arguments.at(-1)
  if (last) {
    const argument = last.type === 'SpreadElement' ? last.argument : last
    edits.wrap(argument, `${AGENT_GLOBAL}.at((`, `),${site})`)
  } else if (call.type === 'CallExpression') {
    edits.wrap({ start: call.end - 1, end: call.end }, `...${AGENT_GLOBAL}.at([],${site}),`, '')
  } else {
    // A `new` may have no brackets to put an argument in.
    edits.wrap(call.callee, `(${AGENT_GLOBAL}.at((`, `),${site}))`)
  }
  edits.wrap(call, ` ${AGENT_GLOBAL}.done(`, ')')
}

/**
 * Any import with a factory's name counts, wherever it is from, since apps re-export them. A call
 * that creates no node costs nothing. Local functions do not count: the app may send their source
 * to a place that has no agent.
 */
function createsNode(wrapped: Node, imports: Map<string, string>, options: SiteOptions): boolean {
  // Compilers call an import as `(0, module.name)()`.
  const callee = bare(wrapped.type === 'SequenceExpression' ? wrapped.expressions.at(-1)! : wrapped)
  if (callee.type === 'Identifier') return options.factories.has(imports.get(callee.name) ?? '')
  const property = propertyOf(callee) ?? ''
  if (options.methods.has(property)) return true
  if (callee.type !== 'MemberExpression' || !options.factories.has(property)) return false
  return imports.has(objectOf(callee) ?? '') || isImport(callee.object)
}

function addsListener({ type, callee, arguments: given }: Creation): boolean {
  return (
    type === 'CallExpression' &&
    given.length >= 2 &&
    /^(on|once|one)$/.test(propertyOf(callee) ?? '')
  )
}

/** A compiler's `(0, module.name)()` has no place in the source; the name inside it has. */
export function startOf(call: Creation): number {
  return (call.callee.type === 'SequenceExpression' ? call.callee.expressions.at(-1)! : call).start
}

function isParameter(name: string | undefined, scope: Scope | undefined): boolean {
  if (!name || !scope?.fn) return false
  return scope.fn.params.some((param) => pathOf(param) === name) || isParameter(name, scope.parent)
}

/** Wrapping would break the short circuit of `a?.b().c`, and is no valid decorator. */
export function canWrap(call: Node, syntax: Syntax): boolean {
  return syntax.parentOf(call)?.type !== 'Decorator' && !isOptional(call)
}
