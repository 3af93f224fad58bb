// Turns a module into the body of a function, since the sandbox can fetch no import.
import type { Node } from 'oxc-parser'
import { Edits } from '../../../agent/inject/edits.ts'
import { constantOf, type NodeOf, type Syntax } from '../../../agent/inject/syntax.ts'
import { LIBRARIES, type Library, type Program } from './program.ts'
import { SourceError } from './source-error.ts'

export const LOAD = '__load'

interface Unlinked extends Pick<Program, 'libraries' | 'imports'> {
  /** With no module syntax, and all else at the offset that it had. */
  code: string
  /** Declares what was imported. */
  header: string
  edits: Edits
}

export function unlink(syntax: Syntax, code: string, lineOf: (offset: number) => number): Unlinked {
  const nodes = syntax.root.tree().flatMap((scope) => scope.nodes)
  const used = new Set(nodes.flatMap((node) => (isReference(node, syntax) ? [node.name] : [])))
  const characters = code.split('')
  const edits = new Edits()
  const libraries = new Set<Library>()
  const imports: Program['imports'] = []
  let header = ''

  function blank(start: number, end: number): void {
    for (let at = start; at < end; at++)
      if (!/[\r\n\u2028\u2029]/.test(code[at]!)) characters[at] = ' '
  }

  /** The semicolon keeps the statements on either side apart. */
  function remove(start: number, end: number): void {
    blank(start, end)
    characters[start] = ';'
  }

  function need(source: Node): Library {
    const library = libraryOf(source)
    for (const needed of LIBRARIES[library].needs) libraries.add(needed)
    libraries.add(library)
    return library
  }

  function bind({ source, specifiers }: NodeOf<'ImportDeclaration'>): void {
    const library = need(source)
    // One that is not used may be a type.
    for (const specifier of specifiers.filter(({ local }) => used.has(local.name))) {
      const name = importedName(specifier)
      if (name !== undefined) imports.push({ library, name, line: lineOf(specifier.start) })
      const member = name === undefined ? '' : `[${quote(name)}]`
      header += `const ${specifier.local.name}=${LOAD}(${quote(library)})${member};`
    }
  }

  if (code.startsWith('#!')) blank(0, code.search(/[\r\n\u2028\u2029]|$/))
  for (const node of nodes) {
    if (node.type === 'ImportDeclaration') {
      bind(node)
      remove(node.start, node.end)
    } else if (node.type === 'ImportExpression') {
      need(node.source)
      blank(node.start, node.start + 'import'.length)
      edits.wrap(node, ` Promise.resolve(${LOAD}`, ')')
    } else if (node.type === 'ExportAllDeclaration' || node.type === 'ExportNamedDeclaration') {
      if (node.source) need(node.source)
      remove(node.start, ('declaration' in node && node.declaration?.start) || node.end)
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node
      blank(node.start, declaration.start)
      blank(declaration.end, node.end)
      const isNamed = declaration.type.endsWith('Declaration') && 'id' in declaration
      if (isNamed && declaration.id) edits.wrap(node, ';', '')
      else edits.wrap(node, ';(', ');')
    } else if (node.type === 'MetaProperty' && node.meta.name === 'import') {
      throw new SourceError('The playground has no import.meta.', node)
    }
  }
  return { code: characters.join(''), header, edits, libraries: [...libraries], imports }
}

/** On one line, whatever it holds. */
function quote(text: string): string {
  return JSON.stringify(text).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029')
}

function libraryOf(source: Node): Library {
  const name = constantOf(source)
  if (typeof name === 'string' && Object.hasOwn(LIBRARIES, name)) return name as Library
  const what = typeof name === 'string' ? quote(name.slice(0, 100)) : 'a computed name'
  const known = Object.keys(LIBRARIES).join(', ')
  throw new SourceError(`The playground cannot import ${what}. It has ${known}.`, source)
}

/** `undefined` for `* as name`. */
function importedName(specifier: Node): string | undefined {
  if (specifier.type === 'ImportDefaultSpecifier') return 'default'
  if (specifier.type !== 'ImportSpecifier') return undefined
  const { imported } = specifier
  return imported.type === 'Identifier' ? imported.name : imported.value
}

function isReference(node: Node, syntax: Syntax): node is NodeOf<'Identifier'> {
  if (node.type !== 'Identifier') return false
  const parent = syntax.parentOf(node)!
  if (parent.type.endsWith('Specifier')) return false
  if (!('computed' in parent) || parent.computed) return true
  return parent.type === 'MemberExpression'
    ? parent.object === node
    : 'value' in parent && parent.value === node
}
