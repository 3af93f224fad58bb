// How the text output refers to things.
import { sep } from 'node:path'
import type { SourcePosition } from '../../trace/records.ts'

export function nodeLabel(id: number, name: string | undefined): string {
  if (name === undefined) return `#${id}`
  // A node with nothing else to go by is named after its id.
  return name.endsWith(`#${id}`) ? name : `${name} #${id}`
}

/** A file under the current folder is given from there, as compilers do. */
export function sourceLabel({ file, line, column }: SourcePosition): string {
  const here = process.cwd() + sep
  return `${file.startsWith(here) ? file.slice(here.length) : file}:${line}:${column}`
}
