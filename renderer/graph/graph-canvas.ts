import type { VisibleGraph } from '../../trace/visible-graph.ts'
import type { RunView } from '../session/run-view.ts'
import type { Spotlight } from '../session/session.ts'
import { Camera } from './camera.ts'
import { boxOf, type Drawing, itemWithId } from './drawing.ts'
import type { Point } from './layout/geometry.ts'
import { LayoutQueue } from './layout/layout-queue.ts'
import { compose, isLegible } from './paint/compose.ts'
import { type Card, cardAt, type Figure, type Picture } from './paint/figure.ts'
import { tokenReader, type Tokens } from './paint/pen.ts'
import { Surface } from './paint/surface.ts'
import type { Lens } from './projection/lens.ts'
import { tabulate } from './projection/table.ts'
import { Scene } from './scene.ts'
import { centreOf, type Viewport } from './viewport.ts'

interface GraphContent {
  /** The target's key: the view stays where the user put it across that target's runs. */
  target: string | undefined
  view: RunView
  /** What is laid out, which in replay holds more than is visible. */
  cast: VisibleGraph
  internals: boolean
  lens: Lens
  spotlight: Spotlight
  matches: ReadonlySet<number> | undefined
  /** The ids of the selected node, and of the item that the keys move from. */
  selected: number | undefined
  current: number | undefined
  dark: boolean
}

interface GraphListener {
  placed(scene: Scene | undefined, lens: Lens | undefined): void
  painted(viewport: Viewport, scale: number, scene: Scene | undefined): void
  busy(busy: boolean): void
  failed(message: string): void
}

const CLICK_SLACK_PIXELS = 3
const REGION_ZOOM = 8
/** A figure that costs more is moved as a bitmap, and otherwise painted less often. */
const HEAVY = 250
const HEAVY_FRAME_MS = 120
const BLANK: Figure = { cards: [], wires: [], cost: 0, fontSize: 0, searching: false }

/** Keeps a canvas showing a graph. It draws only while something changes. */
export class GraphCanvas {
  readonly camera: Camera
  scene: Scene | undefined
  token: Tokens
  private readonly canvas: HTMLCanvasElement
  private readonly listener: GraphListener
  private readonly surface: Surface
  private readonly layouts: LayoutQueue
  private readonly reducedMotion = matchMedia('(prefers-reduced-motion: reduce)')
  private content: GraphContent | undefined
  private figure = BLANK
  private hovered: number | undefined
  private paintedAt = -Infinity
  private slid = false
  private frame = 0

  constructor(canvas: HTMLCanvasElement, listener: GraphListener) {
    this.canvas = canvas
    this.listener = listener
    this.token = tokenReader(canvas)
    this.surface = new Surface(canvas)
    this.camera = new Camera(canvas, () => this.invalidate())
    this.layouts = new LayoutQueue({ ...listener, drawn: (...made) => this.place(...made) })
  }

  show(content: GraphContent): void {
    const { view, cast, lens, internals } = content
    const before = this.content
    this.content = content
    if (content.dark !== before?.dark) this.token = tokenReader(this.canvas)
    if (content.target !== before?.target) this.camera.steered = false
    if (view !== before?.view) {
      this.scene?.stop()
      this.scene = undefined
      this.layouts.forget()
      this.listener.placed(undefined, undefined)
    }
    const changed = view !== before?.view || cast !== before.cast
    this.layouts.request(lens, changed ? tabulate(cast, view.graph, internals) : undefined)
    this.recount()
    this.invalidate()
  }

  resize(width: number, height: number): void {
    this.camera.width = width
    if (!width) return
    this.camera.height = height
    if (this.scene?.drawing.ids.length) this.camera.frame(this.scene.drawing.bounds)
    if (!this.camera.steered) this.fit(false)
    // At once, or the old picture shows stretched for a frame.
    this.draw(true)
  }

  fit(eased = true): void {
    if (this.scene?.drawing.ids.length) this.camera.fit(this.scene.drawing.bounds, eased)
  }

  /** Brings an item into sight, at a zoom where it can be read. */
  reveal(item: number): void {
    const box = boxOf(this.scene!.drawing, item)
    if (!isLegible(this.camera.destination)) this.camera.lookAt(centreOf(box), 1)
    else if (!this.camera.shows(box)) this.camera.lookAt(centreOf(box))
  }

