// The limits that the manual states and no test of their feature reaches: each is taken, and one more is not.
import { deflateRawSync } from 'node:zlib'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { formOf, parseJson } from '../../agent/adapters/traffic/bodies.ts'
import { Conversation } from '../../agent/adapters/traffic/conversation.ts'
import { Traffic } from '../../agent/adapters/traffic/traffic.ts'
import { forEachObject } from '../../agent/adapters/vue/entries.ts'
import { installedAgent } from '../../agent/agent-global.ts'
import { Arrivals } from '../../agent/arrivals.ts'
import { importedFactories } from '../../agent/inject/bundles/imported-factories.ts'
import { loadInTime } from '../../agent/inject/bundles/page-map.ts'
import { parseMap } from '../../agent/inject/parse-map.ts'
import { Origins } from '../../agent/origins.ts'
import { Outbox } from '../../agent/outbox.ts'
import { withEntry } from '../../agent/values/with-entry.ts'
import { addRecent, readRecent } from '../../main/library/recent-files.ts'
import { parseData } from '../../renderer/details/parse-data.ts'
import { why } from '../../trace/explain/why.ts'
import { chunksFrom } from '../../trace/file/chunks.ts'
import { ChunkKind, encodeChunk, encodeFileHeader } from '../../trace/file/format.ts'
import { findAll } from '../../trace/findings/find-all.ts'
import { addMark } from '../../trace/hub/edit-notes.ts'
import { parseRequest } from '../../trace/hub/messages.ts'
import { textLines } from '../../trace/import/text-lines.ts'
import { answerQuery } from '../../trace/replay/answer-query.ts'
import { segmentAt } from '../../trace/replay/segment.ts'
import { VIEW_LIMITS } from '../../trace/views/limits.ts'
import { ViewIndex } from '../../trace/views/view-index.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { named, startAgent } from '../agent/in-process.ts'
import { load, PREACT_MODULE } from '../agent/libraries.ts'
import { preview } from '../agent/values/show.ts'
import { connectAgent, connectViewer, testHub } from '../main/hub-clients.ts'
import { tempFolder } from '../main/temp-folder.ts'
import { range } from '../renderer/graph-samples.ts'
import { fileOf, framesOf, identity, open } from '../trace/sample-stream.ts'
import { asker } from '../views/asking.ts'

// Base64 would take most of the time for the largest segment.
vi.mock('../../trace/replay/frame-text.ts', () => ({ textOfFrame: () => '' }))

const { events, observe } = startAgent()
const { signal } = await load(PREACT_MODULE)

const MIB = 2 ** 20
const decoded = (write) => framesOf(write).flatMap(decodeFrame)
const recorded = (write) => open(fileOf(framesOf(write)))
const sourceOf = (bytes) => ({ size: bytes.length, read: (at, n) => bytes.subarray(at, at + n) })
const nest = (depth) => (depth ? { type: 'array', entries: [[0, nest(depth - 1)]] } : 0)
const asked = (fields) => parseRequest({ run: 'a', ...fields })
const orThrow = (result) => {
  if (!result.ok) throw new Error(result.error)
}

function marking(marks, name) {
  const store = { read: () => ({ marks: Array(marks - 1).fill({ seq: 1 }) }), write() {} }
  const hub = { read: async () => 0, runs: { get() {}, notesOf: () => store } }
  return addMark(hub, { run: 'a', seq: 1, name })
}

