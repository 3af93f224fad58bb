import { scaleLinear } from 'd3-scale'
import type { Bar, Flame } from '../../trace/views/answers.ts'
import type { Range } from '../tables/axis.svelte.ts'
import { countText } from '../tables/duration-text.ts'
import { outcomeText } from './run-text.ts'

export const LEVEL_HEIGHT = 20
export const RULER_HEIGHT = 18
const MIN_LABEL_WIDTH = 28
const TICK_PIXELS = 110

interface FlameScene {
  flame: Flame
  range: Range
  width: number
  height: number
  /** How far the levels are scrolled, in pixels. */
  scroll: number
  /** The record under the time cursor, and the selected node. */
  at: number | undefined
  selected: number | undefined
}

/** A bar in pixels, cut to the canvas and at least one wide. */
function boxOf({ from, to, run }: Bar, { range, width, scroll }: FlameScene) {
  const pixel = (value: number) => ((value - range.from) / (range.to - range.from)) * width
  const x = Math.max(-2, pixel(from))
  const y = RULER_HEIGHT + run.depth * LEVEL_HEIGHT - scroll
  return { x, y, width: Math.max(1, Math.min(width + 2, pixel(to)) - x) }
}

export function barAt(scene: FlameScene, x: number, y: number): Bar | undefined {
  if (y < RULER_HEIGHT) return undefined
  return scene.flame.bars.findLast((bar) => {
    const box = boxOf(bar, scene)
    return y >= box.y && y < box.y + LEVEL_HEIGHT && x >= box.x - 1 && x <= box.x + box.width + 1
  })
}

export function drawFlame(canvas: HTMLCanvasElement, scene: FlameScene): void {
  const { flame, width, height, at = Infinity } = scene
  canvas.width = Math.round(width * devicePixelRatio)
  canvas.height = Math.round(height * devicePixelRatio)
  const style = getComputedStyle(canvas)
  const tokens = new Map<string, string>()
  const token = (name: string): string =>
    tokens.get(name) ?? tokens.set(name, style.getPropertyValue(`--${name}`)).get(name)!
  const context = canvas.getContext('2d')!
  context.scale(devicePixelRatio, devicePixelRatio)
  context.font = `11px ${token('font')}`
  context.textBaseline = 'middle'

  for (const bar of flame.bars) {
    const box = boxOf(bar, scene)
    if (box.y > height || box.y < 0 || box.x > width || bar.to < scene.range.from) continue
    const [fill, stroke] = coloursOf(bar)
    context.globalAlpha = bar.run.seq > at ? 0.35 : 1
    context.fillStyle = token(box.width < 5 ? stroke : fill)
    if (box.width < 5) context.globalAlpha *= 0.6
    context.fillRect(box.x, box.y + 1, box.width, LEVEL_HEIGHT - 2)
    if (box.width < 5) continue
    const isSelected = bar.count === 1 && bar.run.node === scene.selected
    context.strokeStyle = token(isSelected ? 'text' : stroke)
    context.lineWidth = isSelected ? 2 : 1
    context.strokeRect(box.x + 0.5, box.y + 1.5, box.width - 2, LEVEL_HEIGHT - 3)
    if (box.width < MIN_LABEL_WIDTH) continue
    context.fillStyle = token('text')
    const label = fit(context, labelOf(bar), box.width - 10)
    context.fillText(label, Math.max(0, box.x) + 4, box.y + LEVEL_HEIGHT / 2 + 0.5)
  }
  context.globalAlpha = 1
  drawRuler(context, scene, token)
}

function drawRuler(
  context: CanvasRenderingContext2D,
  { flame, range, width, height }: FlameScene,
  token: (name: string) => string,
): void {
  const scale = scaleLinear([range.from, range.to], [0, width])
  const count = Math.max(2, width / TICK_PIXELS)
  const format = scale.tickFormat(count)
  context.clearRect(0, 0, width, RULER_HEIGHT)
  for (const tick of scale.ticks(count)) {
    if (!flame.timed && !Number.isInteger(tick)) continue
    const x = Math.round(scale(tick))
    const text = flame.timed ? `${format(tick)} ms` : countText(tick)
    context.fillStyle = token('line')
    context.fillRect(x, 0, 1, RULER_HEIGHT)
    context.fillStyle = token('muted')
    if (x + 4 + context.measureText(text).width < width) context.fillText(text, x + 4, 9)
  }
  if (flame.cursor === undefined) return
  context.fillStyle = token('accent')
  context.fillRect(Math.min(width - 2, scale(flame.cursor)), 0, 2, height)
}

function coloursOf({ run, count }: Bar): [fill: string, stroke: string] {
  if (count > 1) return ['idle-fill', 'idle']
  if (run.wasted) return ['stale-fill', 'stale']
  if (run.outcome === 'threw') return ['bad-fill', 'bad']
  return run.outcome === 'done' ? ['busy-fill', 'busy'] : ['selected', 'accent']
}

function labelOf({ run, count }: Bar): string {
  if (count > 1) return `${countText(count)} runs`
  return run.wasted || run.outcome === 'threw' ? `${run.name} (${outcomeText(run)})` : run.name
}

function fit(context: CanvasRenderingContext2D, text: string, room: number): string {
  let fitted = text
  for (
    let length = text.length, width;
    length > 0 && (width = context.measureText(fitted).width) > room;
  ) {
    length = Math.min(length - 1, Math.floor((length * room) / width))
    fitted = `${text.slice(0, length)}…`
  }
  return fitted
}
