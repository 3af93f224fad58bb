// Preact's `value` accessor cannot be redefined, and wrapping its methods would add frames to the
// app's stack, so the hooks go into its code. Each function is recognised by the minified fields
// that it touches, which Preact keeps the same between releases.
import { preact } from '../../adapters/preact/index.ts'
import { HookEdits, required } from '../edits.ts'
import { type Assignment, constantOf, keyOf, objectOf, pathOf, type Scope } from '../syntax.ts'
import type { LibraryRewrite } from './library.ts'
import { copies } from './preact-copies.ts'

type PreactEdits = HookEdits<'preact'>
/** Edits a function if it is this part of the library, and says whether it was. */
type Part = (scope: Scope, edits: PreactEdits) => boolean

export const preactRewrite: LibraryRewrite = {
  library: preact.library,
  supported: '1.14 or 1.15',
  factories: ['signal', 'computed', 'effect', 'Signal', 'Computed', 'Effect'],
  mayContain: (code) =>
    code.includes('Cycle detected') &&
    (code.includes('preact-signals') || code.includes('Out-of-order effect')),
  copies,
  rewrite(scopes, syntax) {
    const edits: PreactEdits = new HookEdits('preact')
    const found = (part: string): Scope[] => parts.get(part) ?? []
    const parts = new Map(
      Object.entries(PARTS).map(([name, part]) => [
        name,
        scopes.filter((scope) => scope.fn && part(scope, edits)),
      ]),
    )
    const kept = CLASSES.filter((names) => names.some((name) => found(name).length > 0))
    for (const name of ['Signal', 'the value setter', ...kept.flat(), ...(kept[0] ? TRACKING : [])])
      required(found(name)[0], name)
    for (const { fn } of ['Signal', 'Computed', 'Effect'].flatMap(found)) edits.factories.add(fn!)

    const names = found('Signal').map((scope) => scope.name ?? syntax.variableOf(scope.fn!))
    const brandIn = (scope: Scope) =>
      names.flatMap((name) => scope.assignments(`${name}.prototype.brand`))[0]
    const home = required(scopes.find(brandIn), "a signal's brand")
    for (const { right } of home.assignments('*.prototype')) {
      if (right.type === 'NewExpression' && names.includes(pathOf(right.callee)))
        edits.before(right, 'base')
    }
    const batch = rewriteBatch(found('the value setter')[0]!, found('endBatch')[0], edits)
    edits.before(brandIn(home)!, 'loaded', batch)
    return edits
  },
}

/** A bundler may drop either class, but not a part of one. */
const CLASSES = [
  ['Computed', "a computed's getter", 'refresh'],
  [
    'Effect',
    "an effect's start",
    "an effect's callback",
    "an effect's cleanup",
    'endEffect',
    'disposeEffect',
  ],
]
/** What either class needs. */
const TRACKING = ['addDependency', 'cleanupSources', 'subscribe', 'notify', 'endBatch']

/** Returns a `batch` for write-back, since a bundler drops the library's if the app does not use it. */
function rewriteBatch(setter: Scope, endBatch: Scope | undefined, edits: PreactEdits): string {
  const { start, end } = required(setter.all('TryStatement')[0], 'the end of a write')
  const count = setter.all('UpdateExpression').findLast((found) => found.end <= start)
  const depth = required(pathOf(count?.argument), 'the batch depth')
  const last = setter.all('CallExpression').findLast((call) => call.end <= end)
  const finish = required(pathOf(last?.callee), 'endBatch')
  for (const scope of endBatch?.parent?.tree() ?? []) {
    const attempt = scope.all('TryStatement')[0]
    if (!attempt?.finalizer || !scope.calls(finish)[0]) continue
    if (scope.calls(scope.param(0) ?? '').length !== 2) continue
    edits.inside(attempt.block, edits.call('batch'))
    edits.inside(attempt.finalizer, edits.call('batchEnd'))
  }
  return `$work=>{${depth}++;try{$work()}finally{${finish}()}}`
}

