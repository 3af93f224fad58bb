// A target that makes and drops nodes, the hub, and the interface in Chromium, for a long time.
import assert from 'node:assert/strict'
import { setTimeout as sleep } from 'node:timers/promises'
import { launchChromium } from '../chromium.js'
import { connectViewer } from '../hub-client.js'
import { inScratchFolder, median } from '../measure.js'
import { memoryOf } from '../page-memory.js'
import { startProbedHub, startProbedTarget } from '../probed.js'

const SECONDS = Number(process.env.SOAK_SECONDS ?? 600)
const SAMPLES = 12
/** Each stretch visits them all, and ends on the graph. */
const TABS = ['Tasks', 'Events', 'Profiler', 'Findings', 'Graph']
/** For the agent, and then the others, to let go of what the target has just collected. */
const SETTLE_MS = 1000
/** The most that each heap may grow in the second half, in MB a minute. */
const MAX_GROWTH = { target: 0.5, hub: 0.5, "hub's readers": 1, page: 1 }

if (!(SECONDS > 0)) throw new Error('SOAK_SECONDS must be a number above 0.')

async function soak(hub, target, browser) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
  const faults = []
  page.on('pageerror', (error) => faults.push(error.message))
  await page.goto(hub.url)
  const lastRecord = await connectViewer(hub.url)
  const start = performance.now()
  const rows = []
  for (let turn = 1; turn <= SAMPLES && performance.now() - start < SECONDS * 1000; turn++) {
    const left = start + (turn * SECONDS * 1000) / SAMPLES - performance.now()
    for (const name of TABS) {
      await page.getByRole('tab', { name }).click()
      await sleep(Math.max(0, left / TABS.length))
    }
    await target.ask('memory')
    await sleep(SETTLE_MS)
    const [agent, inHub, inPage] = await Promise.all([
      target.ask('memory'),
      hub.ask('memory'),
      memoryOf(browser, page),
    ])
    rows.push({
      seconds: (performance.now() - start) / 1000,
      records: (await lastRecord()).seq,
      target: agent.held,
      hub: inHub.main,
      "hub's readers": inHub.workers,
      page: inPage["page's heap, MB"] + inPage["workers' heaps, MB"],
      'DOM nodes': inPage['DOM nodes'],
      'target resident': agent.resident,
      'hub resident': inHub.resident,
      'page resident': inPage['renderers resident, MB'],
    })
  }
  assert.deepEqual(faults, [])
  return rows
}

/** The median of the slopes between all pairs of samples, which one odd sample does not move. */
function perMinute(rows, column) {
  const slope = (a, b) => ((b[column] - a[column]) / (b.seconds - a.seconds)) * 60
  return median(rows.flatMap((a, i) => rows.slice(i + 1).map((b) => slope(a, b)))) ?? NaN
}

const eachColumn = (row, value) =>
  Object.fromEntries(Object.keys(row).map((column) => [column, Number(value(column).toFixed(1))]))

await inScratchFolder(async (home) => {
  const hub = await startProbedHub(home)
  let target, browser
  try {
    target = await startProbedTarget(home, new URL('target.js', import.meta.url))
    browser = await launchChromium()
    console.log(`\nA soak of ${SECONDS} seconds: MB after garbage collection`)
    const rows = await soak(hub, target, browser)
    const growth = eachColumn(rows[0], (column) => perMinute(rows.slice(rows.length >> 1), column))
    console.table({
      ...rows.map((row) => eachColumn(row, (column) => row[column])),
      'a minute, in the second half': growth,
    })
    const faults = Object.entries(MAX_GROWTH)
      // With too few samples there is no slope, which is no pass either.
      .filter(([heap, limit]) => !(growth[heap] <= limit))
      .map(([heap, limit]) => `${heap}: ${growth[heap]} MB a minute, over the limit of ${limit}`)
    assert(faults.length === 0, `Memory is not flat. ${faults.join('; ')}.`)
  } finally {
    await Promise.all([browser?.close(), target?.stop(), hub.stop()])
  }
})
