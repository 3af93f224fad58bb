import { describe, expect, test } from 'vitest'
import { type FeedListener, PLAYGROUND_KEY } from '../../renderer/connection/feed.ts'
import { MergedFeed } from '../../renderer/connection/merged-feed.ts'
import { gapNotice, noticesOf } from '../../renderer/notices/notices.ts'
import {
  Activity,
  NODES_PER_GENERATION,
  RECORDS_PER_NODE,
} from '../../renderer/session/activity.ts'
import { Session } from '../../renderer/session/session.ts'
import { encodeKeyframe } from '../../trace/keyframe.ts'
import type { RunInfo, ViewerMessage } from '../../trace/protocol.ts'
import { FrameWriter } from '../../trace/wire/frame-writer.ts'

function run(id: string, key: string, state: RunInfo['state'] = 'live'): RunInfo {
  return { id, state, target: { key, name: key, runtime: 'node', location: key, startedAt: 0 } }
}

function open() {
  const sent: ViewerMessage[] = []
  let feed!: FeedListener
  const session = new Session({ start: (listener) => (feed = listener), send: (m) => sent.push(m) })
  feed.status('open')
  const writer = new FrameWriter((frame) => feed.frame(frame))
  const list = (...runs: RunInfo[]) => feed.message({ type: 'runs', runs })
  const watching = (id: string) => feed.message({ type: 'watching', run: id })
  const create = (id: number, name: string) => {
    const identity = { name, kind: 'state', library: 'lib', owner: 0, internal: false }
    writer.create(id, 0, { ...identity, source: undefined }, 0, 1)
    writer.flush()
  }
  return { session, feed, sent, writer, list, watching, create }
}

describe('which run is shown', () => {
  test('the first target, then its later runs, and not other targets', () => {
    const { sent, list } = open()
    list(run('a1', 'a'))
    list(run('a1', 'a', 'ended'), run('b1', 'b'))
    list(run('a1', 'a', 'ended'), run('b1', 'b'), run('a2', 'a'))
    expect(sent).toEqual([
      { type: 'watch', run: 'a1' },
      { type: 'watch', run: 'a2' },
    ])
  })

  test('an ended target offers another that is live, but not the playground', () => {
    const { session, list } = open()
    const runs = [run('a1', 'a', 'ended'), run('p1', PLAYGROUND_KEY)]
    const remedy = () => noticesOf(session, undefined).at(-1).remedy
    list(...runs)
    expect(remedy()).toBeUndefined()
    list(...runs, run('b1', 'b'))
    remedy().run()
    expect(session.run?.id).toBe('b1')
  })

  test('an earlier run stays until the current one is picked again', () => {
    const { session, list } = open()
    const ended = [run('a1', 'a', 'ended'), run('a2', 'a', 'ended')]
    list(...ended)
    session.showRun('a1')
    list(...ended, run('a3', 'a'))
    expect(session.run?.id).toBe('a1')
    session.showRun('a3')
    list(...ended, run('a3', 'a', 'ended'), run('a4', 'a'))
    expect(session.run?.id).toBe('a4')
  })

  test('a file of the same target is shown only when asked for, even before it is listed', () => {
    const { session, list } = open()
    list(run('a1', 'a', 'ended'), run('f1', 'a', 'file'))
    expect(session.run?.id).toBe('a1')
    session.showRun('f2')
    list(run('a1', 'a', 'ended'), run('f2', 'a', 'file'), run('a2', 'a'))
    expect(session.run?.id).toBe('f2')
  })

  test('after a hub restart, the same target, even if another comes back first', () => {
    const { session, feed, list } = open()
    list(run('a1', 'a'))
    feed.status('lost')
    feed.status('open')
    list(run('b1', 'b'))
    list(run('b1', 'b'), run('a2', 'a'))
    expect(session.run?.id).toBe('a2')
  })

  test('the same run is asked for again on a new connection', () => {
    const { feed, sent, list } = open()
    list(run('a1', 'a'))
    feed.status('lost')
    feed.status('open')
    list(run('a1', 'a'))
    expect(sent).toHaveLength(2)
  })

  test('frames still on their way from the last run are left out', () => {
    const { session, list, watching, create } = open()
    list(run('a1', 'a'), run('b1', 'b'))
    watching('a1')
    session.showRun('b1')
    create(1, 'late')
    watching('b1')
    create(2, 'wanted')
    expect(session.visible.nodes.map(({ name }) => name)).toEqual(['wanted'])
  })
})

describe('the selection', () => {
  function selected() {
    const opened = open()
    opened.list(run('a1', 'a'))
    opened.watching('a1')
    opened.create(1, 'count')
    opened.session.select(1)
    return opened
  }

  test('moves to the same node in the next run, whatever its id', () => {
    const { session, list, watching, create } = selected()
    list(run('a1', 'a', 'ended'), run('a2', 'a'))
    watching('a2')
    create(1, 'other')
    expect(session.selection.node).toBeUndefined()
    create(2, 'count')
    expect(session.selection.node?.id).toBe(2)
  })

  test('survives a keyframe, and outlives collection', () => {
    const { session, feed, writer } = selected()
    for (const frame of encodeKeyframe(session.view.graph)) feed.frame(frame)
    writer.write(1, 0, false, 2)
    writer.flush()
    expect(session.selection).toMatchObject({ node: { value: 2 }, collected: false })
    expect(session.view.activity.recent(1).map(({ type }) => type)).toEqual(['write', 'create'])
    writer.collect(1)
    writer.flush()
    expect(session.selection).toMatchObject({ node: { name: 'count' }, collected: true })
  })
})

