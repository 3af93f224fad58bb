/**
 * A name as its start, and the end in which siblings differ, which is the last to be cut:
 * `parent.key`, `list.0.key`, `tag#id`, `Component part` and `kind@file:line`.
 */
export function nameParts(name: string): [start: string, end: string] {
  const at = (index: number): [string, string] => [name.slice(0, index), name.slice(index)]
  const component = /^[A-Z][a-z]\w* /.exec(name)?.[0].length
  if (component) return at(component)
  if (/^\w+@.+:\d+$/.test(name)) return at(name.lastIndexOf(':'))
  const withParent = /\.(?:\d+\.[^.]+|[^.]+\.\*)$/.exec(name)?.index
  const start = Math.max((withParent ?? name.lastIndexOf('.')) + 1, name.lastIndexOf('#'))
  // Not the end of an origin, or of `bind(a.b, c.d)`.
  return start > 0 && /^[^:()]+$/.test(name.slice(start)) ? at(start) : [name, '']
}
