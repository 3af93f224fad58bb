// Real runes, through Svelte's compiler and the transform. Markup needs a page: todo-svelte.spec.ts.
import { readdirSync, readFileSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import { isProxy } from 'node:util/types'
import { compile, compileModule } from 'svelte/compiler'
import { beforeAll, beforeEach, expect, test, vi } from 'vitest'
import { Candidates } from '../../../agent/inject/candidates.ts'
import { instrument } from '../../../agent/inject/instrument.ts'
import { rewriteScript } from '../../../agent/inject/bundles/rewrite-script.ts'
import { parseData } from '../../../renderer/details/parse-data.ts'
import { planRestore, reportRestore } from '../../../trace/explain/restore.ts'
import { findAll } from '../../../trace/findings/find-all.ts'
import { SVELTE } from '../drivers/svelte.ts'
import { collectGarbage, startAgent } from '../in-process.ts'
import { load } from '../libraries.ts'

const { observe, graph, events } = startAgent()
let $, seen
beforeAll(async () => void ($ = await load(SVELTE)))
beforeEach(() => {
  seen = observe()
  return () => expect(graph.libraries.get('svelte').problem).toBeUndefined()
})

/** The one export of a `.svelte.js` module or a component. Imports are taken from the runtime. */
function run(file, source, { marked = true, ...options } = {}) {
  const compiler = file.endsWith('.svelte') ? compile : compileModule
  const { code, map } = compiler(source, { filename: file, dev: true, ...options }).js
  const settings = { candidates: new Candidates(), compilerMap: () => map }
  const body = (marked ? instrument(code, file, settings).toString() : code)
    .replace(/import (\{.*?\}) from .*?;/g, 'const $1 = $;')
    .replace(/import .*?;/g, '')
    .replace(/export (default)?/, '')
  return new Function('$', `${body}\nreturn ${/(\w+)\.svelte/.exec(file)[1]}`)($)
}

const module = (source) => run('/src/app.svelte.js', source)
function mount(component, props = {}) {
  let exports
  const unmount = $.effect_root(() => void (exports = component(null, props)))
  $.flushSync()
  return { exports, unmount }
}
const lines = (type, name?) => seen.records(type, name).map(({ source }) => source?.line)
const outline = () =>
  seen.names().map((name) => `${seen.node(name).kind} ${name} in ${seen.owner(name)}`)

test('runes get their kinds, names and lines, and so do writes', () => {
  const app = module(`let count = $state(1)
    let rows = $state.raw([1])
    let double = $derived(count * 2)
    class Cart {
      total = $state(0)
    }
    const cart = new Cart()
    const stop = $effect.root(() => {
      $effect(function log() { double; rows; cart.total })
      $effect.pre(() => { count })
    })
    export const app = { stop, go() {
      count++
      rows = rows
      cart.total = 5
      double = 9
    } }`)
  $.flushSync()
  expect(outline()).toEqual([
    'state count in undefined',
    'state rows in undefined',
    'memo double in undefined',
    'state Cart.total in undefined',
    'scope stop in undefined',
    'effect log in stop',
    'effect effect@app.svelte.js:10 in stop',
  ])
  expect(lines('create').filter(Boolean)).toEqual([1, 2, 3, 5, 8, 9, 10])

  app.go()
  expect(seen.flags('log')).toEqual(['dirty', 'queued'])
  $.flushSync()
  expect(lines('write')).toEqual([13, 14, 15, 16])
  expect(seen.records('write', 'rows')).toMatchObject([{ equal: true }])
  expect([seen.value('double'), seen.flags('double')]).toEqual(['9', ['watched']])
  expect(seen.chain('log')).toEqual(['write Cart.total', 'run log'])
  app.stop()
  expect(seen.names()).toEqual(['count', 'rows', 'double', 'Cart.total'])
})

test('a proxy is a group of its tracked keys, which follow an item that moves', () => {
  const app = module(`const todos = $state([{ done: false, note: '' }, { done: false }])
    const last = $derived(todos.at(-1))
    $effect.root(() => { $effect(function count() { for (const todo of todos) todo.done }) })
    export const app = { todos, last: () => last, finish() {
      todos[1].done = true
    } }`)
  $.flushSync()
  expect(outline().filter((line) => line.includes('todos'))).toEqual([
    'list todos in undefined',
    'state todos.length in todos',
    'store todos.0 in todos',
    'state todos.0.done in todos.0',
    'store todos.1 in todos',
    'state todos.1.done in todos.1',
  ])

  app.finish()
  $.flushSync()
  expect(seen.chain('count')).toEqual(['write todos.1.done', 'run count'])
  expect(lines('write')).toEqual([5])
  // Svelte leaves the object behind the proxy as it was.
  app.last()
  expect(seen.value('last')).toContain('done: true')

  const moved = seen.node('todos.1.done')
  app.todos.shift()
  $.flushSync()
  expect(seen.names().filter((name) => name.startsWith('todos.'))).toEqual([
    'todos.length',
    'todos.0',
    'todos.0.done',
  ])
  expect([seen.node('todos.0.done').id, seen.owner('todos.0.done')]).toEqual([moved.id, 'todos.0'])
})

test('previews run no getter and add no dependency, and an object may hold itself', () => {
  const app = module(`let calls = 0
    let user = $state({ name: 'a', get id() { return ++calls } })
    const same = $derived(user)
    $effect.root(() => { $effect(function show() { same }) })
    export const app = { calls: () => calls, change() {
      user.name = 'b'
      user.self = user
      user.self.self.name
    }, drop() { user = null } }`)
  app.change()
  $.flushSync()
  expect(seen.value('same')).toMatch(/name: "b".*self: \(circular/)
  expect([seen.edges(), app.calls()]).toEqual([['same -> show', 'user -> same'], 0])
  app.drop()
  $.flushSync()
  expect(seen.names().filter((name) => name.startsWith('user'))).toEqual(['user'])
})

test('a SvelteMap and a SvelteSet are collections with a node for each tracked entry', () => {
  const app = module(`import { SvelteMap, SvelteSet } from 'svelte/reactivity'
    const prices = new SvelteMap([['tea', 2], ['jam', 3]])
    const picked = new SvelteSet()
    $effect.root(() => { $effect(function show() { prices.get('tea'); picked.size }) })
    export const app = { prices, raise() {
      prices.set('tea', 4)
      picked.add('jam')
    } }`)
  $.flushSync()
  app.raise()
  $.flushSync()
  expect(seen.edges()).toEqual(['picked.size -> show', 'prices.tea -> show'])
  expect([seen.node('prices').kind, seen.owner('prices.tea')]).toEqual(['collection', 'prices'])
  expect(['prices.tea', 'picked.size'].map(seen.value)).toEqual(['4', '1'])
  expect(seen.value('prices')).toContain('"tea" => 4')
  expect(lines('write')).toEqual([6, 6, 7, 7])
  app.prices.delete('tea')
  $.flushSync()
  expect(seen.names()).not.toContain('prices.tea')
})

test('write-back assigns as the app would, or says why it cannot', () => {
  const app = module(`let user = $state({ tags: ['a'] })
    let rows = $state.raw([])
    const fixed = $state({})
    $effect.root(() => { $effect(function show() { [...user.tags]; rows }) })
    export const app = { fixed, mix: () => (rows = [user]), user: () => user, rows: () => rows, clear: () => (rows = []) }`)
  $.flushSync()
  const edit = (name, text) =>
    events.command({
      type: 'edit',
      node: seen.node(name).id,
      keys: [],
      value: parseData(text).value,
    }).error

  expect(edit('user.tags.0', '"b"')).toBeUndefined()
  $.flushSync()
  expect([...app.user().tags]).toEqual(['b'])
  expect(seen.chain('show')).toEqual(['event inspector:edit', 'write user.tags.0', 'run show'])
  expect(edit('fixed', '{a: 1}')).toBeUndefined()
  expect({ ...app.fixed }).toEqual({ a: 1 })
  edit('user', '{tags: []}')
  edit('rows', '[1]')
  // Only what was deep is made a proxy again.
  expect([app.user(), app.rows()].map(isProxy)).toEqual([true, false])
  app.mix()
  expect(edit('rows', '[]')).toMatch(/copies would not be reactive/)
})

test.each([
  'todos.push({ id: 3 })',
  'todos.pop()',
  'todos.shift()',
  'todos.reverse(); todos[0].id = 7',
  'todos[1].note = "a"; delete todos[0].id',
  'view.rows = view.rows.filter((row) => row > 1)',
])('a restore undoes %s', async (change) => {
  const app = module(`const todos = $state([{ id: 1 }, { id: 2 }])
    let view = $state({ rows: [1, 2] })
    export const app = { change() { ${change} }, reset: () => (view = {}) }
    app.stop = $effect.root(() => { $effect(() => { app.text = JSON.stringify([todos, view]) }) })`)
  const settled = async () => {
    $.flushSync()
    await Promise.resolve()
    return structuredClone({
      ...graph,
      nodes: new Map(seen.nodes().map((node) => [node.id, node])),
    })
  }
  const then = await settled()
  const { text } = app
  app.change()
  const plan = planRestore(then, await settled())
  expect(app.text).not.toBe(text)
  expect(reportRestore(plan, events.command(plan.command)).refused).toEqual([])
  await settled()
  expect(app.text).toBe(text)
  app.stop()
})

test("a component's copy of a store's value is not written to", () => {
  const store = { subscribe: (listener) => (listener(1), () => {}) }
  const source = '<script>let { visits } = $props(); $effect(() => { $visits })</script>'
  const { unmount } = mount(run('/src/Visits.svelte', source), { visits: store })
  const edit = { type: 'edit', node: seen.node('$visits').id, keys: [], value: 2 }
  expect(events.command(edit).error).toContain('the store would not change')
  unmount()
})

test("an object under a secret's name stays in the app, also one that comes later", async () => {
  const app = module(`let credentials = $state(null)
    const user = $state({ token: null })
    const chosen = $derived(credentials?.text.length)
    $effect.root(() => { $effect(function send() { chosen; user.token?.text }) })
    export const app = () => {
      credentials = { text: 'hunter1' }
      user.token = { text: 'hunter2' }
      return () => (credentials.text = user.token.text = 'hunter3')
    }`)
  const change = app()
  $.flushSync()
  change()
  await Promise.resolve()
  expect(seen.edges()).toContain('user.token.text -> send')
  expect(JSON.stringify(seen.records())).not.toContain('hunter')
})

const COUNTER = `<script>
  import { onMount } from 'svelte'
  let { start, step = 1 } = $props()
  let count = $state(0)
  const options = $state({ loud: true })
  $effect(function report() { count; start; step; options.loud })
  onMount(() => {  return () => {} })
  export function add() { step = 2; count += step }
</script>`

test('a component owns its nodes, reads props from their sources, and takes all with it', async () => {
  const parent = module(`let start = $state(1)
    export const app = { get start() { return start }, set start(to) { start = to } }`)
  const mounted = [mount(run('/src/Counter.svelte', COUNTER), parent)]
  mounted[0].exports.add()
  expect(outline()).toEqual([
    'state start in undefined',
    'component Counter in undefined',
    'state count in Counter',
    'store options in Counter',
    'effect report in Counter',
    'effect Counter.onMount in Counter',
    'memo step in Counter',
    'state options.loud in options',
  ])
  expect(seen.edges()).toContain('start -> report')
  expect(seen.node('Counter.onMount').facets.has('once')).toBe(true)

  mounted.pop().unmount()
  expect(seen.names()).toEqual(['start'])
  expect(seen.records('dispose', 'report')[0].cause).toBe(seen.node('Counter').disposedAt)
  await collectGarbage(() => seen.nodes().length === 1)
  expect(seen.nodes().map(({ name }) => name)).toEqual(['start'])
  expect(parent.start).toBe(1)
})

test('an effect that Svelte has let go of still owns its children', async () => {
  const stop = module(`let count = $state(0)
    ;(() => { let dropped = $state(0); dropped++ })()
    export const app = $effect.root(() => {
      $effect.pre(function outer() { $effect.pre(function inner() { count }) })
    })
    count++`)
  $.flushSync()
  expect(seen.names()).toContain('dropped')
  await collectGarbage(() => !seen.names().includes('dropped'))
  expect([seen.names().includes('dropped'), seen.owner('inner')]).toEqual([false, 'outer'])
  stop()
})

test("SvelteKit's generated root is not the app's", () => {
  const file = '/app/.svelte-kit/generated/Counter.svelte'
  expect(new Candidates().isAppCandidate('signal(1)', file)).toBe(false)
  const { unmount } = mount(run(file, COUNTER, { marked: false }))
  expect(seen.names()).toEqual([])
  unmount()
})

test("with no transform, names come from Svelte's labels, and a package's nodes are hidden", () => {
  const counter = run('/src/Counter.svelte', COUNTER, { marked: false })
  // As with hot updates.
  mount(Object.defineProperty(counter, 'name', { value: 'wrapper' }))
  const names = seen.names()
  expect(names).toEqual(expect.arrayContaining(['Counter', 'count', 'report', 'options.loud']))
  mount(run('/node_modules/kit/Counter.svelte', COUNTER, { marked: false }))
  expect(seen.names()).toEqual(names)
})

test('a write after an await goes back to the effect that started it', async () => {
  module(`export const app = 0; let query = $state('a')
    let result = $state()
    $effect.root(() => {
      $effect(function search() { load(query) })
      $effect(function show() { result })
    })
    async function load(text) { result = await Promise.resolve(text) }`)
  await vi.waitFor(() => expect(seen.value('result')).toBe('"a"'))
  expect(seen.records('resume')).toMatchObject([
    { via: 'await', overwrites: true, cause: seen.node('search').lastRun },
  ])
})

test('createSubscriber is a sensor, whose own effects are no nodes', () => {
  const app = module(`import { createSubscriber } from 'svelte/reactivity'
    export const app = {}
    const track = createSubscriber((update) => void (app.update = update))
    $effect.root(() => { $effect(function show() { track() }) })`)
  $.flushSync()
  app.update()
  $.flushSync()
  expect([seen.node('track').kind, seen.chain('show')]).toEqual([
    'sensor',
    ['write track', 'run show'],
  ])
  expect(seen.nodes()).toHaveLength(3)
})

test('an error that a boundary takes is no finding, unlike one that it passes on', async () => {
  const app = module(`let step = $state(0)
    const risky = $derived.by(() => { if (step === 1) throw new Error('taken') })
    export const app = { go: (to) => (step = to),
      later() { $effect.pre(function later() { risky }) },
      atOnce() { $effect.pre(function atOnce() { throw new Error('taken at once') }) },
      loose() { $effect.pre(function loose() { if (step === 2) throw new Error('passed on') }) } }`)
  const taken = []
  const onerror = (error) => void taken.push(error.message.split('\n')[0])
  const stop = $.effect_root(() => {
    $.boundary(null, { onerror }, app.atOnce)
    $.boundary(null, { onerror }, app.later)
    $.boundary(null, {}, app.loose)
  })
  $.flushSync()
  $.flushSync(() => app.go(1))
  await vi.waitFor(() => expect(taken).toEqual(['taken at once', 'taken']))
  expect(() => $.flushSync(() => app.go(2))).toThrow('passed on')
  stop()
  const threw = seen.records('run-end').filter(({ outcome }) => outcome === 'threw')
  expect(threw.map(({ node }) => graph.nodes.get(node).name)).toEqual(
    expect.arrayContaining(['atOnce', 'risky', 'loose']),
  )
  const errors = findAll({ records: () => seen.records() }).filter(
    ({ severity }) => severity === 'error',
  )
  expect(errors).toMatchObject([{ rule: 'unhandled-error', nodes: ['loose'] }])
})

// Svelte cannot leave its async mode, so this is the last test to run any runes.
test('an async derived is a task', async () => {
  $.enable_async_mode_flag()
  const source = `<script>
    const { load } = $props()
    let id = $state(1)
    export function next() { id++ }
    const user = $derived(await load(id))
    $effect(function show() { user })
  </script>`
  const requests = []
  const load = () => new Promise((resolve, reject) => requests.push({ resolve, reject }))
  const { exports, unmount } = mount(
    run('/src/User.svelte', source, { experimental: { async: true } }),
    { load },
  )
  expect(seen.node('user')).toMatchObject({ kind: 'task', task: 'pending', source: { line: 5 } })
  requests[0].resolve('Ada')
  await vi.waitFor(() => expect(seen.node('show').runs).toBe(1))

  exports.next()
  await vi.waitFor(() => expect(requests).toHaveLength(2))
  requests[1].resolve('Grace')
  await vi.waitFor(() => expect(seen.node('show').runs).toBe(2))
  expect([seen.value('user'), seen.edges()]).toEqual(['"Grace"', ['id -> user', 'user -> show']])
  expect(seen.chain('show')).toEqual([
    'write id',
    'run user',
    'pending user',
    'resolved user',
    'write user',
    'run show',
  ])

  exports.next()
  await vi.waitFor(() => expect(requests).toHaveLength(3))
  unmount()
  expect([seen.node('user').task, seen.names()]).toEqual(['aborted', []])
})

test("each of the runtime's own files is hooked, as the Node hook gets them", () => {
  const folder = 'node_modules/svelte/src'
  const hooked = readdirSync(folder, { recursive: true })
    .filter((name) => /^(internal|reactivity).*\.js$/.test(name))
    .flatMap((name) => {
      const file = resolve(folder, name)
      const output = instrument(readFileSync(file, 'utf8'), file, { candidates: new Candidates() })
      return output
        ? [output.toString().includes('.unsupported(') ? `${name} fails` : basename(name, '.js')]
        : []
    })
  expect(hooked.sort().join(' ')).toBe(
    'await batch boundary context create-subscriber deriveds effects events map proxy runtime set sources status tracing',
  )
})

test('a version or build that cannot be hooked says so, and runs as it is', async () => {
  const { file, code } = await SVELTE.source()
  const rewritten = async (text) =>
    (await rewriteScript({ code: text, url: 'http://app/a.js', loadText: async () => undefined }))
      .code
  for (const [other, missing] of [
    [code.replace('function add_reaction(', 'function subscribe_to('), 'the function add_reaction'],
    [`const PUBLIC_VERSION = '6'; window.__svelte.v.add(PUBLIC_VERSION)`, 'find Svelte 5'],
    ['if (component.$$.dirty[0] === -1) schedule()', 'Svelte 3 and 4'],
    ['const s=v=>({f:0,v,reactions:null,equals:e,rv:0,wv:0})', 'a production build renames'],
  ]) {
    const output = instrument(other, file, { candidates: new Candidates() }).toString()
    expect(output).toContain(missing)
    expect(output.match(/__ripplescope[.\w]*/g).sort()).toEqual([
      '__ripplescope.svelte.unsupported',
      '__ripplescope.unsupported',
    ])
    if (other.length < 100) expect(await rewritten(other)).toContain(missing)
  }
})

test('an item that is read before its list has been is one node, as in {#each}', () => {
  const app = module(`const rows = $state([{ n: 1 }])
    export const app = $effect.root(() => {
      $effect(function list() {
        const row = rows[0]
        $effect.pre(function item() { row.n })
      })
    })`)
  $.flushSync()
  expect(outline().filter((line) => line.includes('rows'))).toEqual([
    'list rows in undefined',
    'store rows.0 in rows',
    'state rows.0.n in rows.0',
  ])
  app()
})
