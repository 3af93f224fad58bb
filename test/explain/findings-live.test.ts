import { expect, test } from 'vitest'
import { Recording } from '../../trace/file/recording.ts'
import { RecordingWriter } from '../../trace/file/recording-writer.ts'
import { findAll } from '../../trace/findings/find-all.ts'
import { RECORDING_JOBS } from '../../trace/hub/recording-jobs.ts'
import { FrameWriter } from '../../trace/wire/frame-writer.ts'
import { identity, oneState, target } from '../main/sample-traces.ts'
import { recordingOf } from '../trace/export-samples.ts'
import { restated } from '../trace/sample-stream.ts'

test('a growing run is read on, and what was only true for a while goes', () => {
  const parts = []
  const file = new RecordingWriter(target(), (bytes) => parts.push(bytes))
  const writer = new FrameWriter((frame) => file.append(frame))
  let read = 0
  function rulesAfter(write) {
    write()
    writer.flush()
    file.flush()
    const bytes = Buffer.concat(parts)
    const recording = new Recording({
      size: bytes.length,
      read: (at, length) => ((read += length), bytes.subarray(at, at + length)),
    })
    const present = { now: 20_000 }
    const whole = findAll(recording, present)
    read = 0
    const job = { query: { type: 'findings' as const }, present }
    expect(RECORDING_JOBS.query(recording, job, 'run')).toEqual(whole)
    return whole.map(({ rule }) => rule)
  }

  const start = () => {
    oneState(writer)
    writer.create(2, 0, identity('load', 'task'), 0, undefined)
    writer.task(2, 0, 'pending', undefined)
    writer.create(3, 0, identity('idle', 'effect'), 0, undefined)
    writer.runEnd(3, writer.run(3, 0), 'unchanged', undefined)
    for (let i = 0; i < 2000; i++) writer.write(1, 0, false, Math.sin(i))
  }
  expect(rulesAfter(start)).toEqual(['stuck-task', 'effect-without-dependencies'])
  expect(read).toBeGreaterThan(10_000)
  expect(rulesAfter(() => {})).toEqual(['stuck-task', 'effect-without-dependencies'])
  expect(rulesAfter(() => writer.task(2, 0, 'resolved', 1))).toEqual([
    'effect-without-dependencies',
  ])
  expect(read).toBeLessThan(1000)

  const wasteAndGo = () => {
    writer.create(4, 0, identity('same', 'memo'), 0, 0)
    for (let i = 0; i < 30; i++) writer.runEnd(4, writer.run(4, 0), 'unchanged', undefined)
    writer.collect(4)
  }
  expect(rulesAfter(wasteAndGo)).toEqual(['effect-without-dependencies', 'wasted-runs'])
})

const stuckIn = (write) => findAll(recordingOf(write), { ended: true }).map(({ nodes }) => nodes[0])

function startTask(writer, id, name, source = undefined) {
  writer.create(id, 0, { ...identity(name, 'task'), source }, 0, undefined)
  writer.task(id, 0, 'pending', undefined)
}

test('after a gap, a task is stuck only if the same run is still pending', () => {
  const stuck = stuckIn((writer) => {
    for (const [index, name] of ['still', 'ended', 'again', 'later', 'gone'].entries())
      startTask(writer, index + 1, name)
    const gap = writer.gap('overflow', 9)
    writer.snapshot(1, 9)
    writer.node(1, restated('still', 'task', { task: 'pending' }))
    writer.node(2, restated('ended', 'task', { task: 'resolved' }))
    writer.node(3, restated('again', 'task', { task: 'pending', lastRun: gap }))
    writer.node(4, restated('later', 'task', { task: 'pending' }))
    writer.task(4, 0, 'resolved', 1)
  })
  expect(stuck).toEqual(['still'])
})

test("many tasks collected while pending do not crowd out another line's", () => {
  const stuck = stuckIn((writer) => {
    for (let id = 1; id <= 300; id++) {
      startTask(writer, id, `task ${id}`, { file: 'a.js', line: id < 300 ? 1 : 2, column: 1 })
      writer.collect(id)
    }
  })
  expect(stuck).toEqual(['task 1', 'task 300'])
})
