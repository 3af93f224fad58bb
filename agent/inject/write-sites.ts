// Tells the agent where a write is made: `a.value = 1` becomes, in effect, `writing(a, position).value = 1`.
// If the write is in work that was put off, it also says which call of which function started that.
// Any object may be behind these names, so the inserted code also runs where there is no agent.
import type { Node } from 'oxc-parser'
import type { SourcePosition } from '../../trace/records.ts'
import { AGENT_GLOBAL } from '../agent-global.ts'
import { markAwaits } from './await-sites.ts'
import { Bindings } from './bundles/bindings.ts'
import { deferral } from './deferral.ts'
import { Edits } from './edits.ts'
import { setterCalls } from './libraries/alien/sites.ts'
import { asEventedWrite } from './libraries/lang-sites.ts'
import { asSvelteWrite, isCompiledSvelte } from './libraries/svelte/writes.ts'
import { solidSetterCalls } from './libraries/solid/setters.ts'
import { Locals } from './locals.ts'
import { canWrap } from './name-sites.ts'
import { overwrites } from './overwrites.ts'
import { asProxyWrite } from './proxy-writes.ts'
import { isOptional, type NodeOf, pathOf, type Scope, type Syntax } from './syntax.ts'
import { asWrite } from './writes.ts'

const AGENT = `globalThis.${AGENT_GLOBAL}`

interface WriteSiteOptions {
  code: string
  namesLibrary: boolean
  /** Also marks each `name.method()` in work that was put off: it may be an action. */
  calls?: boolean
  /** Also marks each `a.b = c`, `a.set(key, value)`, `a.push(b)` and `a.raise(…)`. */
  evented?: boolean
  /** Also marks each `a(b)` whose result is not used. */
  setters?: boolean
  /** Also marks each call of a setter, such as `setCount(1)`. */
  pairs?: boolean
  /** Also marks each `a.b = c`, `delete a.b`, and call of a method that changes an array, map or set. */
  proxies?: boolean
  /** Also marks every call in such work, for a library in which any call may write or emit. */
  resumes?: boolean
  /** `undefined` for code that is not the app's. */
  locate(offset: number): SourcePosition | undefined
  /** What a minified identifier was called. */
  originalName?(identifier: Node): string | undefined
}

