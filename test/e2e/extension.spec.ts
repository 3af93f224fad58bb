// The extension's bridge, for pages that bring their own agent.
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { mergeTests } from '@playwright/test'
import { unzipSync } from 'fflate'
import { root } from '../../scripts/commands.js'
import { PROTOCOL_VERSION } from '../../trace/protocol.ts'
import { expectLabels, html, test as withSites } from './attach-fixture.ts'
import { expectAccessible } from './axe.ts'
import { expect, EXTENSION, test as withExtension } from './extension-fixture.ts'
import { watchHub } from './sites.ts'

const test = mergeTests(withSites, withExtension)
const built = (path: string) => readFileSync(join(root, 'dist', path), 'utf8')

/** The Vite plugin's agent, with no dev server behind it. The page's query is its signal's value. */
const ownAgent = () => ({
  '/agent.js': built('agent/browser.bundle.js'),
  '/core.js': built('core/core.bundle.js'),
  // Before the agent, which keeps the bridge's answers from later listeners.
  '/listen.js': `addEventListener('message', ({ data }) => {
    globalThis.turnedAway ||= data.message?.type === 'closed'
  })`,
  '/app.js': `import './listen.js'
    import './agent.js'
    import { createState } from './core.js'
    globalThis.text = createState(location.search.slice(1))`,
  '/index.html': html('<script type="module" src="/app.js"></script>'),
})

test('the zip holds the folder, and the manifest asks for no site', () => {
  const zipped = unzipSync(readFileSync(`${EXTENSION}.zip`))
  const files = readdirSync(EXTENSION, { recursive: true, withFileTypes: true })
  expect(Object.keys(zipped)).toHaveLength(files.filter((file) => file.isFile()).length)
  const manifest = JSON.parse(new TextDecoder().decode(zipped['manifest.json']))
  expect(manifest.permissions).toEqual(['debugger', 'scripting'])
  for (const key of ['host_permissions', 'content_scripts', 'web_accessible_resources']) {
    expect(manifest).not.toHaveProperty(key)
  }
  const named = [
    ...Object.values(manifest.icons),
    manifest.action.default_popup,
    manifest.devtools_page,
  ]
  expect(Object.keys(zipped)).toEqual(expect.arrayContaining(named))
})

