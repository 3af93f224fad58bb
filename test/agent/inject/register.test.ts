// Real programs, in a folder that has the libraries and no Ripplescope.
import { spawnSync } from 'node:child_process'
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { transformWithOxc } from 'vite'
import { describe, expect, test } from 'vitest'
import { findHub } from '../../../agent/inject/home.ts'
import { project } from '../../main/cli-process.ts'
import { connectViewer, testHub } from '../../main/hub-clients.ts'
import { until } from '../../main/until.ts'

function app(files) {
  const folder = project()
  for (const name of ['@preact/signals-core', '@zeix/cause-effect']) {
    cpSync(resolve('node_modules', name), folder.path(`node_modules/${name}`), { recursive: true })
  }
  for (const [name, code] of Object.entries(files)) writeFileSync(folder.path(name), code)
  const record = (...args) => folder.cli('record', '-o', 'a.rscope', '--', 'node', ...args)
  const graph = async (...args) =>
    JSON.parse((await folder.cli('graph', 'a.rscope', '--json', ...args)).stdout)
  const bare = (...args) =>
    spawnSync(process.execPath, args, { cwd: folder.path('.'), encoding: 'utf8' })
  return { ...folder, record, graph, bare }
}

const LIBRARIES = [
  {
    library: '@preact/signals-core',
    names: ['signal', 'computed', 'effect'],
    get: (x) => `${x}.value`,
    set: (x, v) => `${x}.value = ${v}`,
  },
  {
    library: '@zeix/cause-effect',
    names: ['createState', 'createMemo', 'createEffect'],
    get: (x) => `${x}.get()`,
    set: (x, v) => `${x}.set(${v})`,
  },
]

describe.each(LIBRARIES)('$library', ({ library, names, get, set }) => {
  const [state, memo, effect] = names
  const esm = `import { ${names} } from '${library}'`
  const cjs = `const { ${names} } = require('${library}')`

  test.each([
    ['app.mjs', esm],
    ['app.cjs', cjs],
  ])('%s gives its names, kinds, values, runs and edges', async (file, imports) => {
    const { record, graph, path } = app({
      [file]: `${imports}
const price = ${state}(10)
const order = { label: ${state}('tea') }
const total = ${memo}(() => ${get('price')} * 2)
const unread = ${memo}(() => 0)
${effect}(function render() { console.log(${get('order.label')}, ${get('total')}) })
${effect}(() => { ${get('price')} })
${set('price', 21)}`,
    })
    expect(await record(file)).toMatchObject({ code: 0, stdout: 'tea 20\ntea 42\n' })
    const { nodes, edges } = await graph()
    expect(nodes.map(({ name, kind, value, runs }) => [name, kind, value, runs])).toEqual([
      ['price', 'state', '21', 0],
      ['label', 'state', '"tea"', 0],
      ['total', 'memo', '42', 2],
      ['unread', 'memo', undefined, 0],
      ['render', 'effect', undefined, 2],
      [`effect@${file}:7`, 'effect', undefined, 2],
    ])
    expect(nodes[2]).toMatchObject({ library, source: { file: path(file), line: 4, column: 15 } })
    const name = (id) => nodes.find((node) => node.id === id).name
    expect(edges.map(({ from, to }) => `${name(from)} ${name(to)}`)).toEqual([
      'price total',
      'label render',
      'total render',
      `price effect@${file}:7`,
    ])
  })

  test.each([
    ['process.exit()', 'process.exit(3)', 3, 100],
    ['clearing the exit listeners', `process.removeAllListeners('exit')`, 0, 100],
    ['an uncaught error', 'throw new Error("end")', 1, 100],
    ['an exit handler that writes', `process.on('exit', () => { ${set('n', -1)} })`, 0, 101],
  ])('100 synchronous writes are all there after %s', async (_title, ending, code, writes) => {
    const { record, log } = app({
      'app.mjs': `${esm}\nconst n = ${state}(0)\nfor (let i = 1; i <= 100; i++) ${set('n', 'i')}\n${ending}`,
    })
    expect((await record('app.mjs')).code).toBe(code)
    const records = await log('a.rscope', '--type', 'write')
    expect(records).toHaveLength(writes)
    expect(records[99]).toMatchObject({ name: 'n', value: '100' })
  })

  test.each([
    ['app.mjs', esm],
    ['app.cjs', cjs],
  ])('stack traces from %s are as they are without the agent', async (file, imports) => {
    const { record, bare } = app({
      [file]: `${imports}
const n = ${state}(0); ${effect}(function render() { if (${get('n')}) throw new Error('broken') }); ${set('n', 1)}`,
    })
    const positions = ({ stderr }) =>
      stderr
        .split('\n')
        .filter((line) => /^\s+at /.test(line))
        .flatMap((line) => line.match(/app\.[cm]js:\d+:\d+/) ?? [])
    const observed = await record(file)
    expect(positions(observed)).toHaveLength(2)
    expect(positions(observed)).toEqual(positions(bare(file)))
    expect(observed.stderr).not.toContain('__ripplescope')
    expect(observed.stderr).not.toContain('throw error')
    expect(observed.stderr.length).toBeLessThan(3000)
  })
})

