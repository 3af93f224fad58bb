import {
  type Described,
  formatKey,
  formatPreview,
  isDescribed,
  type Preview,
  type PreviewEntry,
} from '../../trace/preview.ts'

interface Change {
  /** Such as `items[2].name`; empty for the value itself. */
  path: string
  /** `undefined` for an entry that was added. */
  from?: string
  /** `undefined` for one that was removed. */
  to?: string
}

interface ValueDiff {
  changes: Change[]
  /** A preview was cut, so there may be more changes than these. */
  partial: boolean
}

const CONTAINERS = ['array', 'set', 'map', 'object']

export function diffValues(before: Preview, after: Preview): ValueDiff {
  const diff: ValueDiff = { changes: [], partial: false }
  compare(before, after, '', diff)
  return diff
}

function compare(before: Preview, after: Preview, path: string, diff: ValueDiff): void {
  const alike =
    isDescribed(before) &&
    isDescribed(after) &&
    before.type === after.type &&
    before.label === after.label
  if (alike && CONTAINERS.includes(after.type)) return compareEntries(before, after, path, diff)
  const [from, to] = [formatPreview(before), formatPreview(after)]
  if (from !== to) diff.changes.push({ path, from, to })
  else if (isCut(before) || isCut(after)) diff.partial = true
}

function compareEntries(before: Described, after: Described, path: string, diff: ValueDiff): void {
  const isWhole = !before.cut && !after.cut
  if (!isWhole) diff.partial = true
  if (!isWhole && before.size !== after.size && before.size && after.size) {
    const name = after.type === 'array' ? 'length' : '(size)'
    diff.changes.push({ path: dotted(path, name), from: `${before.size}`, to: `${after.size}` })
  }
  const [old = [], now = []] =
    isWhole && after.type === 'array' && before.entries?.length !== after.entries?.length
      ? withoutCommonEnds(before.entries ?? [], after.entries ?? [])
      : [before.entries, after.entries]
  const earlier = byPath(after.type, old, path)
  const later = byPath(after.type, now, path)
  // What a cut preview does not show may still be there.
  for (const [id, [at, value]] of later) {
    const other = earlier.get(id)
    if (other) compare(other[1], value, at, diff)
    else if (!before.cut) diff.changes.push({ path: at, to: formatPreview(value) })
  }
  for (const [id, [at, value]] of after.cut ? [] : earlier) {
    if (!later.has(id)) diff.changes.push({ path: at, from: formatPreview(value) })
  }
}

/** So that one item put in or taken out is not a change to each item after it. */
function withoutCommonEnds(old: PreviewEntry[], now: PreviewEntry[]): PreviewEntry[][] {
  const same = (a?: PreviewEntry, b?: PreviewEntry) =>
    a && b && !isCut(a[1]) && JSON.stringify(a[1]) === JSON.stringify(b[1])
  let [start, end] = [0, 0]
  while (same(old[start], now[start])) start++
  const room = Math.min(old.length, now.length) - start
  while (end < room && same(old.at(-1 - end), now.at(-1 - end))) end++
  return [old, now].map((entries) => entries.slice(start, entries.length - end))
}

/** A set's members are told apart by their values, and repeats by their order. */
function byPath(type: string, entries: PreviewEntry[], path: string) {
  const found = new Map<string, [path: string, value: Preview]>()
  for (const [key, value] of entries) {
    const name = formatKey(key)
    const isName = type === 'object' && !/^["[\d]/.test(name)
    const at =
      type === 'set' ? path : isName ? dotted(path, name) : `${path}[${formatPreview(key)}]`
    let id = type === 'set' ? formatPreview(value) : at
    while (found.has(id)) id += '+'
    found.set(id, [at, value])
  }
  return found
}

function dotted(path: string, name: string): string {
  return path ? `${path}.${name}` : name
}

function isCut(value: Preview): boolean {
  return isDescribed(value) && (!!value.cut || !!value.entries?.flat().some(isCut))
}