export function markWrites(syntax: Syntax, options: WriteSiteOptions): Edits {
  const { code, namesLibrary, locate } = options
  const edits = new Edits()
  const locals = new Locals(code)
  const isSvelte = isCompiledSvelte(code)
  const statements = new Set<Node>()
  const starters = new Map<Scope, string>()
  const asSetter = options.setters ? setterCalls(syntax, code, options.originalName) : undefined
  const asPair = options.pairs ? solidSetterCalls(syntax, options.originalName) : undefined
  const position = (offset: number): string | undefined => {
    const found = locate(offset)
    return found && JSON.stringify([found.file, found.line, found.column]).slice(1, -1)
  }

  /** The variable in which a function keeps the agent's note of this call. */
  const callOf = (scope: Scope): string | undefined => {
    const { fn } = scope
    const at = fn && position(fn.start)
    const call = at && locals.declare(fn, `$call${fn.start}`, `${AGENT}?.calling(${at})`)
    if (call) starters.set(scope, call)
    return call
  }

  /** The callee stays as it was, and so does the error if it is no function. */
  function markCall(call: Node, scope: Scope): void {
    const receiver = namedReceiver(call)
    const late = receiver && deferral(scope, syntax, options.originalName)
    const site = late && position(call.start)
    if (!site || call.start < (late.starter.fn?.body?.start ?? 0)) return
    if (!canWrap(call, syntax)) return
    const note = `${AGENT}?.invoking(${receiver},${site},"${late.via}",${callOf(late.starter)})`
    edits.wrap(call, `(${note},`, ')')
    const statement = statementStartingAt(call, syntax)
    if (statement) statements.add(statement)
  }

  function markResumed(call: Node, scope: Scope): void {
    const late = isPlainCall(call, syntax) && deferral(scope, syntax, options.originalName)
    const site = late && position(call.start)
    if (!site || call.start < (late.starter.fn?.body?.start ?? 0)) return
    const resuming = `(${AGENT}?.resuming??(x=>x))`
    const note = `${site},"${late.via}",${callOf(late.starter)}`
    const last = call.arguments.at(-1)
    if (last)
      edits.wrap(
        last.type === 'SpreadElement' ? last.argument : last,
        `${resuming}((`,
        `),${note})`,
      )
    else edits.wrap({ start: call.end - 1, end: call.end }, `...${resuming}([],${note}),`, '')
    edits.wrap(call, `(${AGENT}?.resumed??(x=>x))(`, ')')
    const statement = statementStartingAt(call, syntax)
    if (statement) statements.add(statement)
  }

  const bindings = code.includes('globalThis') ? new Bindings() : undefined
  for (const scope of syntax.root.tree()) {
    // The inserted code finds the agent by that name.
    if (bindings?.find('globalThis', scope)) continue
    const pauses = [...scope.all('AwaitExpression'), ...scope.all('YieldExpression')]
    for (const node of scope.nodes) {
      const write =
        (isSvelte ? asSvelteWrite(node, scope) : undefined) ??
        asPair?.(node, scope) ??
        asWrite(node, namesLibrary) ??
        asSetter?.(node, scope) ??
        (options.proxies ? asProxyWrite(node) : undefined) ??
        (options.evented && asEventedWrite(node))
      if (options.resumes) markResumed(node, scope)
      if ((!write || write.setter) && options.calls) markCall(node, scope)
      if (!write || write.receiver.type === 'Super' || isOptional(write.receiver)) continue
      if (syntax.parentOf(node)?.type === 'Decorator') continue
      const { receiver, operand, value, setter } = write
      let site = position(node.start)
      if (!site) continue
      const late = deferral(scope, syntax, options.originalName)
      if (late && node.start >= (late.starter.fn?.body?.start ?? 0)) {
        const replaces = !!value && overwrites(receiver, value, scope, late.starter, syntax)
        site += `,"${late.via}",${callOf(late.starter)},${replaces}`
      }
      if (setter) {
        edits.wrap(operand!, `(${AGENT}?.setting??(x=>x))((`, `),${setter},${site})`)
        continue
      }
      write.mark?.(site, edits)
      if (write.mark) continue
      // In `a.value = await b`, other writes to `a` may come between its two sides.
      const held =
        operand &&
        pauses.some(({ start }) => start >= operand.start && start < operand.end) &&
        locals.declare(scope.fn ?? syntax.program, `$target${receiver.end}`)
      if (held) {
        edits.wrap(receiver, `(${held}=(0,`, '))')
        edits.wrap(operand, '(x=>x)((', `),${AGENT}?.writing(${held},${site}))`)
      } else edits.wrap(receiver, `(${AGENT}?.writing??(x=>x))((`, `),${site})`)
      const statement = statementStartingAt(receiver, syntax)
      if (statement) statements.add(statement)
    }
  }
  for (const [scope, call] of starters) markAwaits(scope, call, edits)
  // A line that starts with a bracket would continue the one before it.
  for (const statement of statements) edits.separate(statement)
  locals.addTo(edits)
  return edits
}

/** Not one whose result is used as a receiver or called: an error there would quote the wrap. */
function isPlainCall(node: Node, syntax: Syntax): node is NodeOf<'CallExpression'> {
  if (node.type !== 'CallExpression' || !canWrap(node, syntax)) return false
  if (node.callee.type === 'Super' || pathOf(node.callee) === 'eval') return false
  const parent = syntax.parentOf(node)
  return (
    parent?.type !== 'MemberExpression' && !(parent && 'callee' in parent && parent.callee === node)
  )
}

/** The `a` of `a.b()`, which is safe to read twice. */
function namedReceiver(node: Node): string | undefined {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined
  const { object } = node.callee
  return object.type === 'Identifier' ? object.name : undefined
}

/** The statement that starts with this expression, if it has another before it. */
function statementStartingAt(
  expression: Node,
  syntax: Syntax,
): NodeOf<'ExpressionStatement'> | undefined {
  for (
    let node: Node | undefined = expression;
    node?.start === expression.start;
    node = syntax.parentOf(node)
  ) {
    if (node.type !== 'ExpressionStatement') continue
    return /^(Program|BlockStatement|StaticBlock|SwitchCase|TSModuleBlock)$/.test(
      syntax.parentOf(node)?.type ?? '',
    )
      ? node
      : undefined
  }
  return undefined
}