test.each([
  ['is not recorded on the way out', '', 1],
  ['is recorded while the program runs on', 'setTimeout(() => setTimeout(() => {}, 50), 50)', 0],
])('garbage collection %s', async (_title, rest, nodes) => {
  const { record, graph } = app({
    'app.cjs': `require('@preact/signals-core').signal(1)\nsetTimeout(() => { gc(); ${rest} })`,
  })
  await record('--expose-gc', 'app.cjs')
  expect((await graph()).nodes).toHaveLength(nodes)
})

test('a worker that is terminated has written what it did in its earlier turns', async () => {
  const { record, log } = app({
    'app.mjs': `import { Worker } from 'node:worker_threads'
      new Worker('./worker.mjs').on('message', () => process.exit())`,
    'worker.mjs': `import { parentPort } from 'node:worker_threads'
      import { signal } from '@preact/signals-core'
      const n = signal(0)
      for (let i = 1; i <= 100; i++) n.value = i
      await null
      parentPort.postMessage('done')
      for (;;);`,
  })
  await record('app.mjs')
  expect(await log('a.rscope', '--type', 'write')).toHaveLength(100)
})

test('a stack overflow inside the agent is reported, and the app goes on', async () => {
  const { record } = app({
    'app.mjs': `import { signal } from '@preact/signals-core'
      const n = signal(0)
      const walk = () => (n.value++, walk())
      try { walk() } catch { console.log('caught') }`,
  })
  const { stdout, stderr, code } = await record('--no-opt', '--no-sparkplug', 'app.mjs')
  expect([stdout, code]).toEqual(['caught\n', 0])
  expect(stderr).toMatch(/switched off.*RangeError/)
})

test('a busy loop far past the memory cap loses nothing', async () => {
  const { record, graph } = app({
    'app.mjs': `import { signal, effect } from '@preact/signals-core'
      const text = signal('')
      effect(function show() { text.value })
      for (let i = 1; i <= 250_000; i++) text.value = String(i).padEnd(190, '.')`,
  })
  const { stderr } = await record('app.mjs')
  expect(stderr).not.toMatch(/lost|gap/)
  expect((await graph()).nodes[1].runs).toBe(250_001)
})

test('a replay shows an array as it was, though the app changed it later', async () => {
  const { record, graph, log } = app({
    'app.mjs': `import { signal } from '@preact/signals-core'
      const items = ['a']
      const list = signal([])
      list.value = items
      items.push('b')
      list.value = [...items, 'c']`,
  })
  await record('app.mjs')
  const [first] = await log('a.rscope', '--type', 'write')
  expect((await graph('--at', String(first.seq))).nodes[0].value).toBe('["a"]')
  expect((await graph()).nodes[0].value).toBe('["a", "b", "c"]')
})

test("positions and stack traces of compiled code go through the file's own source map", async () => {
  const source = `import { signal } from '@preact/signals-core'\ninterface A {\n  a: 1\n}\n\nconst count = signal<number>(0); throw new Error('here')`
  const { code, map } = await transformWithOxc(source, 'app.ts', { sourcemap: true })
  const { record, graph, path } = app({
    'app.mjs': `${code}\n//# sourceMappingURL=app.map`,
    'app.map': JSON.stringify(map),
  })
  expect((await record('app.mjs')).stderr).toContain('app.ts:6:40')
  expect((await graph()).nodes[0].source).toEqual({ file: path('app.ts'), line: 6, column: 15 })
})

test('what a required ES module imports is observed, and the app reads its files as they are', async () => {
  const { record, graph, bare, temp } = app({
    'app.cjs': `const { openSync } = require('fs')
      require('./view.mjs')
      console.log(openSync === require('fs').openSync)`,
    'view.mjs': `import { readFileSync } from 'node:fs'
      import { effect } from '@preact/signals-core'
      import { count } from './store.js'
      import { value } from './legacy.js'
      effect(function show() { console.log(count.value, value) })
      count.value++
      console.log(String(readFileSync(new URL('store.js', import.meta.url))))`,
    // A cycle, and a module that only its syntax tells from CommonJS.
    'store.js': `import './view.mjs'
      import { signal } from '@preact/signals-core'
      export const count = signal(1)`,
    'legacy.js': `exports.value = 'kept'`,
  })
  const { stdout } = bare('app.cjs')
  expect(stdout).toMatch(/^1 kept\n2 kept\n[^]*true\n$/)
  expect(await record('app.cjs')).toMatchObject({ code: 0, stdout })
  expect((await graph()).nodes).toMatchObject([
    { name: 'count', value: '2' },
    { name: 'show', runs: 2 },
  ])
  expect(readdirSync(temp)).toEqual([])
})

