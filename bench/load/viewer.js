import { once } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { decodeFrame, isKeyframe } from '../../dist/trace/wire/decode-frame.js'
import { openViewerSocket } from '../hub-client.js'

const PATIENCE_MS = 60_000

export async function until(what, holds) {
  for (const start = performance.now(); !(await holds()); await sleep(10)) {
    if (performance.now() - start > PATIENCE_MS) throw new Error(`Gave up waiting until ${what}.`)
  }
}

/** A viewer that notes how far it has got, and how late each frame is. */
export async function startViewer(url) {
  const socket = openViewerSocket(url)
  const viewer = {
    socket,
    runs: [],
    seq: 0,
    /** Records that it was not sent. */
    skipped: 0,
    /** The longest that a record has taken from its target, in milliseconds. */
    slowest: 0,
    async watch(run) {
      watched = run
      socket.send(JSON.stringify({ type: 'watch', run: run.id }))
      await until('a viewer has a graph', () => viewer.seq > 0)
    },
  }
  let watched
  socket.on('message', (data, isFrame) => {
    if (!isFrame) return void (viewer.runs = JSON.parse(data).runs ?? viewer.runs)
    const records = decodeFrame(data)
    const [{ seq, time }] = records
    if (isKeyframe(data)) viewer.skipped += viewer.seq && seq - viewer.seq
    else viewer.slowest = Math.max(viewer.slowest, Date.now() - watched.target.startedAt - time)
    viewer.seq = records.at(-1).seq
  })
  await once(socket, 'open')
  return viewer
}
