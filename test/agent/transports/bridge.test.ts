import { afterEach, expect, test, vi } from 'vitest'
import { BindingLink } from '../../../agent/transports/binding-link.ts'
import { MAX_DATA_LENGTH } from '../../../agent/transports/bridge-protocol.ts'
import { BridgeRelay } from '../../../agent/transports/bridge-relay.ts'
import { describePlace } from '../../../agent/transports/place.ts'
import { CLOSE_REFUSED, PROTOCOL_VERSION } from '../../../trace/protocol.ts'

// Before the imports, as the agent takes its timers when it loads.
vi.hoisted(() => vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] }))
afterEach(() => void vi.clearAllTimers())

const pass = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds)
const claimed = { key: 'https://bank.test', location: 'https://bank.test/', name: 'App' }
const hello = JSON.stringify({ type: 'hello', protocol: PROTOCOL_VERSION, target: claimed })

class FakeSocket extends EventTarget {
  bufferedAmount = 0
  sent = []
  send = (data) => this.sent.push(typeof data === 'string' ? JSON.parse(data) : [...data])
  emit = (type, fields = {}) => this.dispatchEvent(Object.assign(new Event(type), fields))
  close = () => this.emit('close', { code: 1000, reason: '' })
}

/** A page and its host, with every message as JSON between them. */
function bridge({ hub = true, reload = undefined } = {}) {
  const state = { hub, alive: true, sockets: [] as FakeSocket[], toPage: [] }
  const events = { lost: vi.fn(), abandoned: vi.fn(), command: () => ({ ok: true, value: 7 }) }
  const post = (message) => {
    state.toPage.push(message)
    link.receive(JSON.parse(JSON.stringify(message)))
  }
  const relay = new BridgeRelay({
    post,
    reload,
    route: 'attach',
    place: () => ({ kind: 'frame', url: 'https://app.test/cart?token=1' }),
    openSocket() {
      if (!state.hub) return undefined
      const socket = new FakeSocket()
      state.sockets.push(socket)
      setTimeout(() => socket.emit('open'))
      return socket
    },
  })
  const link = new BindingLink({
    ...events,
    target: () => claimed,
    post(message) {
      if (!state.alive) return
      if (message.type === 'ping') link.receive({ type: 'pong' })
      else relay.receive(JSON.parse(JSON.stringify(message)))
    },
  })
  return { state, events, relay, link }
}

test('the host says where a page is, and holds its records and notices until there is a hub', async () => {
  const { state, relay, link } = bridge({ hub: false })
  relay.notice('An obstacle.')
  link.send(Uint8Array.of(0, 128, 255), false)
  await pass(60_000)
  expect(link.backlog).toBeGreaterThan(0)
  state.hub = true
  await pass(1000)
  const place = 'https://app.test/cart'
  const target = { name: 'App', key: place, location: place, runtime: 'frame', route: 'attach' }
  expect(state.sockets.map(({ sent }) => sent)).toEqual([
    [
      { type: 'hello', protocol: PROTOCOL_VERSION, target },
      { type: 'notice', text: 'An obstacle.' },
      [0, 128, 255],
    ],
  ])
  expect(link.backlog).toBe(0)
})

test("a slow hub becomes the agent's backlog, and a lost one a restart", async () => {
  const { state, events, link } = bridge()
  link.connect()
  await pass(100)
  state.sockets[0].bufferedAmount = 1e8
  link.send(new Uint8Array(3000), false)
  await pass(1000)
  expect(link.backlog).toBe(4000)
  state.sockets[0].close()
  await pass(1000)
  expect(events.lost).toHaveBeenCalledOnce()
  link.send(Uint8Array.of(1), false)
  link.send(Uint8Array.of(2), true)
  expect(state.sockets[1].sent.slice(1)).toEqual([[2]])
})

