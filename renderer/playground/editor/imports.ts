// Reads and extends a program's imports. By pattern, as the code is seldom whole while it is typed.

interface NamedImport {
  module: string
  /** The names that it binds. */
  names: string[]
  /** The offsets of what is between the braces. */
  from: number
  to: number
  typeOnly: boolean
}

const NAMED_IMPORT =
  /^([ \t]*import\s*(type\s*)?(?:[\w$]+\s*,\s*)?\{)([^{}]*)\}\s*from\s*['"](.*?)['"]/gm
const COMMENT = /\/\/.*|\/\*[^]*?\*\//g

export function namedImports(code: string): NamedImport[] {
  return [...code.matchAll(NAMED_IMPORT)].map(({ 1: head, 2: type, 3: list, 4: module, index }) => {
    const entries = list!.replace(COMMENT, '').split(',')
    const names = entries.flatMap((entry) => /[\w$]+$/.exec(entry.trim()) ?? [])
    const from = index + head!.length
    return { module: module!, names, from, to: from + list!.length, typeOnly: Boolean(type) }
  })
}

/** The change that imports a name, unless one of that name is imported already. */
export function importChange(
  code: string,
  name: string,
  module: string,
): { from: number; insert: string } | undefined {
  const imports = namedImports(code)
  if (imports.some(({ names }) => names.includes(name))) return undefined
  const existing = imports.find((found) => found.module === module && !found.typeOnly)
  if (!existing) return { from: 0, insert: `import { ${name} } from '${module}'\n` }
  const list = code.slice(existing.from, existing.to)
  if (existing.names.length === 0) return { from: existing.from, insert: ` ${name} ` }
  // At the front, where no trailing comma or comment is in the way.
  const gap = /^\s*/.exec(list)![0]
  return { from: existing.from + gap.length, insert: `${name},${gap || ' '}` }
}