test('an HTTPS page under a strict CSP, from pairing to disabling', async ({
  extension,
  serve,
  site,
  home,
}) => {
  const headers = { 'content-security-policy': "default-src 'none'; script-src 'self'" }
  const { url, origin } = await site(ownAgent(), { https: true, headers })
  let app = await serve()
  let hub = await watchHub(home)
  const viewer = await extension.open(app.url)
  const page = await extension.open(`${url}?one`)
  const faults = []
  extension.context.on('weberror', (error) => faults.push(error.error().message))
  const tabId = await extension.tabId(page)
  let popup = await extension.popup(page)
  const expectState = async (title: string, badge: string) => {
    await expect(popup.getByRole('status').getByRole('heading')).toHaveText(title)
    const read = () => popup.evaluate((tabId) => chrome.action.getBadgeText({ tabId }), tabId)
    await expect.poll(read).toBe(badge)
  }
  const setPort = async (port) => {
    await popup.getByLabel('Port').fill(String(port))
    await popup.getByLabel('Port').press('Enter')
  }
  const scripts = () => popup.evaluate(() => chrome.scripting.getRegisteredContentScripts())
  let run
  const nextRun = async () => (run = await hub.run(({ id }) => id !== run?.id))

  await test.step('it is off, and opens no socket until it is asked to pair', async () => {
    let connections = 0
    const stranger = createServer((socket) => (connections++, socket.destroy())).unref()
    await once(stranger.listen(0, '127.0.0.1'), 'listening')
    const { port } = stranger.address()
    await expectState('Off for this site', '')
    expect(await scripts()).toEqual([])
    await setPort('65536')
    await expect(popup.getByRole('alert')).toHaveText('A port is a whole number from 1 to 65535.')
    await setPort(port)
    await expect(popup.getByRole('alert')).toBeHidden()

    popup = await extension.enable(page)
    await expectState('Not paired', '!')
    expect((await scripts())[0].matches).toEqual([`${origin}/*`])
    await expect.poll(() => page.evaluate(() => globalThis.turnedAway)).toBe(true)
    expect(connections).toBe(0)
    await expect(popup.getByLabel('Port')).toHaveValue(String(port))
    await popup.getByRole('button', { name: 'Pair with the app' }).press('Enter')
    await expect(popup.getByText(`Ripplescope is not running on port ${port}.`)).toBeVisible()
    expect(connections).toBeGreaterThan(0)
    await expect(popup.getByRole('button', { name: 'Pair with the app' })).toBeFocused()
    stranger.close()
  })

  await test.step('pairing is refused in the app, and then approved', async () => {
    const card = await extension.askToPair(popup, viewer)
    await expectState('Waiting for approval', '!')
    await expectAccessible(popup)
    await card.getByRole('button', { name: 'Refuse' }).click()
    await expect(popup.getByText('It was refused in Ripplescope.')).toBeVisible()
    await extension.pair(popup, viewer)
  })

  await test.step('the open page connects, with all that it did before', async () => {
    await nextRun()
    expect(run.target).toMatchObject({ key: origin, location: url, route: 'extension' })
    await expectLabels(hub, run, ['one'])
    expect((await hub.settledGraph(run)).gaps).toBe(0)
    await expectState('Connected', 'ON')
    await expect(popup.getByRole('listitem')).toHaveText(['ripplescope/core'])
    await expect(popup.getByRole('button', { name: 'Reload with rewriting' })).toBeHidden()
    await popup.emulateMedia({ colorScheme: 'dark' })
    await expect(popup.locator('html')).toHaveAttribute('data-theme', 'dark')
    await expectAccessible(popup)
  })

  await test.step('a library that cannot be observed is listed with the reason, as text', async () => {
    await page.evaluate(() => __ripplescope.unsupported('<b>future</b>', 'Upgrade Ripplescope.'))
    await expect(popup.getByRole('listitem').last()).toHaveText(
      '<b>future</b> Upgrade Ripplescope.',
    )
    await expectState('Connected', '!')
  })

  await test.step('a reload is a new run of the same target', async () => {
    await page.goto(`${url}?two`)
    await expectLabels(hub, await nextRun(), ['two'])
    await expect.poll(() => hub.runs().map(({ state }) => state)).toEqual(['ended', 'live'])
    expect(run.target.key).toBe(origin)
  })

  await test.step('a stopped service worker costs a gap, and the view follows', async () => {
    await extension.closePopup()
    await extension.stopWorker()
    await page.evaluate(() => text.set('three'))
    await expectLabels(hub, await nextRun(), ['three'])
    await expect(viewer.getByText('This run has 1 gap')).toBeVisible()
    await expect(viewer.getByRole('button', { name: '2 earlier runs' })).toBeVisible()
    popup = await extension.popup(page)
    await expect(popup.getByRole('listitem')).toHaveText(['ripplescope/core'])
  })

  await test.step('the app restarts', async () => {
    await app.stop()
    await expectState('No app running', '!')
    await page.evaluate(() => text.set('four'))
    app = await serve('--port', new URL(app.url).port)
    hub = await watchHub(home)
    await expectLabels(hub, await nextRun(), ['four'])
    expect(run.target.key).toBe(origin)
    await expectState('Connected', 'ON')
  })

  await test.step('a revoked browser must pair again', async () => {
    await expect(viewer.getByText('The hub is not answering.')).toBeHidden()
    await viewer.getByRole('button', { name: 'How to connect', exact: true }).click()
    await viewer.getByRole('button', { name: /^Revoke / }).click()
    await expect(popup.getByText('Pair again.')).toBeVisible()
    await expect.poll(hub.live).toEqual([])
    await extension.pair(popup, viewer)
    await expectLabels(hub, await nextRun(), ['four'])
  })

  await test.step('disabling undoes it all, and enabling brings it back', async () => {
    await popup.getByRole('button', { name: 'Disable for this site' }).click()
    await expectState('Off for this site', '')
    await expect.poll(hub.live).toEqual([])
    await expect.poll(scripts).toEqual([])
    expect((await popup.evaluate(() => chrome.permissions.getAll())).origins).toEqual([])
    await extension.enable(page)
    await expectLabels(hub, await nextRun(), ['four'])
  })
  expect(faults).toEqual([])
  hub.close()
})

/** Speaks the bridge's protocol itself, and keeps what it hears. */
const SPEAKER = `<script>
  const heard = []
  addEventListener('message', ({ data }) => heard.push(data.message ?? data))
  const say = (message, to = window) => to.postMessage({ ripplescope: 'to-host', message }, '*')
  function greet(name, { to, protocol = ${PROTOCOL_VERSION} } = {}) {
    const claim = 'https://bank.example'
    const target = { key: claim, location: claim, name, runtime: 'node', startedAt: 0 }
    say({ type: 'open', id: 1 }, to)
    say({ type: 'text', id: 1, data: JSON.stringify({ type: 'hello', protocol, target }) }, to)
  }
</script>`