const REFUSED: Record<string, [limit: number, attempt: (size: number) => unknown, RegExp]> = {
  'bytes of a frame': [
    4 * MIB,
    // Its header, then steps of the clock.
    (size) => decodeFrame(Buffer.alloc(size, 31).fill(Uint8Array.of(0, 1, 128, 0), 0, 4)),
    /larger than/,
  ],
  'levels of a value': [32, (n) => decoded((out) => out.write(1, 0, false, nest(n))), /nested/],
  'characters of a label': [200, (n) => decoded((out) => out.facet(1, 0, 'x'.repeat(n))), /label/],
  'id of a node': [2 ** 51, (id) => decoded((out) => out.run(id, 0)), /out of range/],
  'bytes of a chunk': [
    16 * MIB,
    (length) => {
      const chunk = encodeChunk(2, { seq: 1, time: 0 }, { length }, () => Uint8Array.of(0))
      return [...chunksFrom(sourceOf(chunk), 0)]
    },
    /larger than the limit/,
  ],
  'bytes of a line of JSON': [MIB, (n) => [...textLines(sourceOf(Buffer.alloc(n, 32)))], /longer/],
  'marks of a run': [1000, (count) => marking(count, 'a'), /1000 marks/],
  'characters of a mark': [200, (length) => marking(1, 'a'.repeat(length)), /200 characters/],
  'buckets of time': [
    4096,
    (buckets) => answerQuery(open(fileOf([])), { type: 'activity', buckets }),
    /buckets/,
  ],
  'rows of a page': [500, (limit) => asked({ type: 'events', limit }), /limit/],
  'columns of a flame chart': [
    2048,
    (columns) => asked({ type: 'flame', cascade: 1, top: 0, columns }),
    /columns/,
  ],
  'breakpoints of a target': [
    100,
    (count) => {
      const seen = observe()
      const kept = range(count).map(() => signal(0))
      const set = (on) =>
        seen.nodes().map(({ id }) => events.command({ type: 'break', node: id, on }))
      const results = set('write')
      set(null)
      kept.forEach((_, index) => orThrow(results[index]))
    },
    /100 breakpoints/,
  ],
  'entries beside one that is edited': [
    100_000,
    (size) => withEntry(new Map(Array(size).entries()), [0], 1),
    /too many/,
  ],
  'characters of a typed value': [20_000, (n) => orThrow(parseData('1'.padEnd(n))), /longer/],
  'levels of a typed value': [30, (n) => orThrow(parseData('['.repeat(n) + ']'.repeat(n))), /deep/],
  "lines before a source map's section": [
    2_000_000,
    (line) => {
      const map = { version: 3, sources: [], names: [], mappings: [] }
      return parseMap(JSON.stringify({ sections: [{ offset: { line, column: 0 }, map }] }), '')
    },
    /out of range/,
  ],
}

test.each(Object.entries(REFUSED))('%s', async (_, [limit, attempt, reason]) => {
  await attempt(limit)
  await expect(async () => attempt(limit + 1)).rejects.toThrow(reason)
})

function viewOf(limits, write, query) {
  const index = new ViewIndex({ ...VIEW_LIMITS, ...limits })
  return answerQuery(recorded(write), { limit: 50, ...query }, {}, { index: () => index }).rows
}

const run = (out, id, cause) => out.runEnd(id, out.run(id, cause), 'done', undefined)
const traffic = () =>
  new Traffic(
    new Origins(new Outbox(() => ({ backlog: 0, send() {} })).stream),
    installedAgent().register,
  )

/** Each gives how many of so many it has kept. */
const CUT: Record<string, [limit: number, keep: (size: number) => unknown]> = {
  'characters of a name in a frame': [
    2000,
    (length) => decoded((out) => out.rename(1, 0, 'x'.repeat(length)))[0].name.length,
  ],
  "characters of a node's name": [
    200,
    (length) => {
      const seen = observe()
      return signal(named('x'.repeat(length), 0)) && seen.nodes()[0].name.length
    },
  ],
  'causes in an answer to why': [
    2000,
    (count) => {
      const recording = recorded((out) => {
        out.create(1, 0, identity('a'), 0, 0)
        for (const value of range(count)) out.write(1, value > 1 ? out.seq : 0, false, value)
      })
      return why(recording, 1, recording.lastSeq).chain.length
    },
  ],
  'findings of one rule': [
    100,
    (count) => {
      const recording = recorded((out) => {
        for (const id of range(count)) {
          out.create(id, 0, identity('a', 'effect'), 0, undefined)
          out.runEnd(id, out.run(id, 0), 'threw', 'no')
        }
      })
      return findAll(recording).filter(({ rule }) => rule === 'unhandled-error').length
    },
  ],
  'runs shown of a cascade, with the limit lowered': [
    5,
    (count) => {
      const write = (out) => [out.write(1, 0, false, 1), ...range(count).map(() => run(out, 2, 1))]
      return viewOf({ cascadeRuns: 5 }, write, { type: 'cascade-runs', cascade: 1 }).length
    },
  ],
  'collected nodes with a row of totals, with the limit lowered': [
    4,
    (count) => {
      const write = (out) => {
        for (const id of range(count)) {
          run(out, id, out.create(id, 0, identity('a', 'effect'), 0, undefined))
          out.collect(id)
        }
      }
      return viewOf({ collectedNodes: 4 }, write, { type: 'totals', by: 'node', sort: 'runs' })
        .length
    },
  ],
  'characters of a body that are parsed': [
    262_144,
    (length) => length - Number(typeof parseJson('[]'.padEnd(length)) === 'string'),
  ],
  'fields of a form': [100, (n) => Object.keys(formOf(range(n).map((i) => [`f${i}`, '']))).length],
  'origins with a node of their own': [
    50,
    (count) => {
      const [seen, watcher] = [observe(), traffic()]
      for (const port of range(count)) watcher.service(new URL(`https://a.test:${port}`))
      return seen.names().filter((name) => name.startsWith('https')).length
    },
  ],
  'unanswered requests on a socket': [
    1000,
    (count) => {
      const [seen, socket] = [observe(), new Conversation(traffic(), new URL('ws://a.test'))]
      for (const id of range(count)) socket.sent({ jsonrpc: '2.0', id, method: 'ask' })
      return seen.records('call').length - seen.records('call-end').length
    },
  ],
  'microtasks that follow from an answer': [
    64,
    async (count) => {
      const arrivals = new Arrivals()
      let followed = 0
      arrivals.settling({})
      for (let left = count; left > 0; left--, await null) if (arrivals.only()) followed++
      return followed
    },
  ],
  'entries of a Vue container that are named after it': [
    10_000,
    (count) => {
      let visited = 0
      forEachObject(Array(count).fill({}), 'array', () => visited++)
      return visited
    },
  ],
  'characters of a string that is read': [
    100_000,
    (length) => length - Number(preview('a'.repeat(length)).text === ''),
  ],
  'keys of an object that is listed each time': [
    256,
    (count) => {
      const wide = Object.fromEntries(range(count).map((index) => [`k${index}`, 0]))
      preview(wide)
      // A whole number comes before every other key.
      wide[0] = 'new'
      return count - Number(preview(wide).entries[0][1] !== 'new')
    },
  ],
  'overlaps named for one run': [
    10,
    (count) => {
      const recording = recorded((out) => {
        out.create(1, 0, identity('a', 'task'), 0, undefined)
        for (let left = count; left >= 0; left--) out.task(1, 0, 'pending', undefined)
      })
      return asker(recording)('task-run', { seq: 2 }).found.overlapping.length
    },
  ],
  'recent files': [
    10,
    (count) => {
      const home = tempFolder()
      for (const index of range(count)) addRecent(home, `/${index}.rscope`)
      return readRecent(home).length
    },
  ],
  'imported chunks that are searched for factories': [
    32,
    async (count) => {
      let fetched = 0
      const code = range(count).map((index) => `import{a}from"./${count}-${index}.js";`)
      await importedFactories(code.join(''), 'https://a.test/', async () => void fetched++)
      return fetched
    },
  ],
}

