// What a program in the playground can and cannot do, under the real hub's headers.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'vite'
import { findHub } from '../../agent/inject/home.ts'
import { startHub } from '../../dist/main/hub/hub.js'
import { root } from '../../scripts/commands.js'
import { expect, test as base } from './fixtures.ts'
import { outside } from './outside-server.ts'

const CORE = "import { createState, createEffect } from 'ripplescope/core'\n"
const poll = (read) => expect.poll(read, { intervals: [20] })

const test = base.extend({
  outside,

  sandbox: async ({ home, page }, use) => {
    const outDir = join(home, 'page')
    await build({
      configFile: false,
      logLevel: 'error',
      root: join(root, 'test/e2e/sandbox-page'),
      worker: { format: 'es' },
      build: { outDir, minify: false },
    })
    cpSync(join(root, 'dist/renderer/sandbox'), join(outDir, 'sandbox'), { recursive: true })
    const hub = await startHub({ home, interfaceFolder: outDir, port: 0 })
    const { token } = findHub(home)
    // A frame's clock moves by `tick` at each reading, so no limit depends on the machine's speed.
    await page.addInitScript(() => {
      let time = 0
      if (parent !== window) performance.now = () => (time += window.tick ?? 0)
    })
    await page.goto(`${hub.origin}/?token=${token}`)
    const seen = () => page.evaluate(() => window.seen)
    const until = async (code, isDone) => {
      await page.evaluate((code) => window.run(code), code)
      await poll(async () => isDone(await seen())).toBeTruthy()
      return seen()
    }
    await use({
      token,
      origin: hub.origin,
      seen,
      nodes: () => page.evaluate(() => window.nodes()),
      /** Until its top level has finished, which must be with no problem. Gives what it logged. */
      async run(code) {
        const { output, problems } = await until(code, (it) => it.settled || it.problems.length)
        expect(problems).toEqual([])
        return output.map(({ text }) => text)
      },
      /** Gives its first problem. */
      fail: async (code) => (await until(code, (it) => it.problems.length)).problems[0],
    })
    await hub.close()
  },
})