test('a command fails, and does not hang, when the hub goes', async () => {
  const { session, feed, list } = open()
  list(run('a1', 'a'))
  const result = session.command({ type: 'inspect', node: 1, path: [], offset: 0 })
  feed.status('lost')
  expect(await result).toEqual({ ok: false, error: 'The target is not connected.' })
})

test('notices tell of damage, library problems, the run and gaps', () => {
  const { session, feed, writer, list, watching } = open()
  list({ ...run('a1', 'a'), notice: 'The disk is full.' })
  watching('a1')
  writer.library({ library: 'lib', capabilities: [], problem: 'Too old.' })
  writer.gap('overflow', 1200)
  writer.flush()
  feed.frame(new Uint8Array([99]))
  expect(noticesOf(session).map(({ text }) => text)).toEqual([
    expect.stringContaining('could not be read'),
    'lib: Too old.',
    'The disk is full.',
  ])
  expect(gapNotice(session.view.present).lead).toContain('1 gap, with at least 1,200 records lost')
})

test('recent records are bounded per node and in nodes, but kept for a node being looked at', () => {
  const activity = new Activity()
  const ran = (node: number, seq: number) =>
    activity.add({ type: 'run', seq, time: 0, node, cause: 0 }, seq)
  for (let seq = 1; seq <= 100; seq++) ran(1, seq)
  for (let node = 2; node < 3 * NODES_PER_GENERATION; node++) {
    ran(node, 100 + node)
    if (node % 1000 === 0) activity.recent(1)
  }
  expect(activity.recent(1)).toHaveLength(RECORDS_PER_NODE)
  expect(activity.recent(1)[0]?.seq).toBe(100)
  expect(activity.recent(2)).toEqual([])
})

describe("the playground's runs beside the hub's", () => {
  function fake() {
    const feed = {
      features: new Set(),
      sent: [],
      start: (listener) => (feed.to = listener),
      send: (message) => feed.sent.push(message),
      serveAgent: (port) => port.close(),
      download: async () => ({ ok: true, value: feed }),
      list: (...runs) => feed.to.message({ type: 'runs', runs }),
      stream(id, name) {
        feed.to.message({ type: 'watching', run: id })
        const writer = new FrameWriter((frame) => feed.to.frame(frame))
        const identity = { name, kind: 'state', library: 'lib', owner: 0, internal: false }
        writer.create(1, 0, { ...identity, source: undefined }, 0, 1)
        writer.flush()
      },
    }
    return feed
  }

  async function both() {
    const [hub, inPage] = [fake(), fake()]
    const session = new Session(new MergedFeed(hub, async () => inPage))
    hub.to.status('open')
    hub.list(run('a1', 'a'))
    session.showPlayground()
    session.connectAgent()
    await Promise.resolve()
    expect(session.run?.id).toBe('a1')
    inPage.list(run('p1', PLAYGROUND_KEY))
    return { hub, inPage, session, names: () => session.visible.nodes.map(({ name }) => name) }
  }

  test('each hub is asked about its own, and only the watched one is heard', async () => {
    const { hub, inPage, session, names } = await both()
    inPage.list(run('p1', PLAYGROUND_KEY, 'ended'), run('p2', PLAYGROUND_KEY))
    inPage.stream('p2', 'typed')
    hub.stream('a1', 'real')
    expect(names()).toEqual(['typed'])
    void session.request('findings', { run: 'p2' })
    void session.request('library', {})
    expect(inPage.sent).toMatchObject([{ run: 'p1' }, { run: 'p2' }, { request: { run: 'p2' } }])
    expect(hub.sent).toMatchObject([{ run: 'a1' }, { request: { type: 'library' } }])
    expect(await session.download('p1')).toBe(inPage)
    session.showRun('a1')
    hub.stream('a1', 'real')
    inPage.stream('p2', 'typed')
    expect([names(), session.playgroundRun?.id]).toEqual([['real'], 'p2'])
  })

  test('they stay open while the hub is lost', async () => {
    const { hub, inPage, session, names } = await both()
    hub.to.status('lost')
    inPage.stream('p1', 'typed')
    expect([session.live, names()]).toEqual([true, ['typed']])
    expect(await session.request('library', {})).toEqual({
      ok: false,
      error: 'The hub is not connected.',
    })
    session.showRun('a1')
    expect(session.status).toBe('lost')
    hub.to.status('open')
    hub.list(run('a1', 'a'))
    hub.stream('a1', 'real')
    expect(names()).toEqual(['real'])
  })
})