  /** Zooms in on a region. */
  enter({ x, y, item }: Card): void {
    const { kx, ky, left, top } = this.camera.viewport
    const scale = this.camera.scale * REGION_ZOOM
    // A tile may be mostly empty, so the last step goes to something in it.
    if (scale * REGION_ZOOM > 1) this.camera.lookAt(this.scene!.at(item), Math.max(scale, 0.75))
    else this.camera.lookAt({ x: (x - left) / kx, y: (y - top) / ky }, scale)
  }

  /** `exact` first catches up with a move that is shown as a bitmap. */
  cardAt(point: Point, exact: boolean): Card | undefined {
    if (exact && (this.slid || this.frame)) this.draw(true)
    return this.slid ? undefined : cardAt(this.figure, point, CLICK_SLACK_PIXELS)
  }

  hover(item: number | undefined): void {
    if (item !== this.hovered) this.invalidate()
    this.hovered = item
  }

  picture(now?: number): Picture | undefined {
    const { scene, content, hovered } = this
    if (!scene?.drawing.ids.length || !content) return undefined
    const item = (id: number | undefined) => itemWithId(scene.drawing, id)
    return {
      scene,
      graph: content.view.graph,
      viewport: this.camera.viewport,
      staged: content.view.replay.cursor !== undefined,
      searching: content.matches !== undefined,
      selected: item(content.selected),
      current: item(content.current),
      hovered,
      chain: content.spotlight.chain.flatMap((id) => item(id) ?? []),
      stop: item(content.spotlight.stop),
      now,
    }
  }

  stop(): void {
    cancelAnimationFrame(this.frame)
    this.scene?.stop()
    this.layouts.stop()
  }

  private place(drawing: Drawing, lens: Lens): void {
    const { camera, scene: before } = this
    const first = !before?.drawing.ids.length
    before?.stop()
    this.scene = new Scene(drawing, before, performance.now())
    this.hovered = undefined
    this.figure = BLANK
    if (drawing.ids.length) camera.frame(drawing.bounds)
    const reshaped = drawing.ids.length !== before?.drawing.ids.length
    if (!camera.steered && (first || reshaped || !camera.shows(drawing.bounds))) this.fit(!first)
    else if (camera.steered && before) this.follow(before.drawing, drawing)
    this.recount()
    this.listener.placed(this.scene, lens)
    this.invalidate()
  }

  /** Keeps the item in hand in sight, when a new layout would take it away. */
  private follow(before: Drawing, drawing: Drawing): void {
    const item = itemWithId(drawing, this.content?.current)
    const was = item === undefined ? -1 : drawing.earlier[item]!
    if (item === undefined || was < 0 || !this.camera.shows(boxOf(before, was))) return
    if (this.camera.shows(boxOf(drawing, item))) return
    const { kx, ky } = this.camera.destination
    const [right, down] = [drawing.x[item]! - before.x[was]!, drawing.y[item]! - before.y[was]!]
    this.camera.panBy(right * kx, down * ky)
  }

  private recount(): void {
    if (!this.content) return
    const { view, matches } = this.content
    const moment = { graph: view.graph, activity: view.activity, matches }
    this.scene?.recount(moment, () => this.invalidate())
  }

  private invalidate(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0
      this.draw(false)
    })
  }

  private draw(exact: boolean): void {
    const { camera, scene, figure, surface, token } = this
    if (!camera.width) return
    const now = performance.now()
    const animate = !this.reducedMotion.matches
    const moving = [scene?.advance(now, animate), camera.advance(now, animate)].includes(true)
    const pulsing = animate && scene !== undefined && now < scene.census.quietAt
    const { viewport } = camera
    const heavy = !exact && figure.cost > HEAVY
    const gesture = now - camera.movedAt < HEAVY_FRAME_MS
    if (heavy && !gesture && !this.slid && now - this.paintedAt < HEAVY_FRAME_MS) {
      return this.invalidate()
    }
    this.slid = heavy && gesture && surface.slide(viewport, token)
    if (!this.slid) {
      const picture = this.picture(pulsing ? now : undefined)
      this.figure = picture ? compose(picture) : BLANK
      surface.paint(this.figure, viewport, token)
      this.paintedAt = now
    }
    this.listener.painted(viewport, camera.scale, scene)
    if (moving || pulsing || this.slid) this.invalidate()
  }
}
