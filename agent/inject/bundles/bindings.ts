// What a name stands for in minified code, where most names are used many times over.
import type { Node } from 'oxc-parser'
import { isFunction, type Scope } from '../syntax.ts'

interface Binding {
  /** The function that declares it. Blocks are not told apart. */
  scope: Scope
  /** The function or class that it names, its import specifier, or else the identifier itself. */
  value: Node
}

export class Bindings {
  private readonly declared = new Map<Scope, Map<string, Node>>()

  find(name: string, from: Scope): Binding | undefined {
    for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
      const names = this.declared.get(scope) ?? declarations(scope)
      this.declared.set(scope, names)
      const value = names.get(name)
      if (value) return { scope, value }
    }
    return undefined
  }
}

function declarations(scope: Scope): Map<string, Node> {
  const names = new Map<string, Node>()
  const declare = (pattern: Node | null, value?: Node | null): void => {
    if (pattern?.type === 'Identifier') names.set(pattern.name, value ?? pattern)
    else if (pattern) for (const part of partsOf(pattern)) declare(part)
  }
  if (scope.fn?.type === 'FunctionExpression') declare(scope.fn.id, scope.fn)
  for (const { param } of scope.all('CatchClause')) declare(param)
  for (const { id, init } of scope.all('VariableDeclarator'))
    declare(id, init && (isFunction(init) || init.type === 'ClassExpression') ? init : undefined)
  // These come later and so win, since a block's variable seldom hides one of them where it matters.
  for (const param of scope.fn?.params ?? []) declare(param)
  for (const { specifiers } of scope.all('ImportDeclaration'))
    for (const specifier of specifiers) declare(specifier.local, specifier)
  for (const found of [...scope.all('FunctionDeclaration'), ...scope.all('ClassDeclaration')])
    declare(found.id, found)
  return names
}

function partsOf(pattern: Node): (Node | null)[] {
  switch (pattern.type) {
    case 'ObjectPattern':
      return pattern.properties.map((entry) => (entry.type === 'Property' ? entry.value : entry))
    case 'ArrayPattern':
      return pattern.elements
    case 'AssignmentPattern':
      return [pattern.left]
    case 'RestElement':
      return [pattern.argument]
    default:
      return []
  }
}
