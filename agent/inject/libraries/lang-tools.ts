// Each class is in a file of its own, and so has a rewrite of its own.
import type { Role } from '../../adapters/lang/entry.ts'
import { HookEdits, required } from '../edits.ts'
import { objectOf, pathOf, propertyOf, type Scope, type Syntax } from '../syntax.ts'
import { findClasses, type FoundClass } from './classes.ts'
import type { LangEdits } from './lang-mini.ts'
import type { LibraryRewrite } from './library.ts'

type Part = [text: RegExp, rewrite: (syntax: Syntax, edits: LangEdits) => void]

/** The rewrites of a package whose parts are each found by their own text. */
export function rewritesOf(
  about: Pick<LibraryRewrite, 'library' | 'supported' | 'factories'>,
  parts: Part[],
): LibraryRewrite[] {
  return parts.map(([text, rewrite]) => ({
    ...about,
    mayContain: (code) => text.test(code),
    rewrite(_scopes, syntax) {
      const edits: LangEdits = new HookEdits('lang')
      rewrite(syntax, edits)
      return edits
    },
  }))
}

/** The classes whose constructor assigns this field. */
export function classesWith(syntax: Syntax, label: string, field: string): FoundClass[] {
  return findClasses(syntax, label, 'constructor', (scope) => scope.assigns(`this.${field}`))
}

/** Says what is being made before `Evented_Class`'s constructor reports it. */
export function markRole(constructor: Scope, role: Role, edits: LangEdits): void {
  const call = constructor.all('CallExpression').find(({ callee }) => callee.type === 'Super')
  const spec = pathOf(call?.arguments[0]) ?? 'void 0'
  edits.before(required(call, 'a call of super'), 'constructing', `"${role}"`, spec)
}

function markConstructor(found: FoundClass, role: Role, edits: LangEdits): void {
  const constructor = found.method('constructor')
  markRole(constructor, role, edits)
  edits.inside(edits.body(constructor), '', edits.call('built', 'this', `"${role}"`))
}

function dataValue(syntax: Syntax, edits: LangEdits): void {
  for (const found of classesWith(syntax, 'Data_Value', 'attempt_set_value'))
    markConstructor(found, 'value', edits)
}

function valueSetter(syntax: Syntax, edits: LangEdits): void {
  const setters = syntax.root.tree().filter((scope) => scope.calls('*.transform_validate_value')[0])
  for (const setter of setters) {
    const owner = objectOf(setter.calls('*.transform_validate_value')[0]!.callee)!
    for (const comparison of setter.calls('Object.is')) edits.through(comparison, 'compared', owner)
  }
}

function dataObject(syntax: Syntax, edits: LangEdits): void {
  for (const found of classesWith(syntax, 'Data_Object', '__data_object')) {
    markConstructor(found, 'object', edits)
    for (const method of ['set', 'ensure_data_value']) {
      const stores = found
        .method(method)
        .all('AssignmentExpression')
        .flatMap((assignment) => {
          const { left } = assignment
          if (left.type !== 'MemberExpression' || propertyOf(left)) return []
          const key = pathOf(left.object) === 'this._' && pathOf(left.property)
          return key ? { assignment, key } : []
        })
      required(stores[0], `the key in Data_Object's ${method}`)
      for (const { assignment, key } of stores) edits.through(assignment, 'stored', 'this', key)
    }
    const [parent] = found.method('set parent').assignments('this._parent')
    edits.through(required(parent, "a Data_Object's parent"), 'parented', 'this')
    // Since 0.0.45.
    const batch = found.find('batch')
    if (batch) edits.around(batch, edits.call('batch'), edits.call('batchEnd'))
  }
}

function collection(syntax: Syntax, edits: LangEdits): void {
  for (const found of classesWith(syntax, 'Collection', '_arr_idx')) {
    markConstructor(found, 'collection', edits)
    edits.around(found.method('push'), '', edits.call('pushed', 'this'))
  }
}

export const langToolsRewrites = rewritesOf(
  { library: 'lang-tools', supported: '0.0.45', factories: ['Data_Value', 'Data_Object'] },
  [
    [/this\.attempt_set_value\s*=/, dataValue],
    [/\.transform_validate_value\(/, valueSetter],
    [/this\.__data_object\s*=/, dataObject],
    [/this\._arr_idx\s*=\s*0/, collection],
  ],
)
