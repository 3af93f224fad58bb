import type { Table } from './table.ts'
import { Texts } from './texts.ts'

/** What the members of a group have in common. */
export type Level = 'line' | 'file' | 'owner' | 'folder' | 'kind'

/** A table read for grouping. It sorts the rows by each level once, when first asked. */
export class Catalogue {
  readonly table: Table
  readonly rowOf = new Map<number, number>()
  /** The rows at the ends of each edge. */
  readonly from: Uint32Array
  readonly to: Uint32Array
  /** How many of them are dependencies. The ties follow. */
  readonly dependencies: number = 0
  private readonly sorted = new Map<Level, { classes: Uint32Array; keys: string[] }>()
  private readonly owning: Set<number>
  private readonly baseNames: string[]

  constructor(table: Table) {
    this.table = table
    table.ids.forEach((id, row) => this.rowOf.set(id, row))
    this.owning = new Set(table.owners)
    this.baseNames = table.texts.map(baseName)
    const [from, to]: [number[], number[]] = [[], []]
    for (let at = 0; at < table.edges.length; at += 2) {
      const source = this.rowOf.get(table.edges[at]!)
      const reader = this.rowOf.get(table.edges[at + 1]!)
      if (source === undefined || reader === undefined) continue
      from.push(source)
      to.push(reader)
      if (at < table.firstTie) this.dependencies++
    }
    this.from = new Uint32Array(from)
    this.to = new Uint32Array(to)
  }

  /** The rows that are alike, under keys that hold from one table to the next. */
  partition(rows: number[], level: Level): { key: string; rows: number[] }[] {
    const { classes, keys } = this.sort(level)
    const parts = new Map<number, { key: string; rows: number[] }>()
    for (const row of rows) {
      const part = parts.get(classes[row]!)
      if (part) part.rows.push(row)
      else parts.set(classes[row]!, { key: keys[classes[row]!]!, rows: [row] })
    }
    return [...parts.values()]
  }

  label(rows: number[], level: Level): string {
    const first = rows[0]!
    const file = this.file(first)
    if (level === 'kind') return this.kind(first)
    if (level === 'file' && file) return baseName(file)
    if (level === 'folder' && file) return `${baseName(folderOf(file))}/`
    const owner = level === 'owner' ? this.ownerRow(first) : undefined
    if (owner !== undefined) return this.name(owner)
    const stem = commonStem(rows.map((row) => this.name(row)))
    if (stem) return stem
    return this.kind(first) + (file && `@${baseName(file)}:${this.table.lines[first]}`)
  }

  /** Empty if they differ. */
  commonKind(rows: number[]): string {
    const { kinds } = this.table
    return rows.every((row) => kinds[row] === kinds[rows[0]!]) ? this.kind(rows[0]!) : ''
  }

  /** What they share in words, such as a source line. */
  origin(row: number, level: Level): string {
    const file = this.file(row)
    if (level === 'kind') return `Every ${this.kind(row)}`
    const owner = level === 'owner' ? this.ownerRow(row) : undefined
    if (owner !== undefined) return `${this.name(owner)} and what it owns`
    if (!file) return 'No source position'
    if (level === 'folder') return `${lastTwo(folderOf(file))}/`
    return lastTwo(file) + (level === 'file' ? '' : `:${this.table.lines[row]}`)
  }

  fileName(row: number): string {
    return this.baseNames[this.table.files[row]!]!
  }

  kind(row: number): string {
    return this.table.texts[this.table.kinds[row]!]!
  }

  private file(row: number): string {
    return this.table.texts[this.table.files[row]!]!
  }

  private name(row: number): string {
    const { names, nameStarts } = this.table
    return names.slice(nameStarts[row], nameStarts[row + 1])
  }

  /** An owner stands with what it owns, not with its siblings. */
  private ownerRow(row: number): number | undefined {
    const { ids, owners } = this.table
    return this.owning.has(ids[row]!) ? row : this.rowOf.get(owners[row]!)
  }

  private sort(level: Level) {
    let sorted = this.sorted.get(level)
    if (sorted) return sorted
    const keys = new Texts()
    const classes = new Uint32Array(this.table.ids.length)
    for (let row = 0; row < classes.length; row++) {
      classes[row] = keys.numberOf(this.key(row, level))
    }
    this.sorted.set(level, (sorted = { classes, keys: keys.list }))
    return sorted
  }

  /** A node with no owner falls back on its line, and one with no source on its name. */
  private key(row: number, level: Level): string {
    const file = this.file(row)
    if (level === 'kind') return `kind ${this.kind(row)}`
    const owner = level === 'owner' ? this.ownerRow(row) : undefined
    if (owner !== undefined) return `owner ${this.table.ids[owner]}`
    if (!file) return `name ${this.kind(row)} ${this.name(row).replace(/\d.*/s, '')}`
    if (level === 'file') return `file ${file}`
    if (level === 'folder') return `folder ${folderOf(file)}`
    return `line ${this.table.lines[row]} ${this.kind(row)} ${file}`
  }
}

/** The name that they all have, or how they all begin, without a number that is cut short. */
function commonStem(names: string[]): string {
  const first = names[0]!
  if (names.every((name) => name === first)) return first
  let stem = first
  for (const name of names) while (!name.startsWith(stem)) stem = stem.slice(0, -1)
  stem = stem.replace(/[\ud800-\udbff]$/, '').replace(/[\d\s]+$/, '')
  return stem && `${stem}…`
}

const lastSlash = (path: string) => Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\'))
const baseName = (path: string) => path.slice(lastSlash(path) + 1)
const folderOf = (path: string) => path.slice(0, Math.max(0, lastSlash(path)))
const lastTwo = (path: string) => path.split(/[\\/]/).slice(-2).join('/')
