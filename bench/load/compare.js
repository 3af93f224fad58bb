// The hub under one target and under fifty, each without and with a viewer that has stopped reading.
import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { fileURLToPath } from 'node:url'
import { connectViewer } from '../hub-client.js'
import { inScratchFolder } from '../measure.js'
import { startProbed, startProbedHub, startProbedTarget } from '../probed.js'
import { checkFile } from './check-file.js'
import { startViewer, until } from './viewer.js'

const RECORDS_A_SECOND = Number(process.env.LOAD_RECORDS_A_SECOND ?? 1_250_000)
const WARM_UP_RECORDS = 2e6
/** Half of them are enough to fill all the buffers on the way to a stalled viewer. */
const RECORDS = 8e6
const table = {}

/** `programs` share the records equally. The viewers watch the first. */
async function measure(hub, programs, count) {
  const viewer = await startViewer(hub.url)
  await until('all targets are listed', () => viewer.runs.length === count)
  const watched = viewer.runs.find(({ target }) => target.name === 'target.js')
  await viewer.watch(watched)
  const lastRecord = await connectViewer(hub.url)
  let written

  async function recordsOnDisk() {
    let sum = 0
    for (const { id } of viewer.runs) sum += (await lastRecord(id)).seq
    return sum
  }

  async function settle() {
    for (let sum; ; await sleep(200)) if (sum === (sum = await recordsOnDisk())) return sum
  }

  async function stream(records) {
    const before = { records: await settle(), memory: await hub.ask('memory') }
    const [cpu, start] = [await hub.ask('cpu'), performance.now()]
    viewer.slowest = 0
    const order = { records: records / programs.length, seconds: records / RECORDS_A_SECOND }
    written = Object.assign(...(await Promise.all(programs.map(({ ask }) => ask(order)))))
    // Only what is on disk by now counts: a hub that lags has not kept up.
    const taken = (await recordsOnDisk()) - before.records
    const seconds = (performance.now() - start) / 1000
    const cpuSeconds = (await hub.ask('cpu')) - cpu
    await settle()
    const { seq } = await lastRecord(watched.id)
    await until('the viewer has the last record', () => viewer.seq >= seq)
    assert.equal(viewer.skipped, 0, 'The viewer that reads was skipped.')
    const memory = await hub.ask('memory')
    return {
      'records a second, on disk': taken / seconds,
      "records a second of the hub's CPU": taken / cpuSeconds,
      'slowest record to the viewer that reads, ms': viewer.slowest,
      "hub's heaps before, MB": before.memory.held,
      "hub's heaps after, MB": memory.held,
      'hub resident before, MB': before.memory.resident,
      'hub resident after, MB': memory.resident,
    }
  }

  await stream(WARM_UP_RECORDS)
  report(count, await stream(RECORDS))
  const stalled = await startViewer(hub.url)
  await stalled.watch(watched)
  stalled.socket.pause()
  report(count, await stream(RECORDS), ', a viewer stalled')
  stalled.socket.resume()
  await until('the stalled viewer has caught up', () => stalled.seq === viewer.seq)
  assert(stalled.skipped > 0, 'The stalled viewer never fell behind.')

  await Promise.all(programs.map(({ leave }) => leave()))
  await until('the runs have ended', () => viewer.runs.every(({ state }) => state === 'ended'))
  assert.equal(viewer.runs.length, count, 'A target was disconnected.')
  let records = 0
  for (const { file, target } of viewer.runs) records += await checkFile(file, written[target.name])
  console.log(`${count} at once: all ${records.toLocaleString('en')} records are on disk.`)
}

function report(count, figures, suffix = '') {
  const column = `${count} at once${suffix}`
  for (const [name, figure] of Object.entries(figures))
    (table[name] ??= {})[column] = Number(figure.toFixed(figure < 100 ? 1 : 0))
}

if (!(RECORDS_A_SECOND > 0)) throw new Error('LOAD_RECORDS_A_SECOND must be a number above 0.')
console.log('\nLoad on the hub')
for (const count of [1, 50]) {
  await inScratchFolder(async (home) => {
    const hub = await startProbedHub(home)
    const programs = []
    try {
      programs.push(await startProbedTarget(home, new URL('target.js', import.meta.url)))
      const crowd = fileURLToPath(new URL('crowd.js', import.meta.url))
      if (count > 1) programs.push(await startProbed(home, crowd, String(count - 1)))
      await measure(hub, programs, count)
    } finally {
      await Promise.all([...programs, hub].map(({ stop }) => stop()))
    }
  })
}
console.table(table)
