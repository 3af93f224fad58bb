// `ripplescope attach URL`, which starts its own browser, and `--port` on an Electron app.
import { spawn } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { findElectron } from '../../scripts/browsers.js'
import { app, expectLabels, html, test } from './attach-fixture.ts'
import { expect, requireElectron } from './fixtures.ts'
import { watchHub } from './sites.ts'

test('it records with no hub, or waits for one', async ({ site, cli, serve, home }) => {
  // First, so that its ten seconds pass during the recording.
  const endless = await site({
    '/app.js': await app('streamed'),
    '/index.html': (_request, response) => {
      response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
      response.write(html('<script src="/app.js"></script>'))
    },
  })
  const waiting = cli(['attach', endless.url, '--headless'])

  await test.step('a recording loses nothing', async () => {
    const burst = `for (let i = 0; i < 30000; i++) apps[0].value = 'n' + i; fetch('/done')`
    const { url, requests } = await site(
      {
        '/index.html': html(`<script>location = '/app'</script>`),
        '/app': html(
          `<script>${await app('page', `new Worker('/w.js').onmessage = () => { ${burst} }`)}</script>`,
        ),
        '/w.js': await app('worker', 'postMessage(0)'),
      },
      { https: true },
    )
    const TMPDIR = join(home, 't')
    mkdirSync(TMPDIR)
    const attach = cli(['attach', url, '--headless', '--insecure', '-o', 'a.rscope'], { TMPDIR })
    await expect.poll(() => requests, { timeout: 40_000 }).toContain('/done')
    const { code, stderr } = await attach.stop()
    expect(code).toBe(0)
    expect(stderr).toMatch(/w\.js.*a\.2\.rscope/)
    expect(readdirSync(TMPDIR).filter((name) => name.startsWith('ripplescope'))).toEqual([])
    const read = async (file) => {
      const { stdout, stderr } = await cli(['graph', file, '--json']).ended
      expect(stderr).toBe('')
      return JSON.parse(stdout).nodes
    }
    const [page, worker] = await Promise.all([read('a.rscope'), read('a.2.rscope')])
    expect(page).toMatchObject([
      { value: '"n29999"' },
      { runs: 30001 },
      { kind: 'effect' },
      { kind: 'service' },
    ])
    expect(worker[0].value).toBe('"worker"')
  })

  await test.step('a page that never ends is not held up, and reaches a later hub', async () => {
    await waiting.says('No hub is running')
    await waiting.says('Attached')
    await serve()
    const hub = await watchHub(home)
    const run = await hub.run(({ obstacles }) => String(obstacles).includes('was still arriving'))
    await expectLabels(hub, run, ['streamed'])
    expect((await hub.graph(run)).gaps).toBe(0)
    hub.close()
  })
})

test('it says what went wrong', async ({ site, cli, home }) => {
  const plain = await site({
    '/index.html': html('<script src="/slow.js"></script>'),
    '/slow.js': () => {},
    '/missing': (_request, response) => {
      response.writeHead(404, { 'content-type': 'text/html' })
      response.end(html(`<body onload="new Image().src = '/loaded'">`))
    },
    '/json/list': 'no JSON',
  })
  const secure = await site({}, { https: true })
  const closed = await site({})
  closed.close()
  const portOf = ({ url }) => new URL(url).port
  const record = (url) => [url, '--headless', '--duration', '0.3', '-o', 'a.rscope']
  for (const [args, message] of [
    [[], 'Give either a URL or --port'],
    [[plain.url, '--reload'], '--reload needs --port'],
    [['about:blank'], 'not an http, https or file URL'],
    [[plain.url, '--duration', '0'], 'a number above 0'],
    [[plain.url, '--browser', join(home, 'none')], 'no such file'],
    [[plain.url, '--headless', '--browser', process.execPath], 'it ended at once'],
    [[plain.url, '-o', join(home, 'none/a.rscope')], 'Cannot write'],
    [['--port', portOf(closed)], 'Nothing listens'],
    [['--port', portOf(plain)], "does not answer as a browser's"],
    [record(secure.url), /ERR_CERT.*--insecure/],
  ]) {
    const { code, stderr } = await cli(['attach', ...args]).ended
    expect(stderr).toMatch(message instanceof RegExp ? message : new RegExp(message))
    expect(code).toBe(2)
  }
  expect(existsSync(join(home, 'a.rscope'))).toBe(false)

  const early = await cli(['attach', ...record(plain.url)]).ended
  expect(early.stderr).toMatch(/holds no records\. The page was still loading.*longer --duration/)

  const loading = cli(['attach', `${plain.url}missing`, '--headless', '-o', 'a.rscope'])
  await loading.says('Attached')
  await expect.poll(() => plain.requests).toContain('/loaded')
  const missing = await loading.stop()
  expect(missing.stderr).toMatch(/status 404[^]*holds no records\. No supported library/)
  expect(missing.code).toBe(2)
  expect((await cli(['graph', 'a.rscope']).ended).stderr).toContain('No supported library')
})

test("it joins an Electron app's windows", async ({ hub, cli, home }) => {
  requireElectron()
  writeFileSync(join(home, 'app.js'), await app('electron'))
  writeFileSync(join(home, 'index.html'), html('<script src="app.js"></script>'))
  writeFileSync(
    join(home, 'main.cjs'),
    `const { app, BrowserWindow } = require('electron')
    app.setPath('userData', __dirname + '/data')
    app.whenReady().then(() => new BrowserWindow().loadFile(__dirname + '/index.html'))
      .then(() => console.error('loaded'))`,
  )
  const flags = ['--remote-debugging-port=0', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])]
  const electron = spawn(findElectron(), [...flags, join(home, 'main.cjs')])
  try {
    let port
    for await (const line of createInterface(electron.stderr)) {
      port ??= /listening on ws:.*:(\d+)\//.exec(line)?.[1]
      if (line === 'loaded') break
    }
    const attach = cli(['attach', '--port', port, '--reload'])
    const run = await hub.run()
    expect(run.target.location).toMatch(/^file:.*index\.html$/)
    await expectLabels(hub, run, ['electron'])
    expect(hub.runs()).toHaveLength(1)
    electron.kill()
    expect((await attach.ended).code).toBe(0)
  } finally {
    electron.kill()
  }
})