test.each(Object.entries(CUT))('%s', async (_, [limit, keep]) => {
  expect([await keep(limit), await keep(limit + 1)]).toEqual([limit, limit])
})

test('seconds of waiting for a source map', async () => {
  vi.useFakeTimers()
  onTestFinished(() => void vi.useRealTimers())
  const after = (wait) => loadInTime('', () => new Promise((give) => setTimeout(give, wait, 'map')))
  const maps = Promise.all([after(9999), after(10_001)])
  await vi.advanceTimersByTimeAsync(10_001)
  expect(await maps).toEqual(['map', undefined])
})

test('bytes of a segment', () => {
  const chunkOf = (raw) => encodeChunk(ChunkKind.records, { seq: 1, time: 0 }, raw, deflateRawSync)
  // Four frames, each after the four bytes of its length.
  const raw = Buffer.alloc(16 * MIB)
  for (const index of range(4)) raw.set([0xfc, 0xff, 0xff, 0x01], (index - 1) * 4 * MIB)
  const full = chunkOf(raw)
  const file = Buffer.concat([encodeFileHeader(), ...Array(8).fill(full), chunkOf(Buffer.of(0))])
  let taken = 0
  const read = (at, length) => (length > 1000 && taken++, file.subarray(at, at + length))
  // One pass shows both sides of the limit, as reading this much is slow.
  const recording = { source: { size: file.length, read }, keyframes: [], lastSeq: 1 }
  expect(() => segmentAt(recording, 1)).toThrow('more than the limit of 128 MiB')
  expect(taken).toBe(8)
})

describe('on a socket', () => {
  test("bytes of a target's message", async () => {
    const hub = await testHub()
    const [agent, viewer] = [await connectAgent(hub), await connectViewer(hub)]
    for (const size of [MIB, MIB + 1])
      agent.socket.send(JSON.stringify({ type: 'notice', text: `${size}` }).padEnd(size))
    expect((await viewer.run('app.mjs', 'ended')).obstacles).toEqual([`${MIB}`])
  })

  test("bytes of a viewer's message", async () => {
    const viewer = await connectViewer(await testHub())
    const request = JSON.stringify({ type: 'request', id: 1, request: { type: 'preferences' } })
    viewer.socket.send(request.padEnd(64 * 1024))
    await viewer.next('answer')
    viewer.socket.send(request.padEnd(64 * 1024 + 1))
    expect(await viewer.closed).toMatchObject({ code: 1009 })
  })
})
