// `npm run screenshot`: the README's picture, of the real interface on the shop example.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { createServer } from 'vite'
import { findChromium } from './browsers.js'
import { root } from './commands.js'
import { startHub } from './hub.js'
import { installAndBuild } from './set-up.js'

/** For the camera and the pulses to come to rest. */
const SETTLE_MS = 2000

installAndBuild()
const home = (process.env.RIPPLESCOPE_HOME = mkdtempSync(join(tmpdir(), 'ripplescope-picture-')))
const hub = await startHub(home)
const vite = await createServer({
  root: join(root, 'examples/shop'),
  configFile: join(root, 'examples/vite.config.js'),
  cacheDir: join(home, 'node_modules/.vite'),
  logLevel: 'error',
  server: { host: '127.0.0.1', port: 0 },
})
const browser = await chromium.launch({ executablePath: await findChromium() })
try {
  await vite.listen()
  const shop = await browser.newPage()
  await shop.goto(vite.resolvedUrls?.local[0] ?? '')
  const inspector = await browser.newPage({ viewport: { width: 1600, height: 900 } })
  await inspector.goto(hub.url)
  const add = shop.getByRole('button', { name: /^Add / })
  for (const product of [0, 1, 0, 2]) {
    await add.nth(product).click()
    await shop.waitForTimeout(400)
  }
  await inspector.getByRole('treeitem', { name: 'total', exact: true }).click()
  await inspector.getByRole('group', { name: 'Lit' }).getByText('total').waitFor()
  await inspector.waitForTimeout(SETTLE_MS)
  await inspector.screenshot({ path: join(root, 'docs/screenshot.png') })
} finally {
  await browser.close()
  await vite.close()
  await hub.stop()
  rmSync(home, { recursive: true })
}
