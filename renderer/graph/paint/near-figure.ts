import { neighbours } from '../../../trace/visible-graph.ts'
import { COLUMN_PITCH, NODE_HEIGHT, NODE_WIDTH, type Point, ROW_PITCH } from '../layout/geometry.ts'
import { isTied } from '../members.ts'
import { pulseAt } from '../motion.ts'
import { edgesAt } from '../projection/adjacency.ts'
import { sightOf, toScreen } from '../viewport.ts'
import type { Card, Figure, Picture, Wire } from './figure.ts'
import { subjectOf } from './subject.ts'

/** Up to this many edges, each is drawn wherever it runs. Past it, only if it stays near the view. */
const FEW_EDGES = 400
const MAX_WIRES = 900
/** Of the edges from the item in hand to those out of sight. */
const MAX_LEAVING = 24
const STUB = 12
/** Sets an edge that closes a loop apart from the one that it answers. */
const BACKWARD_DROP = 0.25

/** A card for each of the items. `whole` leaves no edge out, for a file. */
export function nearFigure(picture: Picture, items: number[], whole = false): Figure {
  const { scene, graph, viewport, selected, current, stop, now, searching } = picture
  const { kx, ky } = viewport
  const width = Math.round(NODE_WIDTH * kx)
  // A flat card takes the gap between rows too, to keep its label.
  const flat = Math.min(15, ROW_PITCH * ky - 2)
  const height = Math.max(2, Math.round(Math.max(NODE_HEIGHT * ky, flat)))
  const lit = new Set(picture.chain)
  const cards = new Map<number, Card>()
  for (const item of items) {
    const subject = subjectOf(scene, graph, item)
    if (!subject) continue
    const { x, y } = toScreen(viewport, scene.at(item))
    cards.set(item, {
      ...subject,
      x: Math.round(x),
      y: Math.round(y),
      width,
      height,
      selected: item === selected || item === current,
      lit: lit.has(item),
      stopped: item === stop,
      pulse: pulseAt(now, scene.census.pulses[item]!),
    })
  }
  const fontSize = Math.round(Math.max(10, 12 * Math.min(kx, ky)))
  const wires = wiresOf(picture, cards, { width, height }, whole)
  return { cards: [...cards.values()], wires, cost: cards.size + wires.length, fontSize, searching }
}

type Size = Pick<Card, 'width' | 'height'>

function wiresOf(picture: Picture, cards: Map<number, Card>, size: Size, whole: boolean): Wire[] {
  const { scene, chain, current, hovered, now, viewport } = picture
  const { drawing, census } = scene
  const { from, to, counts, minor } = drawing
  const steps = new Set(chain.map((item, index) => `${item} ${chain[index + 1]}`))
  const inHand = (item: number) => item === current || item === hovered
  const wires: Wire[] = []
  const add = (edge: number) => {
    const [source, reader] = [from[edge]!, to[edge]!]
    const near = inHand(source) || inHand(reader)
    const lit = steps.size > 0 && steps.has(`${source} ${reader}`)
    if (!near && !lit && (minor[edge] || (!whole && wires.length >= MAX_WIRES))) return
    const tie = !lit && (counts[edge] === 0 || isTie(picture, source, reader))
    if (!exists(picture, source, reader)) return
    const points = routeOf(picture, edge, size)
    if (points.every(({ y }) => y < 0) || points.every(({ y }) => y > viewport.height)) return
    if (tie) return void wires.push({ points, look: 'tie', count: 1 })
    const [start, end] = [census.pulses[source]!, census.pulses[reader]!]
    const travels = now !== undefined && start <= now && now < end
    const spark = travels ? (now - start) / (end - start) : undefined
    wires.push({ points, look: lit ? 'lit' : near ? 'near' : 'plain', count: counts[edge]!, spark })
  }
  if (whole || from.length <= FEW_EDGES) {
    from.forEach((_source, edge) => add(edge))
    return wires
  }
  const lit = new Set(chain)
  const around = sightOf(viewport, viewport.height / 2)
  const isClose = (item: number) => {
    const [x, y] = [drawing.x[item]!, drawing.y[item]!]
    return y > around.top && y < around.bottom && x > around.left && x < around.right
  }
  for (const [item, card] of cards) {
    let [hiddenSources, hiddenReaders, leaving] = [false, false, 0]
    for (const edge of edgesAt(drawing, item)) {
      const outward = from[edge] === item
      const other = outward ? to[edge]! : from[edge]!
      if (cards.has(other)) {
        if (outward) add(edge)
      } else if (isClose(other) || inHand(other) || (card.lit && lit.has(other))) add(edge)
      else if (inHand(item) && leaving++ < MAX_LEAVING) add(edge)
      else if (outward) hiddenReaders = true
      else hiddenSources = true
    }
    if (hiddenSources) wires.push(stubOf(card, -1))
    if (hiddenReaders) wires.push(stubOf(card, 1))
  }
  return wires
}

function stubOf({ x, y, width }: Card, side: number): Wire {
  const end = x + side * (width / 2 + Math.min(STUB, width / 8))
  return { points: [x, end].map((x) => ({ x, y })), look: 'stub', count: 1 }
}

function isTie({ scene, graph }: Picture, from: number, to: number): boolean {
  const [whole, member] = [from, to].map((item) => graph.nodes.get(scene.drawing.ids[item]!))
  return !!whole && !!member && isTied(whole, member, graph)
}

function exists({ scene, graph, staged }: Picture, from: number, to: number): boolean {
  if (!scene.census.present(from) || !scene.census.present(to)) return false
  if (!staged) return true
  const source = graph.nodes.get(scene.drawing.ids[from]!)
  const reader = graph.nodes.get(scene.drawing.ids[to]!)
  if (!source || !reader) return true
  if (isTied(source, reader, graph)) return true
  return reader.sources.has(source) || neighbours(reader, 'sources').includes(source)
}

function routeOf({ scene, viewport }: Picture, edge: number, { width, height }: Size): Point[] {
  const { from, to, lanes, laneStarts, x, y } = scene.drawing
  const [source, reader] = [from[edge]!, to[edge]!]
  const [origin, goal] = [scene.at(source), scene.at(reader)]
  const [start, end] = [toScreen(viewport, origin), toScreen(viewport, goal)]
  if (source === reader) {
    const top = start.y - height / 2
    const around = [16, 0, -16]
    return around.map((aside) => ({ x: start.x + aside, y: aside ? top : top - height / 4 }))
  }
  const way = x[reader]! >= x[source]! ? 1 : -1
  const drop = way < 0 ? BACKWARD_DROP * height : 0
  const half = (way * width) / 2
  // It starts under the node, since not every shape reaches the side of its box.
  const points = [start.x, start.x + half].map((x) => ({ x, y: start.y + drop }))
  // Lanes are where the layout put them; while the ends are under way, they go along.
  const lag = (origin.y - y[source]! + goal.y - y[reader]!) / 2
  lanes.subarray(laneStarts[edge], laneStarts[edge + 1]).forEach((lane, index) => {
    const across = origin.x + way * (index + 1) * COLUMN_PITCH
    const middle = toScreen(viewport, { x: across, y: lane + lag })
    points.push({ x: middle.x - half, y: middle.y }, { x: middle.x + half, y: middle.y })
  })
  const tip = { x: end.x - half - way, y: end.y + drop }
  points.push({ x: tip.x - way * Math.min(6, width / 20), y: tip.y }, tip)
  // The rasteriser takes its time over a curve that is a million pixels long.
  const reach = 4 * viewport.height
  for (const point of points) point.y = Math.max(-reach, Math.min(reach, point.y))
  return points
}