const PARTS: Record<string, Part> = {
  Signal(scope, edits) {
    if (
      !scope.assigns('this.v', 'this.i', 'this.n', 'this.t') ||
      flagChanges(scope, '=').length > 0
    )
      return false
    edits.inside(edits.body(scope), '', edits.call('signal', 'this'))
    return true
  },

  Computed(scope, edits) {
    if (!scope.assigns('this.x', 'this.s', 'this.g') || flagChanges(scope, '=', 4).length === 0)
      return false
    edits.inside(edits.body(scope), edits.call('base'), edits.call('computed', 'this'))
    return true
  },

  Effect(scope, edits) {
    if (!scope.assigns('this.x', 'this.s') || flagChanges(scope, '=', 32).length === 0) return false
    edits.inside(edits.body(scope), '', edits.call('effect', 'this'))
    return true
  },

  'the value setter'(scope, edits) {
    const value = scope.param(0)
    const [assignment] = scope.assignments('this.v')
    if (!value || !assignment || scope.calls('*.t.N').length === 0) return false
    edits.inside(edits.body(scope), edits.call('writing', 'this', value))
    edits.through(assignment, 'wrote', 'this')
    return true
  },

  addDependency(scope, edits) {
    const [link] = scope.literals('S', 'p', 'n', 't', 'e', 'x')
    if (!link) return false
    edits.through(link, 'link')
    const reader = link.properties.find((property) => keyOf(property) === 't')
    const running = required(
      pathOf(reader?.type === 'Property' ? reader.value : undefined),
      'the running node',
    )
    const peeked = edits.call('peeked', required(scope.param(0), 'addDependency'))
    edits.inside(edits.body(scope), `${running}===void 0&&${peeked}`)
    return true
  },

  "a computed's getter"(scope, edits) {
    const message = scope.nodes.find((node) => constantOf(node) === 'Cycle detected')
    if (!message || scope.calls('this.h').length === 0) return false
    edits.before(message, 'peeked', 'this')
    return true
  },

  cleanupSources(scope, edits) {
    const [unsubscribe] = scope.calls('*.S.U')
    if (!unsubscribe || !scope.assigns('*.S.n')) return false
    edits.through(required(unsubscribe.arguments[0], 'cleanupSources'), 'unlink')
    return true
  },

  subscribe(scope, edits) {
    const link = scope.param(0)
    if (!link || !scope.assigns('this.t', `${link}.x`, '*.e')) return false
    for (const assignment of scope.assignments('this.t'))
      edits.through(assignment, 'subscribers', 'this')
    return true
  },

  notify(scope, edits) {
    const isComputed = scope.calls('*.t.N').length > 0
    const [mark] = flagChanges(scope, '|=', isComputed ? 6 : 2)
    const queuesItself = scope
      .all('AssignmentExpression')
      .some(({ right }) => pathOf(right) === 'this')
    if (!mark || !(isComputed || queuesItself)) return false
    edits.through(mark, 'notified', 'this')
    return true
  },

  refresh(scope, edits) {
    const [callback] = scope.calls('this.x')
    if (!callback || !scope.assigns('this.g', 'this.v')) return false
    edits.before(callback, 'compute', 'this')
    for (const end of flagChanges(scope, '&=', -2)) edits.through(end, 'refreshed', 'this')
    return true
  },

  endBatch(scope, edits) {
    const effect = scope.calls('*.c').map(({ callee }) => objectOf(callee))[0]
    if (!effect || flagChanges(scope, '&=', -3, effect).length === 0) return false
    const check = scope.all('CallExpression').find((call) => pathOf(call.arguments[0]) === effect)
    edits.through(required(check, 'needsToRecompute'), 'checked', effect)
    return true
  },

  "an effect's start"(scope, edits) {
    const [start] = flagChanges(scope, '|=', 1)
    if (!start || flagChanges(scope, '&=', -9).length === 0) return false
    edits.through(start, 'run', 'this')
    return true
  },

  "an effect's callback"(scope, edits) {
    const attempt = scope.all('TryStatement')[0]
    if (!attempt || attempt.handler || !scope.calls('this.S')[0] || !scope.calls('this.x')[0])
      return false
    edits.wrap(attempt.block, '', edits.reportingCatch('threw', 'this'))
    return true
  },

  "an effect's cleanup"(scope, edits) {
    const effect = scope.param(0)
    const handler = scope.all('TryStatement')[0]?.handler
    const error = pathOf(handler?.param)
    if (!effect || !handler || !error || flagChanges(scope, '|=', 8, effect).length === 0)
      return false
    edits.inside(handler.body, edits.call('threw', error, effect))
    return true
  },

  endEffect(scope, edits) {
    const [end] = flagChanges(scope, '&=', -2)
    if (!end || !scope.nodes.some((node) => constantOf(node) === 'Out-of-order effect'))
      return false
    edits.through(end, 'ran', 'this')
    return true
  },

  disposeEffect(scope, edits) {
    const effect = scope.param(0)
    if (!effect || !scope.calls('*.S.U')[0] || !scope.assigns(`${effect}.s`)) return false
    const dropsCallback = scope.assigns(`${effect}.x`)
    // That is `cleanupSources`.
    if (!dropsCallback && scope.assigns('*.S.n')) return false
    const hook = dropsCallback ? 'disposing' : 'stopping'
    edits.around(scope, edits.call(hook, effect), edits.call('leave'))
    return true
  },
}

function flagChanges(scope: Scope, operator: string, bits?: number, node = 'this'): Assignment[] {
  return scope
    .assignments(`${node}.f`)
    .filter(
      (found) =>
        found.operator === operator && (bits === undefined || constantOf(found.right) === bits),
    )
}
