import { outline, shapeOf } from '../../look/shapes.ts'
import { STATUSES } from '../../look/status.ts'
import { fitLabel, fitName, fitText } from '../fit-text.ts'
import { fullCount, MATCH_GLYPH, shortCount, TALLIES, TALLY_STATUS } from '../tally.ts'
import type { Card, Figure } from './figure.ts'
import type { Lettering, Pen, Token } from './pen.ts'
import { sentenceOf } from './subject.ts'

const GLYPH = 10
const LEAST_TEXT = 24

export function paintCards(pen: Pen, figure: Figure): void {
  for (const card of figure.cards) {
    const paint = () => {
      const faded = figure.searching && !card.matching && !card.selected
      paintBox(pen, card, faded)
      paintLabels(pen, card, figure.fontSize, faded)
    }
    pen.titled(() => sentenceOf(card), paint)
  }
}

function paintBox(pen: Pen, card: Card, faded: boolean): void {
  const { width, height, role, selected, matching, pulse } = card
  // A line a pixel wide is sharp only through the middle of the pixels.
  const [x, y] = [card.x + (width % 2 ? 0 : 0.5), card.y + (height % 2 ? 0 : 0.5)]
  const { tone } = STATUSES[card.status]
  const shape = outline(role === 'region' ? 'plain' : shapeOf(card.kind), width, height)
  const halo = Math.min(1, height / 30)
  if (card.stopped) {
    // A dashed frame, which no state or selection has.
    const frame = outline('plain', width + 12 * halo, height + 12 * halo)
    pen.stamp(frame, x, y, { stroke: 'bad', width: 2, dashed: true })
  }
  if (card.lit) pen.stamp(shape, x, y, { stroke: 'chain', width: 8 * halo, alpha: 0.45 })
  if (matching) pen.stamp(shape, x, y, { stroke: 'accent', width: 7 * halo, alpha: 0.35 })
  if (pulse > 0) {
    const width = (role === 'region' ? 4 : 11 - 5 * pulse) * halo
    pen.stamp(shape, x, y, { stroke: 'pulse', width, alpha: 0.6 * pulse })
  }
  const fill: Token = (selected || matching) && tone === 'plain' ? 'selected' : `${tone}-fill`
  const ink = { fill, stroke: selected || matching ? 'accent' : tone } as const
  if (role === 'group' || role === 'more') {
    const offset = height < 20 ? 1 : 3
    pen.stamp(shape, x + 3, y + offset, { ...ink, alpha: faded ? 0.3 : 0.7 })
  }
  if (faded) pen.stamp(shape, x, y, { fill: 'canvas' })
  const line = { width: selected ? 2.25 : 1, dashed: role === 'more' }
  pen.stamp(shape, x, y, { ...ink, ...line, alpha: faded ? 0.35 : undefined })
}

function paintLabels(pen: Pen, card: Card, size: number, faded: boolean): void {
  const { x, y, width, height, role, count } = card
  const twoLines = height >= 2 * size + 3
  const padding = role === 'region' ? 5 : Math.min(size + 1, height * 0.45, width * 0.11)
  const [left, right] = [x - width / 2 + padding, x + width / 2 - padding]
  const name: Lettering = { size, colour: faded ? 'muted' : 'text' }
  const note: Lettering = { size: Math.max(9, size - 1), colour: 'muted', mono: role === 'node' }
  const write = (text: string, end: number, y: number, lettering: Lettering, fit = fitText) => {
    const fitted = fit(text, end - left, (text) => pen.measure(text, lettering))
    if (text && fitted !== '…') pen.text(fitted, left, y, lettering)
  }
  const fits = (text: string, end: number, as: Lettering) => pen.measure(text, as) <= end - left
  if (height < GLYPH || right - left < GLYPH) return
  const rise = twoLines ? Math.round(size * 0.56) : 0
  const [upper, lower] = [y - rise, y + rise]

  if (role === 'node') {
    const { glyph, tone } = STATUSES[card.status]
    if (glyph) paintGlyph(pen, glyph, right - GLYPH, upper, tone)
    write(card.name, glyph ? right - GLYPH - 2 : right, upper, name, fitName)
    if (twoLines) write(card.value, right, lower, note)
    return
  }
  const times = role === 'more' ? '' : `× ${fullCount(count)}`
  const title = times ? `${card.name} ${times}` : `${fullCount(count)} more`
  if (!twoLines) {
    const end = paintTally(pen, card, Math.max(left + LEAST_TEXT, right - GLYPH), right, y, note)
    const brief = times && ` ×${shortCount(count)}`
    const room = end - left - pen.measure(brief, name)
    const stem = fitLabel(card.name, room, (text) => pen.measure(text, name))
    const short = times && room >= LEAST_TEXT ? stem + brief : times ? card.name : title
    return write(fits(title, end, name) ? title : short, end, y, name)
  }
  const together = !times || (role === 'group' && fits(title, right, name))
  const measure = (text: string) => pen.measure(text, name)
  write(together ? title : fitLabel(card.name, right - left, measure), right, upper, name)
  // A tall region has a line to spare for its counts.
  const third = height >= 4 * size + 6
  const brief = together ? '' : `× ${count < 10_000 ? fullCount(count) : shortCount(count)}`
  const start = third ? left : left + pen.measure(brief, note)
  const tallied = paintTally(pen, card, start, right, third ? lower + size + 1 : lower, note)
  const end = third ? right : tallied
  const about = times ? card.kind : card.name
  const choices = together ? [about] : [`${times} ${about}`.trim(), times, brief]
  write(choices.find((text) => fits(text, end, note)) ?? (times ? '' : about), end, lower, note)
}

/** From the right, as many counts as fit; the first loses its number before its glyph. */
function paintTally(pen: Pen, card: Card, start: number, end: number, y: number, note: Lettering) {
  let right = end
  for (const name of TALLIES) {
    const count = card.tally?.[name]
    if (!count) continue
    const { glyph, tone } =
      name === 'matching'
        ? ({ glyph: MATCH_GLYPH, tone: 'accent' } as const)
        : STATUSES[TALLY_STATUS[name]]
    const text = shortCount(count)
    const width = pen.measure(text, note) + 1
    const numbered = right - width - GLYPH >= start
    if (right - GLYPH < start) break
    if (numbered) pen.text(text, (right -= width) + 1, y, { ...note, colour: tone })
    paintGlyph(pen, glyph, right - GLYPH, y, tone)
    right -= GLYPH + 3
  }
  return right
}

function paintGlyph(pen: Pen, glyph: string, left: number, y: number, stroke: Token): void {
  pen.stamp(glyph, Math.round(left), y - GLYPH / 2, { stroke, width: 1.5 })
}
