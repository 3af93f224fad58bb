import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { frameOfText } from '../../trace/replay/frame-text.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { fold } from '../trace/sample-stream.ts'
import { project } from './cli-process.ts'
import { connectViewer, endedRun, liveRun, testHub } from './hub-clients.ts'
import { identity, oneState, smallApp } from './sample-traces.ts'
import { tempFolder } from './temp-folder.ts'
import { until } from './until.ts'

describe('queries', () => {
  test('a live run is read up to its latest record', async () => {
    const { agent, viewer, run } = await liveRun(await testHub(), smallApp)
    for (const seq of [14, 15]) {
      agent.record((writer) => writer.write(1, 0, false, seq))
      await viewer.graphAt(seq)
      const segment = await viewer.ask('segment', { run, seq: 3 })
      expect(segment).toMatchObject({ from: 0, to: seq })
      expect(fold(segment.frames.map(frameOfText)).nodes.get(1)?.value).toBe(seq)
    }
  })

  test('each is answered for an ended run', async () => {
    const hub = await testHub()
    const { run } = await endedRun(hub, (writer) => {
      smallApp(writer)
      writer.create(7, 0, identity('fails', 'effect'), 0, undefined)
      writer.runEnd(7, writer.run(7, 0), 'threw', 'oops')
    })
    const { ask } = await connectViewer(hub)
    expect((await ask('activity', { run, buckets: 2 })).buckets).toEqual([
      { count: 8, seq: 1 },
      { count: 8, seq: 9 },
    ])
    expect(await ask('moment-at', { run, time: 1 })).toEqual({ seq: 8, time: 0 })
    expect((await ask('why', { run, node: 4 })).chain.map(({ name }) => name)).toEqual([
      'count',
      'double',
    ])
    expect((await ask('why', { run, node: 4, at: 8 })).chain).toEqual([])
    expect(await ask('why-not', { run, node: 4, source: 1 })).toMatchObject({ reason: 'ran' })
    expect(await ask('findings', { run })).toContainEqual(
      expect.objectContaining({ rule: 'unhandled-error', nodes: ['fails'] }),
    )
    expect(await ask('findings', { run, at: 13 })).toEqual([])
    expect(JSON.stringify(await ask('diff', { run, from: 8, to: 9 }))).toMatch(/"count".*"0".*"21"/)
  })

  test.each([
    ['why', { run: 'nothing', node: 1 }, 'The hub does not have this run.'],
    ['why', { node: -1 }, 'Malformed message: bad field node.'],
    ['guess', {}, 'Malformed message: bad field type.'],
    ['diff', { from: 1, to: 99 }, 'There is no record 99: the last is 2.'],
    ['activity', { buckets: 1e9 }, 'buckets must be from 1 to 4096.'],
    ['activity', { buckets: 1, from: 2, to: 1 }, 'The range ends before it starts.'],
  ])('%s %j gets its reason', async (type, fields, reason) => {
    const { viewer, run } = await liveRun(await testHub(), oneState)
    await expect(viewer.ask(type, { run, ...fields })).rejects.toThrow(reason)
  })

  test('a run that could not be saved says why it has no replay', async () => {
    const hub = await testHub()
    writeFileSync(join(hub.home, 'recordings'), '')
    const { viewer, run } = await liveRun(hub, oneState)
    const reason =
      /^Replay is unavailable, because this run cannot be saved in .*: a file is in the way/
    expect(viewer.info(run).noReplay).toMatch(reason)
    await expect(viewer.ask('segment', { run, seq: 1 })).rejects.toThrow(reason)
    await expect(hub.saveRun(run, join(tempFolder(), 'copy'))).rejects.toThrow(reason)
  })
})

describe('reader threads', () => {
  /** The real reader, except that `findings` never ends and `diff` ends the thread. */
  function troubledReader() {
    const file = join(tempFolder(), 'reader.mjs')
    const real = new URL('../../dist/main/hub/reader-thread.js', import.meta.url)
    writeFileSync(
      file,
      `import { parentPort } from 'node:worker_threads'
      const on = parentPort.on.bind(parentPort)
      parentPort.on = (name, listener) => on(name, (message) => {
        if (message.argument?.query?.type === 'findings') for (;;);
        if (message.argument?.query?.type === 'diff') throw new Error('out of luck')
        listener(message)
      })
      await import(${JSON.stringify(real)})`,
    )
    return file
  }

  test('endless findings hold up nothing else, and only so many wait', async () => {
    const hub = await testHub({ readerFile: troubledReader(), limits: { pendingQueries: 2 } })
    const { agent, viewer, run } = await liveRun(hub, smallApp)
    for (const id of [101, 102])
      viewer.send({ type: 'request', id, request: { type: 'findings', run } })
    await expect(viewer.ask('findings', { run })).rejects.toThrow('too many queries')
    agent.record((writer) => writer.write(1, 0, false, 7))
    await viewer.graphAt(14)
    expect(await viewer.ask('segment', { run, seq: 1 })).toMatchObject({ to: 14 })
    expect((await viewer.ask('why', { run, node: 4 })).chain).toHaveLength(2)
    await hub.close()
  })

  test('a thread that fails is reported, and replaced', async () => {
    const { viewer, run } = await liveRun(await testHub({ readerFile: troubledReader() }), smallApp)
    await expect(viewer.ask('diff', { run, from: 1, to: 2 })).rejects.toThrow(
      'reader failed: out of luck',
    )
    expect((await viewer.ask('why', { run, node: 4 })).chain).toHaveLength(2)
  })
})