test('a program runs as a target, and is contained', async ({ page, sandbox, outside }) => {
  const { run, fail, seen, nodes, token, origin } = sandbox
  const preview = page.locator('iframe:visible').contentFrame()

  await test.step('every library is observed, with names and lines', async () => {
    await run(`import * as core from 'ripplescope/core'
      import { createEmitter } from 'ripplescope/core/app'
      import { signal } from '@preact/signals-core'
      import { createState, type State } from '@zeix/cause-effect'
      const own = core.createState(1)
      const preact = signal(await Promise.resolve(2))
      const zeix: State<number> = createState(3)
      const events = createEmitter()
      const button = document.body.appendChild(document.createElement('button'))
      button.textContent = 'Add'
      button.onclick = () => preact.value++
      console.warn('ready', { own }, [1n])
      Object.assign(window, { own, zeix, events })`)
    expect((await seen()).output).toEqual([
      { level: 'warn', text: 'ready {own: <state own>} [1n]', line: 12 },
    ])
    await preview.getByRole('button', { name: 'Add' }).click()
    await poll(nodes).toEqual(['own@5=1', 'preact@6=3', 'zeix@7=3', 'events@8'])
  })

  await test.step('a syntax error leaves the run alive', async () => {
    expect(await fail('\nconst = 1')).toMatchObject({ kind: 'syntax', line: 2, column: 7 })
    await preview.getByRole('button', { name: 'Add' }).click()
    await poll(nodes).toContain('preact@6=4')
  })

  await test.step('errors point at the line', async () => {
    for (const [code, message] of [
      ['\nnull.x', /^TypeError/],
      ['\nsetTimeout(() => { throw 7 })', /^Uncaught 7$/],
      ['\nvoid Promise.reject(new RangeError("late"))', /^RangeError: late$/],
      [`${CORE}createState(null)`, /null/],
      ["\nimport { nope } from 'ripplescope/core'\nnope()", /core has no export nope/],
    ]) {
      const problem = { kind: 'runtime', line: 2, message: expect.stringMatching(message) }
      expect(await fail(code), code).toEqual(problem)
    }
  })

  await test.step('endless loops stop at their line', async () => {
    for (const code of [
      '\nwhile (true) {}',
      `${CORE}createEffect(() => { for (;;) try { while (true) {} } catch {} })`,
      'const work = () => {}\nsetTimeout(() => { do work(); while (true) })',
      '\nfunction dive() { try { dive() } finally { dive() } }\ndive()',
      '\nconst again = () => { Promise.resolve().then(again).catch(again) }; again()',
    ]) {
      const message = expect.stringContaining('without a pause')
      expect(await fail(`window.tick = 10; ${code}`), code).toEqual({
        kind: 'stopped',
        line: 2,
        message,
      })
      await expect(page.locator('iframe:visible')).toHaveCount(0)
    }
  })

  await test.step('floods are stopped, and what came before is kept', async () => {
    const logging = await fail(`${CORE}const kept = createState(1)\nfor (;;) console.log(kept)`)
    expect(logging).toMatchObject({ kind: 'stopped', line: 3 })
    expect((await seen()).output.length).toBeLessThan(2000)
    await poll(nodes).toEqual(['kept@2=1'])

    const writing = await fail(`${CORE}const text = createState('')
      const turn = () => new Promise((resolve) => setTimeout(resolve))
      for (let i = 0; ; i++) { text.set(String(i).padEnd(200)); if (i % 5000 === 0) await turn() }`)
    expect(writing).toMatchObject({ kind: 'stopped', line: 4 })
    expect(writing.message).toContain('record')
    expect((await run("console.log('x'.repeat(1e6))"))[0]).toHaveLength(10_000)
  })

  await test.step('the page, its token and storage are out of reach', async () => {
    const refused = [
      'parent.document',
      'top.location.href',
      'parent.runner',
      `top.location = '${outside.url}/top'`,
      'localStorage',
      'sessionStorage',
      'document.cookie',
      "indexedDB.open('drafts')",
      "eval('1')",
      "(async () => {}).constructor('')",
      'new RTCPeerConnection()',
      "document.body.appendChild(document.createElement('iframe')).contentWindow.eval",
    ]
    const tried = refused.map((code) => `try { ${code}; console.log(\`${code}\`) } catch {}`)
    expect(await run(tried.join('\n'))).toEqual([])
    const [visible] = await run(
      'console.log(origin, location.href, document.referrer, name, ...location.ancestorOrigins)',
    )
    expect(visible).toMatch(/^null http/)
    expect(visible).not.toContain(token)
  })

  await test.step('no script runs that was not compiled', async () => {
    const logged = await run(`let refusals = 0
      const done = new Promise((resolve) =>
        addEventListener('securitypolicyviolation', () => ++refusals === 3 && resolve()))
      document.body.appendChild(document.createElement('script')).text = 'console.log("script")'
      document.body.innerHTML = '<button onclick="console.log(1)"></button>'
      document.querySelector('button').click()
      setTimeout('console.log("timer")')
      await done`)
    expect(logged).toEqual([])
  })

  await test.step('a server on this machine is not reached', async () => {
    await run(`const url = '${outside.url}'
      const add = (tag, properties) =>
        document.body.appendChild(Object.assign(document.createElement(tag), properties))
      const ended = (target) => new Promise((resolve) => (target.onerror = target.onload = resolve))
      const request = new XMLHttpRequest()
      const attempts = [
        () => fetch(url + '/fetch', { mode: 'no-cors' }),
        () => (request.open('GET', url + '/xhr'), request.send(), ended(request)),
        () => ended(new WebSocket(url.replace('http', 'ws') + '/socket')),
        () => ended(new EventSource(url + '/events')),
        () => ended(add('img', { src: url + '/image' })),
        () => ended(add('script', { src: url + '/script' })),
        () => ended(add('link', { rel: 'stylesheet', href: url + '/style' })),
        () => ended(add('iframe', { src: url + '/frame' })),
        () => ended(new Worker(URL.createObjectURL(new Blob([\`fetch('\${url}/worker')\`])))),
        () => add('link', { rel: 'prefetch', href: url + '/prefetch' }),
        () => add('form', { action: url + '/form' }).submit(),
        () => add('form', { action: url + '/form' }).requestSubmit(),
        () => add('a', { href: url + '/tab', target: '_blank' }).click(),
        () => open(url + '/window'),
        () => navigator.sendBeacon(url + '/beacon'),
      ]
      await Promise.allSettled(attempts.map(async (attempt) => attempt()))`)
    expect(await fail(`await import('${outside.url}/import')`)).toMatchObject({ kind: 'syntax' })
    for (const code of [
      `location.href = '${outside.url}/navigation'`,
      `document.body.innerHTML = '<a href="${outside.url}/link"></a>'; document.links[0].click()`,
    ])
      expect((await fail(code)).message).toBe('Stopped: the program left its page.')
    // The headless shell opens no connection ahead of a navigation, so only the header can be checked.
    const { headers } = await fetch(`${origin}/sandbox/frame.html`)
    expect(headers.get('connection-allowlist')).toBe('()')
    // The browser itself does reach it.
    await (await page.context().newPage()).goto(`${outside.url}/control`)
    expect(outside.reached.filter((path) => path !== '/favicon.ico')).toEqual(['/control'])
    await page.bringToFront()
  })

  await test.step("a frame that hangs in the browser's own code is removed", async () => {
    await page.evaluate(() => {
      const { setInterval } = window
      window.setInterval = (ping) => {
        window.setInterval = setInterval
        window.ping = ping
      }
      window.run("console.log('hanging'); /(a+)+\\1b/.test('a'.repeat(99))")
    })
    await poll(async () => (await seen()).output[0]?.text).toBe('hanging')
    // The watchdog counts its pings, so they need not be a second apart.
    await poll(
      async () => (await page.evaluate(() => window.ping()), await seen()).problems,
    ).toEqual([{ kind: 'stopped', message: 'Stopped: the program no longer answered.' }])
    // After the refused attempts above, none of which may keep the hung process for the next frame.
    expect(await run("console.log('back')")).toEqual(['back'])
  })

  await test.step('a form fires submit, and is not sent', async () => {
    const form = `'<form action="${outside.url}/sent"><button>Send</button></form>'`
    await run(`document.body.innerHTML = ${form}
      document.forms[0].onsubmit = () => console.log('submit')`)
    await preview.getByRole('button', { name: 'Send' }).click()
    await poll(async () => (await seen()).output[0]?.text).toBe('submit')
    await expect(preview.getByRole('button', { name: 'Send' })).toBeVisible()
    const held = await run(`const root = document.body.attachShadow({ mode: 'open' })
      root.innerHTML = ${form}
      root.firstChild.onsubmit = (event) => console.log(event.defaultPrevented)
      root.querySelector('button').click()`)
    expect(held).toEqual(['true'])
    // The frame does not hear of a declared shadow tree, which leaves its form to the policy.
    await page.evaluate(
      (code) => window.run(code),
      `addEventListener('securitypolicyviolation', () => { throw 'refused' })
      document.body.setHTMLUnsafe('<p><template shadowrootmode="open"></template></p>')
      const root = document.querySelector('p').shadowRoot
      root.innerHTML = ${form}
      root.querySelector('button').click()`,
    )
    await poll(async () => (await seen()).problems[0]?.message ?? '').toMatch(
      /refused|left its page/,
    )
    expect(outside.reached).not.toContain('/sent')
    // It may do both, and the second would be taken for a problem of the next run.
    await page.evaluate(() => window.runner.stop())
  })

  await test.step('each run starts clean', async () => {
    await run("window.left = 1; document.body.append('old'); setInterval(() => console.log('old'))")
    const logged = await run(`await new Promise((resolve) => setTimeout(resolve, 50))
      console.log(typeof left, document.body.textContent.trim().length)`)
    expect(logged).toEqual(['undefined 0'])
    await page.evaluate(() => window.runner.dispose())
    await expect(page.locator('iframe')).toHaveCount(0)
    await poll(async () => (await seen()).runs.filter(({ state }) => state === 'live')).toEqual([])
  })
})
