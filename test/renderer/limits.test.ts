// The interface's limits that the manual states: each is taken, and one more is not.
import { afterEach, expect, test, vi } from 'vitest'
import { Draughtsman } from '../../renderer/graph/layout/draughtsman.ts'
import { layOut } from '../../renderer/graph/layout/lay-out.ts'
import { compose } from '../../renderer/graph/paint/compose.ts'
import { savePicture } from '../../renderer/graph/save-picture.ts'
import { Scene } from '../../renderer/graph/scene.ts'
import { readCode } from '../../renderer/playground/drafts/code-files.ts'
import { Compiler } from '../../renderer/playground/runner/compiler.ts'
import { Rations } from '../../renderer/playground/sandbox/limits.ts'
import { parseQuery } from '../../renderer/search/query.ts'
import { valueTest } from '../../renderer/search/value-test.ts'
import { RunView } from '../../renderer/session/run-view.ts'
import { answerQuery } from '../../trace/replay/answer-query.ts'
import { fileOf, framesOf, identity, open } from '../trace/sample-stream.ts'
import { draw, finish, graphOf, lensOf, range, tableOf } from './graph-samples.ts'

// It needs Svelte's compiler, and no picture gets as far as a file here.
vi.mock('../../renderer/recordings/files.ts', () => ({}))

afterEach(() => void vi.useRealTimers().unstubAllGlobals())

const QUIET = { lastFiredAt: -Infinity, firedAt: () => -Infinity }
const nodes = (count) => range(count).map(() => ({ file: '/a.js' }))

/** The whole graph in sight, ungrouped, at the zoom `k`. */
function pictureOf(graph, k = 1) {
  const scene = new Scene(draw(graph, { grouping: 'none' }), undefined, 0)
  finish(scene.census.take({ graph, activity: QUIET, matches: undefined }, undefined))
  const { left, top, right, bottom } = scene.drawing.bounds
  const [width, height] = [k * (right - left), k * (bottom - top)]
  const viewport = { kx: k, ky: k, left: -k * left, top: -k * top, width, height }
  return { scene, graph, viewport, chain: [] }
}

/** Only a figure of single nodes has a card for each. */
const isNear = (count, k) => compose(pictureOf(graphOf(nodes(count)), k)).cards.length === count

function isUngrouped(count, countBefore) {
  const draughtsman = new Draughtsman()
  const drawn = (n) => draughtsman.draw(tableOf(graphOf(nodes(n))), lensOf())
  drawn(countBefore)
  return drawn(count).ids.length === count
}

/** On a canvas that draws nothing, so that what is not refused fails with another reason. */
async function fitsPicture(format, sizes) {
  const context = new Proxy({}, { get: () => () => {} })
  const canvas = { getContext: () => format === 'png' && context, toBlob: (give) => give(null) }
  vi.stubGlobal('document', { createElement: () => canvas })
  const picture = pictureOf(graphOf([]))
  const { items = 0, edges = 0, width = 100, height = 100 } = sizes
  Object.assign(picture.scene.drawing, {
    ids: new Float64Array(items),
    from: new Int32Array(edges),
    to: new Int32Array(edges),
    // Less the margins.
    bounds: { left: 0, top: 0, right: width - 40, bottom: height - 40 },
  })
  return !(await savePicture(picture, () => '', 'a', format)).includes('too large')
}

/** Whether so many pass at once, or a second after all that may come at once. */
function rationed(message, count, burst = 0) {
  const rations = new Rations()
  const pass = (times, time) => range(times).every(() => !rations.refusal(message, time))
  return pass(burst, 0) && pass(count, burst ? 1000 : 0)
}

const LINE = { type: 'output', level: 'log', text: '' }
const records = (bytes) => ({ type: 'records', bytes: new Uint8Array(bytes) })

const LIMITS: Record<string, [limit: number, takes: (size: number) => unknown]> = {
  'items in sight that are drawn one by one': [500, (count) => isNear(count, 0.5)],
  'items that keep their shapes at any zoom': [30, (count) => isNear(count, 0.02)],
  'plain edges drawn at once': [
    900,
    (count) => {
      const pairs = range(31).flatMap((from) => range(31).map((to) => [from, 31 + to]))
      return compose(pictureOf(graphOf(nodes(62), pairs.slice(0, count)))).wires.length === count
    },
  ],
  'columns crossed by edges that get lanes': [
    20_000,
    (crossings) => {
      // A chain, and from its start edges that cross 200 columns, 199, and so on.
      const ids = range(202)
      const edges = ids.slice(1).map((to) => ({ from: to - 1, to }))
      for (let left = crossings, most = 200; left > 0; left -= Math.min(left, most--))
        edges.push({ from: 1, to: Math.min(left, most) + 2 })
      return layOut({ ids, edges }).routes.some(({ lanes }) => lanes.length > 0)
    },
  ],
  'nodes at which Auto stops grouping': [100, (count) => isUngrouped(count, 200)],
  'nodes up to which it stays with that': [125, (count) => isUngrouped(count, 100)],
  'items of a saved picture': [2000, (items) => fitsPicture('svg', { items })],
  'edges of a saved picture': [10_000, (edges) => fitsPicture('svg', { edges })],
  "pixels of a PNG's side": [16_384, (width) => fitsPicture('png', { width })],
  'rows of a PNG 8,000 pixels wide': [
    4000,
    (height) => fitsPicture('png', { width: 8000, height }),
  ],
  'nodes of a replay that keeps room for later ones': [
    5000,
    async (count) => {
      const frames = framesOf((out) => {
        for (const id of range(count + 1)) out.create(id, 0, identity('a'), 0, 0)
        out.dispose(1, 0)
      })
      const recording = open(fileOf(frames))
      const query = async (type, fields) => answerQuery(recording, { type, ...fields })
      const view = new RunView({ query, live: () => true, changed() {} })
      await view.replay.seek(count)
      return view.cast(false).nodes.length > count
    },
  ],
  'characters of a search': [1000, (length) => !parseQuery('a'.repeat(length)).problem],
  'parts of a value that are searched, itself among them': [
    2000,
    (count) => {
      const entries = range(count - 1).map((at) => [at, at === count - 1 ? 'last' : 0])
      return valueTest('last')({ type: 'array', entries })
    },
  ],
  "bytes of a playground's file": [
    200_000,
    async (size) => (await readCode(new File(['x'.repeat(size)], 'a.ts'))).ok,
  ],
  'milliseconds that a program may take to compile': [
    9999,
    async (milliseconds) => {
      vi.useFakeTimers()
      const worker = { terminate() {}, postMessage() {}, onmessage: undefined }
      vi.stubGlobal('Worker', function () {
        return worker
      })
      const compiled = new Compiler().compile('', () => true).catch(({ message }) => message)
      await vi.advanceTimersByTimeAsync(milliseconds)
      worker.onmessage({ data: 'done' })
      return (await compiled) !== 'the compiler took over 10 s'
    },
  ],
  'lines of output at once': [1000, (count) => rationed(LINE, count)],
  'lines of output a second': [200, (count) => rationed(LINE, count, 1000)],
  'messages with records at once': [5000, (count) => rationed(records(0), count)],
  'messages with records a second': [2000, (count) => rationed(records(0), count, 5000)],
  'KiB of records at once': [2048, (count) => rationed(records(1024), count)],
  'KiB of records a second': [1024, (count) => rationed(records(1024), count, 2048)],
}

test.each(Object.entries(LIMITS))('%s', async (_, [limit, takes]) => {
  expect([await takes(limit), await takes(limit + 1)]).toEqual([true, false])
})