test('an unsupported version is named, and the app runs as before', async () => {
  const { record, cli, path } = app({
    'app.mjs': `import { signal } from '@preact/signals-core'\nconsole.log(signal(1).value)`,
  })
  const library = path('node_modules/@preact/signals-core/dist/signals-core.mjs')
  writeFileSync(library, readFileSync(library, 'utf8').replaceAll('this.g', 'this.G'))
  expect(await record('app.mjs')).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringContaining('Unsupported version'),
  })
  expect((await cli('graph', 'a.rscope')).stderr).toContain('Unsupported version')
})

test('the search example prints the same with the agent, and its task goes through every state', async () => {
  const { record, bare, log } = app({ 'main.mjs': readFileSync('examples/search/main.mjs') })
  expect((await record('main.mjs')).stdout).toBe(bare('main.mjs').stdout)
  const states = (await log('a.rscope', '--type', 'task')).map(({ state }) => state)
  expect(new Set(states)).toEqual(new Set(['pending', 'aborted', 'resolved', 'rejected']))
})

test("the adapter in the manual works, with its factory's names", async () => {
  const manual = readFileSync('docs/libraries.md', 'utf8')
  const adapter = /```js\n(\/\/ atom\.mjs[^]*?)```/.exec(manual)[1]
  const { start, graph, path, cli } = app({
    'atom.mjs': adapter,
    'app.mjs': `import { atom } from './atom.mjs'
      const count = atom(1)
      count.watch(function show() {})
      count.set(2)`,
  })
  symlinkSync(resolve('.'), path('node_modules/ripplescope'), 'junction')
  await start(['record', '-o', 'a.rscope', '--', 'node', 'app.mjs'], {
    RIPPLESCOPE_FACTORIES: 'atom',
  }).done
  expect((await graph()).nodes).toMatchObject([
    { name: 'count', kind: 'state', library: 'atoms', value: '2' },
    { name: 'show', kind: 'effect', runs: 1 },
  ])
  const { chain } = JSON.parse((await cli('why', 'a.rscope', 'show', '--json')).stdout)
  expect(chain.map(({ type, name }) => `${type} ${name}`)).toEqual(['write count', 'run show'])
})

describe('with a hub', () => {
  const counter = `import { signal } from '@preact/signals-core'\nconst n = signal(0)\n`

  test('--import ripplescope/register delivers everything before process.exit() ends the program', async () => {
    const { home, path, cli, start } = app({
      'app.mjs': `${counter}for (let i = 1; i <= 100; i++) n.value = i\nprocess.exit()`,
    })
    symlinkSync(resolve('.'), path('node_modules/ripplescope'), 'junction')
    await start(['serve', '--port', '0']).firstLine()
    const env = { ...process.env, RIPPLESCOPE_HOME: home }
    const run = spawnSync(process.execPath, ['--import', 'ripplescope/register', 'app.mjs'], {
      cwd: path('.'),
      env,
      encoding: 'utf8',
    })
    expect(run).toMatchObject({ status: 0, stderr: '' })
    const viewer = await connectViewer(findHub(home))
    const { file } = await viewer.run('app.mjs', 'ended')
    expect((await cli('log', file, '--type', 'write')).stdout.trim().split('\n')).toHaveLength(100)
  })

  test('a new hub gets a gap and a snapshot, then the stream goes on', async () => {
    const { home, start, log } = app({
      'app.mjs': `${counter}process.stdin.on('data', () => console.log(++n.value))`,
    })
    const first = await testHub({ home })
    const program = start(['run', '--', 'node', 'app.mjs'])
    await (await connectViewer(first)).run()
    await first.close()
    program.child.stdin.write('\n')
    await until(() => program.output.stdout)

    const viewer = await connectViewer(await testHub({ home }))
    await viewer.run()
    program.child.stdin.end('\n')
    const records = await log((await viewer.run('app.mjs', 'ended')).file)
    expect(records.slice(0, 2)).toMatchObject([
      { type: 'gap', reason: 'disconnected' },
      { type: 'snapshot' },
    ])
    expect(records.at(-2)).toMatchObject({ type: 'write', name: 'n', value: '2' })
  })
})