test('what a context sent just before it went still arrives', async () => {
  const { state, relay } = bridge()
  relay.receive({ type: 'open', id: 1, eager: true })
  relay.receive({ type: 'text', id: 1, data: hello })
  relay.receive({ type: 'frame', id: 1, data: 'AQ==' })
  await Promise.all([relay.close(), pass(1)])
  expect(state.sockets[0].sent.at(-1)).toEqual([1])
})

test('the host answers a reload, and the agent any other command', async () => {
  const reload = vi.fn()
  const { state, link } = bridge({ reload })
  link.connect()
  await pass(1)
  for (const [id, type] of ['reload', 'status'].entries()) {
    state.sockets[0].emit('message', {
      data: JSON.stringify({ type: 'command', id, command: { type } }),
    })
  }
  await pass()
  expect(reload).toHaveBeenCalledOnce()
  expect(state.sockets[0].sent.slice(1).map(({ id, result }) => [id, result.value])).toEqual([
    [0, null],
    [1, 7],
  ])
})

test('the agent notices a host that was killed, and not one that only has no hub', async () => {
  const { state, events, link } = bridge({ hub: false })
  link.connect()
  await pass(300_000)
  expect(events.abandoned).not.toHaveBeenCalled()
  state.alive = false
  await pass(35_000)
  expect(events.abandoned).toHaveBeenCalledOnce()
})

const frame = (data) => ({ type: 'frame', id: 1, data })
test.each([
  ['no object', [null], /malformed/],
  ['an unknown type', [{ type: 'ack', id: 1 }], /malformed/],
  ['no base64', [frame('!')], /malformed/],
  ['too large', [frame('A'.repeat(MAX_DATA_LENGTH + 4))], /oversized/],
  [
    'too much',
    Array(17).fill({ type: 'text', id: 1, data: 'A'.repeat(MAX_DATA_LENGTH) }),
    /more than/,
  ],
  ['too many connections', Array(51).fill({ type: 'open', id: 2 }), /too often/],
  ['no hello first', [{ type: 'open', id: 1 }, frame('AQ==')], /malformed/],
])('a page that sends %s is refused for good', async (_name, messages, reason) => {
  const { state, relay } = bridge({ hub: false })
  relay.receive({ type: 'open', id: 1, eager: true })
  relay.receive({ type: 'text', id: 1, data: hello })
  for (const message of messages) relay.receive(message)
  expect(state.toPage.at(-1)).toMatchObject({
    code: CLOSE_REFUSED,
    reason: expect.stringMatching(reason),
  })
  state.hub = true
  relay.receive({ type: 'open', id: 3 })
  await pass(1000)
  expect(state.sockets).toEqual([])
})

test('a page may send 8 MiB at once, and connect 50 times in each 10 seconds', async () => {
  const { state, relay } = bridge({ hub: false })
  for (let period = 0; period < 2; period++) {
    await pass(10_001)
    for (let count = 0; count < 50; count++) relay.receive({ type: 'open', id: 1, eager: true })
  }
  relay.receive({ type: 'text', id: 1, data: hello.padEnd(8 * 2 ** 20) })
  state.hub = true
  await pass(5000)
  expect(state.sockets.map(({ sent }) => sent[0].type)).toEqual(['hello'])
})

test.each([
  [{ kind: 'page', url: 'https://me:pw@a.test/x?q#f' }, 'https://a.test', 'https://a.test/x'],
  [{ kind: 'page', url: 'file:///a/b.html' }, 'file:///a/b.html', 'file:///a/b.html'],
  [
    { kind: 'worker', url: 'blob:https://a.test/1f', ordinal: 2 },
    'https://a.test/(blob)#2',
    'https://a.test/(blob)',
  ],
  [
    { kind: 'frame', url: 'about:srcdoc', origin: 'https://a.test' },
    'https://a.test/(srcdoc)',
    'https://a.test/(srcdoc)',
  ],
])('the key and location of %j', (place, key, location) => {
  expect(describePlace(place)).toMatchObject({ key, location })
})
