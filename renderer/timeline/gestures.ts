import { brushX, type D3BrushEvent } from 'd3-brush'
import { type ScaleLinear, scaleLinear } from 'd3-scale'
import { pointer, select } from 'd3-selection'
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom'

/** Two times. */
export type Span = [number, number]

interface GestureListener {
  /** With `undefined` when zoomed all the way out. */
  zoomed(window: Span | undefined): void
  brushed(range: Span | undefined): void
  clicked(time: number): void
}

/** Keeps what is drawn at either end whole. */
const MARGIN = 12
const NARROWEST_MS = 0.5
const CLICK_PIXELS = 3

export function timeScale(span: Span, width: number): ScaleLinear<number, number> {
  return scaleLinear(span, [MARGIN, Math.max(MARGIN + 1, width - MARGIN)])
}

/** Zoom and brush. Their truth is kept by the caller, in times, because a live run keeps growing. */
export class Gestures {
  private readonly zoom = zoom<HTMLElement, unknown>()
  private readonly brush = brushX<unknown>().keyModifiers(false)
  private readonly track
  private readonly layer
  private whole = timeScale([0, 1], 0)
  private shown = this.whole
  private brushing = false
  /** A transform set during a gesture comes back with that gesture's event. */
  private showing = false

  constructor(track: HTMLElement, layer: SVGGElement, listener: GestureListener) {
    this.track = select(track)
    this.layer = select(layer)
    this.zoom
      .filter((event: MouseEvent) => event.type === 'wheel' || event.shiftKey)
      .on('zoom', ({ transform, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
        if (!sourceEvent || this.showing) return
        listener.zoomed(
          transform.k > 1.001 ? (transform.rescaleX(this.whole).domain() as Span) : undefined,
        )
      })
    this.brush
      .filter((event: MouseEvent) => !event.button && !event.shiftKey)
      .on('start', ({ sourceEvent }: D3BrushEvent<unknown>) => (this.brushing = !!sourceEvent))
      .on('end', ({ selection, sourceEvent }: D3BrushEvent<unknown>) => {
        this.brushing = false
        if (!sourceEvent) return
        const [left, right] = (selection as Span | null) ?? [0, 0]
        const dragged = right - left > CLICK_PIXELS
        listener.brushed(dragged ? [this.shown.invert(left), this.shown.invert(right)] : undefined)
        if (dragged) return
        this.brush.clear(this.layer)
        const point: unknown = sourceEvent.changedTouches?.[0] ?? sourceEvent
        listener.clicked(this.shown.invert(pointer(point, layer)[0]))
      })
    this.track.call(this.zoom).on('dblclick.zoom', null)
  }

  show(whole: Span, window: Span, range: Span | undefined, width: number, height: number): void {
    this.whole = timeScale(whole, width)
    this.shown = timeScale(window, width)
    const [left, right] = this.whole.range() as Span
    const extent: [Span, Span] = [
      [left, 0],
      [right, height],
    ]
    const length = whole[1] - whole[0]
    const k = length / (window[1] - window[0])
    this.zoom
      .extent(extent)
      .translateExtent(extent)
      .scaleExtent([1, Math.max(1, length / NARROWEST_MS)])
    this.showing = true
    this.zoom.transform(
      this.track,
      zoomIdentity.translate(left - k * this.whole(window[0]), 0).scale(k),
    )
    this.showing = false
    if (this.brushing) return
    this.layer.call(
      this.brush.extent([
        [0, 0],
        [width, height],
      ]),
    )
    this.brush.move(this.layer, range ? [this.shown(range[0]), this.shown(range[1])] : null)
  }
}

/** A window scaled about a time, and kept inside the whole; `undefined` if it would hold all of it. */
export function zoomWindow(
  whole: Span,
  window: Span,
  factor: number,
  about: number,
): Span | undefined {
  const length = Math.max(NARROWEST_MS, (window[1] - window[0]) / factor)
  if (length >= (whole[1] - whole[0]) * 0.999) return undefined
  const start = Math.max(whole[0], Math.min(whole[1] - length, about - length / 2))
  return [start, start + length]
}