describe('restore', () => {
  /** Records 2 and 3 create the states, and 4 and 5 change them. */
  function twoStates(writer) {
    writer.library({ library: 'lib', capabilities: ['write-back'], problem: undefined })
    writer.create(1, 0, identity('a'), 0, 'old a')
    writer.create(2, 0, identity('b'), 0, 'old b')
    writer.write(1, 0, false, 'new a')
    writer.write(2, 0, false, 'new b')
  }

  test('sends the old values, and reports what the target refused, at any length', async () => {
    const { agent, viewer, run } = await liveRun(await testHub(), twoStates)
    const report = viewer.ask('restore', { run, seq: 3 })
    const { id, command } = await agent.next('command')
    expect(command.writes).toEqual([
      { node: 1, value: 'old a' },
      { node: 2, value: 'old b' },
    ])
    const reason = 'no'.repeat(2 ** 20)
    agent.send({
      type: 'result',
      id,
      result: { ok: true, value: null, refused: [{ node: 2, reason }] },
    })
    expect(await report).toEqual({
      restored: [{ node: 1, name: 'a' }],
      refused: [{ node: 2, name: 'b', reason }],
    })
    expect(await viewer.ask('restore', { run, seq: 5 })).toEqual({ restored: [], refused: [] })
  })

  test('takes a result of 8 MiB, and disconnects a target that sends more', async () => {
    const { agent, viewer, run } = await liveRun(await testHub(), twoStates)
    const answerWith = async (bytes) => {
      const report = viewer.ask('restore', { run, seq: 3 }).catch(String)
      const { id } = await agent.next('command')
      const result = { ok: true, value: null, refused: [] }
      agent.socket.send(JSON.stringify({ type: 'result', id, result }).padEnd(bytes))
      return report
    }
    expect((await answerWith(8 * 2 ** 20)).restored).toHaveLength(2)
    await answerWith(8 * 2 ** 20 + 1)
    await viewer.run('app.mjs', 'ended')
  })

  test.each([{ restoreWrites: 1 }, { restoreBytes: 50 }])(
    'past %j nothing is sent',
    async (limits) => {
      const { agent, viewer, run } = await liveRun(await testHub({ limits }), twoStates)
      await expect(viewer.ask('restore', { run, seq: 3 })).rejects.toThrow(
        /^Nothing was restored: it takes 2 values/,
      )
      viewer.send({
        type: 'command',
        id: 1,
        run,
        command: { type: 'inspect', node: 1, path: [], offset: 0 },
      })
      expect((await agent.next('command')).command.type).toBe('inspect')
    },
  )

  test('reaches a real program, whose effect runs again', async () => {
    const { home, start, writeApp } = project()
    const viewer = await connectViewer(await testHub({ home }))
    writeApp(`const count = signal(1)
      effect(() => console.log(count.value))
      count.value = 2
      setInterval(() => {}, 1000)`)
    const { output } = start(['run', '--', process.execPath, 'app.mjs'])
    const { id: run } = await viewer.run()
    const write = await until(async () => {
      const { frames } = await viewer.ask('segment', { run, seq: 0 })
      return frames
        .flatMap((text) => decodeFrame(frameOfText(text)))
        .find(({ type }) => type === 'write')
    })
    const report = await viewer.ask('restore', { run, seq: write.seq - 1 })
    expect(report).toMatchObject({ restored: [{ name: 'count' }], refused: [] })
    await until(() => output.stdout === '1\n2\n1\n')
  })

  test('needs a live run, and cannot be sent as a bare command', async () => {
    const hub = await testHub()
    const { run } = await endedRun(hub, twoStates)
    const viewer = await connectViewer(hub)
    await expect(viewer.ask('restore', { run, seq: 3 })).rejects.toThrow('not connected')
    viewer.send({ type: 'command', id: 1, run, command: { type: 'restore', writes: [] } })
    expect((await viewer.next('error')).message).toMatch(/bad field command\.type/)
  })
})
