// Lists in the order of their records, and pages of them.
import { type GapRow, isGap, type Page, type Paging } from './answers.ts'
import { shedOf } from './limits.ts'

/** A list that sheds its oldest rows. */
export class Rows<Row extends { seq: number }> {
  readonly all: (Row | GapRow)[] = []
  leftOut = 0
  /** How many rows at the start have been spared. */
  private spared = 0
  private readonly limit: number
  private readonly spare: (old: Row[]) => Row[]

  /** `spare` is given the rows that are about to go, and returns those that must stay. */
  constructor(limit: number, spare: (old: Row[]) => Row[] = () => []) {
    this.limit = limit
    this.spare = spare
  }

  add(row: Row | GapRow): void {
    this.all.push(row)
    while (this.all.length > Math.max(this.limit, this.spared)) this.shed()
  }

  shed(): void {
    const count = this.spared + shedOf(this.all.length)
    const old = this.all.slice(0, count).filter(isRow<Row>)
    const spared = this.spare(old).sort((a, b) => a.seq - b.seq)
    this.leftOut += old.length - spared.length
    this.spared = spared.length
    this.all.splice(0, count, ...spared)
  }

  find(seq: number): Row | undefined {
    const row = this.all[positionAt(this.all, seq)]
    return row?.seq === seq && isRow(row) ? row : undefined
  }

  /** Returns the rows that came after it. */
  remove(seq: number): (Row | GapRow)[] {
    const position = positionAt(this.all, seq)
    if (this.all[position]?.seq === seq) this.all.splice(position, 1)
    return this.all.slice(positionAt(this.all, seq) + 1)
  }

  filter(passes: (row: Row) => boolean): (Row | GapRow)[] {
    return this.all.filter((row) => isGap(row) || passes(row))
  }
}

export function isRow<Row extends object>(row: Row | GapRow): row is Row {
  return !isGap(row)
}

/** Of the last row that begins by `seq`, or -1. */
export function positionAt(rows: { seq: number }[], seq = Infinity): number {
  let [low, high] = [0, rows.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (rows[middle]!.seq <= seq) low = middle + 1
    else high = middle
  }
  return low - 1
}

/** A page but for what the index knows of itself. */
export type Slice<Row> = Omit<Page<Row>, 'read' | 'gaps'>

export function sliceOf<Row, Shown>(
  rows: Row[],
  { offset, limit }: Paging,
  about: { cursor: number; leftOut: number },
  show: (row: Row) => Shown,
): Slice<Shown> {
  const wanted = offset ?? about.cursor - (limit >> 1)
  const start = Math.max(0, Math.min(wanted, rows.length - limit))
  const shown = rows.slice(start, start + limit).map(show)
  return { rows: shown, offset: start, total: rows.length, ...about }
}

/** A page of the rows that pass and that begin by `at`, newest first. */
export function latestOf<Row extends { seq: number }, Shown>(
  { all, leftOut }: Rows<Row>,
  query: Paging,
  passes: (row: Row) => boolean,
  show: (row: Row) => Shown,
): Slice<Shown> {
  const rows = all.slice(0, positionAt(all, query.at) + 1).filter(isRow<Row>)
  return sliceOf(rows.filter(passes).reverse(), query, { cursor: -1, leftOut }, show)
}

/** Every word must be in the text, and none that has a minus before it. */
export function wordFilter(query = ''): (text: () => string) => boolean {
  const words = query.toLowerCase().match(/\S+/g)
  if (!words) return () => true
  return (text) => {
    const lower = text().toLowerCase()
    return words.every((word) =>
      /^-./.test(word) ? !lower.includes(word.slice(1)) : lower.includes(word),
    )
  }
}