test('a page can send only its own records', async ({ extension, hub, site }) => {
  const files = { '/index.html': html(SPEAKER), '/frame.html': html(SPEAKER) }
  const [enabled, other] = [await site(files), await site(files)]
  enabled.files['/index.html'] += `<iframe name="own" src="/frame.html?secret"></iframe>
    <iframe name="foreign" src="${other.url}frame.html"></iframe>
    <iframe name="sandboxed" sandbox="allow-scripts" src="/frame.html"></iframe>`
  const viewer = await extension.open(hub.url)
  const page = await extension.open(enabled.url)
  let popup = await extension.enable(page)
  await extension.pair(popup, viewer)
  await viewer.close()
  await page.reload()
  const named = (name) => hub.run(({ target }) => target.name === name)
  const commandsIn = (frame) =>
    frame.evaluate(() => heard.filter(({ data }) => data?.includes('"profile"')).length)

  await test.step('the browser says where a target is, and other origins get nothing', async () => {
    const stranger = await extension.open(other.url)
    for (const frame of [stranger, page.frame('foreign'), page.frame('sandboxed')]) {
      await frame.evaluate(() => (greet('intruder'), greet('intruder', { to: top })))
    }
    await page.frame('own').evaluate(() => (greet('intruder', { to: top }), greet('frame')))
    await page.evaluate(() => greet('page'))
    const { url, origin } = enabled
    expect((await named('page')).target).toMatchObject({
      key: origin,
      location: url,
      runtime: 'page',
    })
    expect((await named('frame')).target.key).toBe(`${url}frame.html`)
    expect(hub.runs()).toHaveLength(2)
    expect(await stranger.evaluate(() => heard.map(({ type }) => type))).toEqual([
      'open',
      'text',
      'open',
      'text',
    ])
    expect(await stranger.evaluate(() => globalThis.chrome?.runtime)).toBeUndefined()
    const refusal = await (
      await extension.popup(stranger)
    ).evaluate(async () => {
      const [{ id }] = await chrome.tabs.query({ active: true, currentWindow: true })
      return chrome.runtime.sendMessage({ tab: id, request: { type: 'rewrite' } })
    })
    expect(refusal.error).toBe('Enable Ripplescope for this site first.')
    await stranger.close()
  })

  await test.step('a command reaches its own target alone', async () => {
    const second = await extension.open(`${enabled.url}frame.html`)
    await second.evaluate(() => greet('second'))
    await named('second')
    void hub.command(await named('page'), { type: 'profile', on: true })
    await expect.poll(() => commandsIn(page)).toBe(1)
    expect([await commandsIn(second), await commandsIn(page.frame('own'))]).toEqual([0, 0])
    await second.close()
  })

  await test.step('not even the content script can make requests or be a panel', async () => {
    const tabId = await extension.tabId(page)
    const [{ result }] = await popup.evaluate((tabId) => {
      const func = async (tab) => {
        const port = chrome.runtime.connect({ name: `panel:${tab}` })
        await new Promise((resolve) => port.onDisconnect.addListener(resolve))
        const reply = await chrome.runtime.sendMessage({ tab, request: { type: 'unpair' } })
        return { answered: reply !== undefined, databases: await indexedDB.databases() }
      }
      return chrome.scripting.executeScript({ target: { tabId }, func, args: [tabId] })
    }, tabId)
    expect(result).toEqual({ answered: false, databases: [] })
    await named('page')
  })

  await test.step('a tab has 32 connections, and the next frame gets in when one ends', async () => {
    enabled.files['/crowd.html'] = html('<iframe src="/one.html"></iframe>'.repeat(33))
    enabled.files['/one.html'] = html(`${SPEAKER}<body onload="greet('one of many')">`)
    const crowd = await extension.open(`${enabled.url}crowd.html`)
    const runs = (state) =>
      hub.runs().filter((run) => run.target.name === 'one of many' && run.state === state).length
    const notice = (await extension.popup(crowd)).getByText('Only 32 of this tab’s frames')
    await expect(notice).toBeVisible()
    await expect.poll(() => runs('live')).toBe(32)
    const isRefused = (frame) => frame.evaluate(() => heard.some(({ type }) => type === 'closed'))
    const frames = crowd.mainFrame().childFrames()
    const refusals = () => Promise.all(frames.map(isRefused))
    await expect.poll(refusals).toContain(true)
    const at = (await refusals()).indexOf(true)
    await frames.at(at - 1).evaluate(() => say({ type: 'close', id: 1 }))
    await expect.poll(() => runs('ended')).toBe(1)
    // The hub may hear of the end before the extension does. An agent would try again too.
    const retry = () => frames[at].evaluate(() => greet('the last'))
    const isIn = () => hub.runs().some(({ target }) => target.name === 'the last')
    await expect.poll(async () => isIn() || retry()).toBe(true)
    await crowd.close()
  })

  const refusals = {
    'upgrade the Ripplescope that runs the hub': () => greet('newer', { protocol: 999 }),
    'malformed or oversized': () => say({ type: 'frame', id: 1, data: 'A'.repeat(9 << 20) }),
    'connected too often': () => {
      for (let id = 1; id < 100; id++) say({ type: 'open', id })
    },
  }
  popup = await extension.popup(page)
  for (const [reason, misbehave] of Object.entries(refusals)) {
    await test.step(`refused: ${reason}`, async () => {
      await page.reload()
      await page.evaluate(misbehave)
      await expect(popup.getByText(reason)).toBeVisible()
      const told = () => page.evaluate(() => heard.map(({ reason }) => reason).join())
      await expect.poll(told).toContain(reason)
      await expect.poll(hub.live).toEqual([])
    })
  }
})
