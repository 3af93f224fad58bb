// What recording costs a real page: the spreadsheet in Chromium, with and without the Vite plugin.
import { join } from 'node:path'
import ripplescope from 'ripplescope/vite'
import { createServer } from 'vite'
import { root } from '../../scripts/commands.js'
import { startHub } from '../../scripts/hub.js'
import { launchChromium } from '../chromium.js'
import { connectViewer } from '../hub-client.js'
import { inScratchFolder, leastOf } from '../measure.js'
import { act } from './in-page.js'

const ROUNDS = 9
const ROWS = 2000
const ACTIONS = {
  'editing a cell': ['cell', 150],
  'turning a page': ['page', 40],
  'changing the tax rate of every row': ['tax', 20],
}

async function serve(cacheDir, plugins) {
  const server = await createServer({
    configFile: false,
    logLevel: 'error',
    root: join(root, 'examples/spreadsheet'),
    server: { host: '127.0.0.1', port: 0 },
    cacheDir,
    plugins,
  })
  return server.listen()
}

/** The main thread's processor time for each action, in a new browser. */
async function measure(server) {
  const browser = await launchChromium()
  try {
    const page = await browser.newPage()
    await page.goto(`${server.resolvedUrls.local[0]}?rows=${ROWS}`)
    await page.getByLabel('Total', { exact: true }).waitFor()
    await page.waitForTimeout(2000)
    const session = await page.context().newCDPSession(page)
    await session.send('Performance.enable', { timeDomain: 'threadTicks' })
    async function busy() {
      const { metrics } = await session.send('Performance.getMetrics')
      return metrics.find(({ name }) => name === 'TaskDuration').value * 1000
    }
    const result = { shown: '' }
    for (const [name, [action, times]] of Object.entries(ACTIONS)) {
      const before = await busy()
      result.shown += await page.evaluate(act, [action, times])
      result[name] = ((await busy()) - before) / times
    }
    return result
  } finally {
    await browser.close()
  }
}

const [bare, recorded] = [[], []]
await inScratchFolder(async (home) => {
  process.env.RIPPLESCOPE_HOME = home
  const hub = await startHub(home)
  const servers = [
    await serve(join(home, 'bare'), []),
    await serve(join(home, 'recorded'), [ripplescope()]),
  ]
  try {
    for (let round = 0; round < ROUNDS; round++) {
      bare.push(await measure(servers[0]))
      recorded.push(await measure(servers[1]))
      if (bare[round].shown !== recorded[round].shown) throw new Error('The totals differ')
    }
    const { seq } = await (await connectViewer(hub.url))()
    if (seq < ROWS * 20) throw new Error(`The hub got only ${seq} records`)
  } finally {
    for (const server of servers) await server.close()
    await hub.stop()
    delete process.env.RIPPLESCOPE_HOME
  }
})

const row = (before, after) => ({
  'bare ms': +before.toFixed(2),
  'recorded ms': +after.toFixed(2),
  ratio: +(after / before).toFixed(2),
})
const table = {}
const totals = [0, 0]
for (const [name, [, times]] of Object.entries(ACTIONS)) {
  const each = [bare, recorded].map((rounds) => leastOf(rounds, name))
  each.forEach((time, side) => (totals[side] += time * times))
  table[name] = row(...each)
}
console.log('\nA page under the agent')
console.table({ ...table, 'the whole session': row(...totals) })
