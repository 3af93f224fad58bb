import type { NodeKind } from '../../trace/vocabulary.ts'

/** Outlines as SVG path data around the origin, from half the width and height. */
const OUTLINES = {
  pill: (x, y) =>
    `M${y - x},${-y}H${x - y}a${y},${y} 0 0 1 0,${2 * y}H${y - x}a${y},${y} 0 0 1 0,${-2 * y}Z`,
  slant: (x, y, d) => `M${d - x},${-y}H${x}L${x - d},${y}H${-x}Z`,
  hexagon: (x, y, d) => `M${d - x},${-y}H${x - d}L${x},0L${x - d},${y}H${d - x}L${-x},0Z`,
  chevron: (x, y, d) => `M${-x},${-y}H${x - d}L${x},0L${x - d},${y}H${-x}L${d - x},0Z`,
  flag: (x, y, d) => `M${-x},${-y}H${x}L${x - d},0L${x},${y}H${-x}Z`,
  trapezoid: (x, y, d) => `M${d - x},${-y}H${x - d}L${x},${y}H${-x}Z`,
  stack: (x, y, d) =>
    `M${-x},${-y}H${x}V${y}H${-x}ZM${d / 2 - x},${-y}V${y}M${x - d / 2},${-y}V${y}`,
  card: (x, y, d) => `M${-x},${-y}H${x - d}L${x},${d - y}V${y}H${-x}Z`,
  folder: (x, y, d) => `M${-x},${-y}H${-x / 4}l${d / 3},${d / 3}H${x}V${y}H${-x}Z`,
  arrow: (x, y, d) => `M${-x},${-y}H${x - d}L${x},0L${x - d},${y}H${-x}Z`,
  horn: (x, y, d) => `M${-x},${d / 2 - y}L${x},${-y}V${y}L${-x},${y - d / 2}Z`,
  plug: (x, y, d) => {
    const left = d / 2 - x
    const pin = (from: number) => `V${from}H${-x}v${-y / 2}H${left}`
    return `M${left},${-y}H${x}V${y}H${left}${pin(0.75 * y)}${pin(-y / 4)}Z`
  },
  gate: (x, y) => `M${-x},${-y}H${x - y}a${y},${y} 0 0 1 0,${2 * y}H${-x}Z`,
  bolt: (x, y, d) => `M${-x},${-y}H${x}L${x - d / 2},0H${x}L${x - d},${y}H${-x}Z`,
  drum: (x, y, d) => {
    const end = x - d / 3
    const arc = (height: number) => `a${d / 3},${y} 0 0 1 0,${height}`
    return `M${-end},${-y}H${end}${arc(2 * y)}H${-end}${arc(-2 * y)}ZM${end},${y}${arc(-2 * y)}`
  },
  wave: (x, y, d) => {
    const rise = d / 6
    const edge = (way: number) => `q${(way * x) / 2},${-2 * way * rise} ${way * x},0t${way * x},0`
    return `M${-x},${rise - y}${edge(1)}V${y - rise}${edge(-1)}Z`
  },
  plain: (x, y) => `M${-x},${-y}H${x}V${y}H${-x}Z`,
} satisfies Record<string, (x: number, y: number, depth: number) => string>

type Shape = keyof typeof OUTLINES

const SHAPES = new Map<string, Shape>([
  ['state', 'pill'],
  ['sensor', 'slant'],
  ['memo', 'hexagon'],
  ['task', 'chevron'],
  ['effect', 'flag'],
  ['slot', 'trapezoid'],
  ['store', 'stack'],
  ['list', 'stack'],
  ['collection', 'stack'],
  ['scope', 'card'],
  ['model', 'folder'],
  ['action', 'arrow'],
  ['emitter', 'horn'],
  ['component', 'plug'],
  ['rule', 'gate'],
  ['trigger', 'bolt'],
  ['service', 'drum'],
  ['flow', 'wave'],
] satisfies [NodeKind, Shape][])

export function shapeOf(kind: string): Shape {
  return SHAPES.get(kind) ?? 'plain'
}

/** One outline serves the canvas and the icons, so the list is a key to the graph. */
export function outline(shape: Shape, width: number, height: number): string {
  return OUTLINES[shape](width / 2, height / 2, Math.min(9, height * 0.55))
}
