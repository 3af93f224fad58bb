// Chromium with the built extension loaded unpacked. Build the `extension` part first.
import { join } from 'node:path'
import { type BrowserContext, chromium, type Page } from '@playwright/test'
import { patternOf } from '../../extension/origins.ts'
import { findChromium } from '../../scripts/browsers.js'
import { root } from '../../scripts/commands.js'
import { test as base, expect } from './fixtures.ts'

export const EXTENSION = join(root, 'dist/extension')

class Extension {
  readonly context: BrowserContext
  readonly id: string
  private page: Page | undefined

  constructor(context: BrowserContext, id: string) {
    this.context = context
    this.id = id
  }

  url(path: string) {
    return `chrome-extension://${this.id}/${path}`
  }

  async open(url: string) {
    const page = await this.context.newPage()
    await page.goto(url)
    return page
  }

  /** The popup as it opens over `tab`. It is a background tab, which Playwright can drive. */
  async popup(tab: Page) {
    const page = (this.page ??= await this.context.newPage())
    await tab.bringToFront()
    await page.goto(this.url('popup/popup.html'))
    await expect(page.getByRole('status')).toBeVisible()
    return page
  }

  /** A popup asks for the state all the time, which would wake the service worker. */
  async closePopup() {
    await this.page?.goto('about:blank')
  }

  async tabId(tab: Page): Promise<number> {
    const popup = await this.popup(tab)
    return popup.evaluate(async () => {
      const [{ id }] = await chrome.tabs.query({ active: true, currentWindow: true })
      return id
    })
  }

  /**
   * Nothing can click the browser's permission prompt. So the site is allowed as the browser's
   * extensions page does it, after which the popup's own request is granted with no prompt.
   */
  async enable(tab: Page) {
    const settings = await this.open('chrome://extensions')
    await settings.evaluate(
      ([id, host]) => chrome.developerPrivate.addHostPermission(id, host),
      [this.id, patternOf(new URL(tab.url()).origin)],
    )
    await settings.close()
    const popup = await this.popup(tab)
    await popup.getByRole('button', { name: 'Enable for this site' }).click()
    await expect(popup.getByRole('button', { name: 'Disable for this site' })).toBeVisible()
    return popup
  }

  /** Sets the port of the hub that `viewer` shows, asks to pair, and gives the viewer's card. */
  async askToPair(popup: Page, viewer: Page) {
    await popup.getByLabel('Port').fill(new URL(viewer.url()).port)
    await popup.getByRole('button', { name: 'Pair with the app' }).click()
    const card = viewer.getByRole('dialog', { name: 'Pair with a browser extension?' })
    await expect(card).toContainText(await popup.getByText(/^\d{6}$/).innerText())
    return card
  }

  async pair(popup: Page, viewer: Page) {
    await (await this.askToPair(popup, viewer)).getByRole('button', { name: 'Approve' }).click()
    await expect(popup.getByText('Paired. The app is running.')).toBeVisible()
  }

  /** Ends the service worker as the browser would, and waits until it has gone. */
  async stopWorker() {
    const page = await this.context.newPage()
    const session = await this.context.newCDPSession(page)
    const stopped = new Promise<void>((resolve) => {
      session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
        const own = versions.find(({ scriptURL }) => scriptURL.includes(this.id))
        if (own?.runningStatus === 'stopped') resolve()
      })
    })
    await session.send('ServiceWorker.enable')
    await session.send('ServiceWorker.stopAllWorkers')
    await stopped
    await page.close()
  }
}

export const test = base.extend<{ extension: Extension; browserArgs: string[] }>({
  browserArgs: [[], { option: true }],

  extension: async ({ home, launchOptions, browserArgs }, use) => {
    const context = await chromium.launchPersistentContext(join(home, 'profile'), {
      ...launchOptions,
      // The headless shell takes no extensions.
      executablePath: await findChromium(),
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [
        ...launchOptions.args,
        ...browserArgs,
        `--load-extension=${EXTENSION},${join(root, 'test/fixtures/other-extension')}`,
        // The tests' own certificate. Playwright's option does not reach the service worker.
        '--ignore-certificate-errors',
      ],
    })
    context.setDefaultTimeout(20_000)
    const isOurs = (worker) => worker.url().endsWith('/service-worker.js')
    const worker =
      context.serviceWorkers().find(isOurs) ?? (await context.waitForEvent('serviceworker', isOurs))
    await use(new Extension(context, new URL(worker.url()).host))
    await context.close()
  },
})

export { expect }
