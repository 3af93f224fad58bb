// The plugin as built, so build first. The page's side is in test/e2e/shop.spec.ts.
import { once } from 'node:events'
import { createServer as createHttpServer, get } from 'node:http'
import { build, createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket } from 'ws'
import { RELAY_KEY_PATH, RELAY_PATH } from '../../../agent/dev-server-paths.ts'
import ripplescope from '../../../dist/agent/inject/vite.js'
import { testHub } from '../../main/hub-clients.ts'
import { tempFolder } from '../../main/temp-folder.ts'

test('a production build is the same with the plugin as without', async () => {
  const bundle = async (plugins) => {
    const { output } = await build({
      root: 'examples/shop',
      configFile: false,
      logLevel: 'silent',
      plugins,
      build: { write: false },
    })
    return output.map((file) => file.code ?? file.source)
  }
  const built = await bundle([ripplescope()])
  expect(built.join()).toContain('Check out')
  expect(built).toEqual(await bundle([]))
})

async function devServer({ middlewareMode = false, ...options } = {}) {
  const home = tempFolder()
  vi.stubEnv('RIPPLESCOPE_HOME', home)
  const server = { host: '127.0.0.1', port: 0, middlewareMode, ws: false }
  const vite = await createServer({
    root: tempFolder(),
    configFile: false,
    logLevel: 'silent',
    plugins: [ripplescope(options)],
    server,
  })
  const http = middlewareMode
    ? createHttpServer(vite.middlewares).listen(0, '127.0.0.1')
    : (await vite.listen()).httpServer
  if (!http.listening) await once(http, 'listening')
  onTestFinished(async () => {
    await vite.close()
    if (middlewareMode) http.close()
  })
  const origin = `http://127.0.0.1:${http.address().port}`
  const key = async () => (await fetch(origin + RELAY_KEY_PATH)).text()
  /** The status of a websocket handshake. */
  const connect = (given, socketOptions) =>
    new Promise((resolve) => {
      const socket = new WebSocket(
        `${origin.replace('http', 'ws')}${RELAY_PATH}?key=${given}`,
        socketOptions,
      )
      socket.on('open', () => (resolve(101), socket.terminate()))
      socket.on('unexpected-response', (_request, response) => resolve(response.statusCode))
    })
  return { vite, home, origin, key, connect }
}

test("under the server's address it says whether a hub is running", async () => {
  const { vite, home, origin } = await devServer()
  const said = vi.spyOn(vite.config.logger, 'info')
  vite.printUrls()
  expect(said.mock.calls[0][0]).toContain(new URL(origin).port)
  expect(said.mock.lastCall[0]).toContain('run "npx ripplescope"')
  await testHub({ home })
  vite.printUrls()
  expect(said.mock.lastCall[0]).toContain('will show in its window')
})

test.each([false, true])(
  "the relay takes the dev server's own pages only (middleware mode: %s)",
  async (middlewareMode) => {
    const { home, origin, key, connect } = await devServer({
      middlewareMode,
      origins: ['http://app.test'],
    })
    expect((await fetch(origin + RELAY_KEY_PATH)).status).toBe(204)
    const hub = await testHub({ home })
    const secret = await key()
    expect(secret).not.toBe(hub.token)

    expect(await connect(secret, { origin })).toBe(101)
    expect(await connect(secret, { origin: 'http://app.test' })).toBe(101)
    expect(await connect(secret, { origin: 'http://foreign.test' })).toBe(403)
    expect(await connect(secret, { origin: 'null' })).toBe(403)
    expect(await connect('guess', { origin })).toBe(403)
  },
)

test('a foreign page cannot read the key, by its own origin or by a foreign Host', async () => {
  const { home, origin } = await devServer()
  await testHub({ home })
  const ask = async (headers) =>
    (await once(get(origin + RELAY_KEY_PATH, { headers }), 'response'))[0].resume()
  expect((await ask({ host: 'foreign.test' })).statusCode).toBe(403)
  expect((await ask({ origin: 'http://foreign.test' })).headers).not.toHaveProperty(
    'access-control-allow-origin',
  )
})
