import { cpSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/commands.js'
import { why } from '../../trace/explain/why.ts'
import { findAll } from '../../trace/findings/find-all.ts'
import { open } from '../trace/sample-stream.ts'
import { expect } from './fixtures.ts'
import { inspector, test } from './shop-fixture.ts'
import { search, tree } from './viewer-fixture.ts'

async function shopAndInspect(shop, viewer) {
  const { fact, select, expectNeighbours } = inspector(viewer)
  await shop.open()

  await select('total')
  await expect(fact('Value')).toHaveText('0')
  await expect(fact('Position')).toContainText('cart.ts')
  await shop.click('Add Teapot')
  await expect(shop.page.getByRole('status')).toHaveText('€40')
  await expect(fact('Value')).toHaveText('40')
  await expectNeighbours('Readers', ['{total}'])

  await select('discount')
  await expectNeighbours('Sources', ['member'])
  await shop.page.getByLabel('I am a member').check()
  await expectNeighbours('Sources', ['member', 'memberRate', 'subtotal'])
  await expect(fact('Value')).toHaveText('4')

  await select('tax')
  await expect(fact('Value')).toHaveText('not evaluated')
  await expect(fact('Flags')).toContainText('unset')
  await shop.page.getByLabel('Show tax').check()
  await expect(fact('Value')).toHaveText('6')
  await expect(fact('Flags')).toContainText(/clean.*watched/s)
  await expectNeighbours('Readers', ['Tax'])
  await shop.page.getByLabel('Show tax').uncheck()
  await expectNeighbours('Readers', [])
  await shop.click('Check out')
  await expect(fact('Flags')).toContainText('check')
  await expect(fact('Value')).toHaveText('6')

  await select('discount')
  await expectNeighbours('Sources', ['member'])
}

test('clicks in the shop change values, flags and edges in the browser', async ({
  home,
  shop,
  page,
  viewerUrl,
}) => {
  await page.goto(viewerUrl)
  await shopAndInspect(shop, page)

  // The example is healthy, and a chain leaves out the helpers behind a binding.
  await shop.page.goto('about:blank')
  await expect(page.getByRole('navigation', { name: 'Targets' })).toContainText('ended')
  const file = readdirSync(join(home, 'recordings')).find((name) => name.endsWith('.rscope'))
  const recording = open(readFileSync(join(home, 'recordings', file)))
  expect(findAll(recording)).toEqual([])
  const { id } = [...recording.graphAt().nodes.values()].find(({ name }) => name === '{shipping}')
  const { chain } = why(recording, id, recording.lastSeq)
  expect(chain.map(({ name }) => name)).toEqual([
    'click',
    'cart',
    'subtotal',
    'shipping',
    '{shipping}',
  ])
  const tax = [...recording.graphAt().nodes.values()].find(({ name }) => name === 'Tax')
  const first = [...recording.records()].find(({ type, node }) => type === 'run' && node === tax.id)
  expect(why(recording, tax.id, first.seq).chain.at(-1).text).toBe(
    'Tax ran for the first time, created by Basket',
  )
})

test('clicks in the shop change values, flags and edges in Electron', async ({
  shop,
  launchDesktop,
}) => {
  await shopAndInspect(shop, (await launchDesktop()).window)
})

test('components and bindings have their own names, and helpers stay hidden', async ({
  shop,
  page,
  viewerUrl,
}) => {
  const { fact, select, node, expectNeighbours } = inspector(page)
  await page.goto(viewerUrl)
  await shop.open()
  await select('Lines')
  await expect(fact('Kind')).toHaveText('component')
  await expect(fact('Created by')).toContainText('Basket')
  await expect(fact('Runs')).toHaveText('1')
  await shop.click('Add Sencha')
  await expect(fact('Runs')).toHaveText('2')
  await select('showTax')
  await expect(fact('Created by')).toContainText('Tax')
  await select('isEmpty')
  await expectNeighbours('Readers', ['disabled={isEmpty}', 'showCountInTitle'])

  await search(page).fill('Reactive')
  await expect(tree(page).getByRole('treeitem')).toHaveCount(0)
  await page.getByLabel('Internals').check()
  await expect(node('ReactiveDom').first()).toBeVisible()
})

test('hooks get their names and positions, though Preact wraps their callbacks', async ({
  shop,
  page,
  viewerUrl,
}) => {
  shop.write(
    'hooks.html',
    '<link rel="icon" href="data:,"><script type="module" src="./hooks.tsx"></script>',
  )
  shop.write(
    'hooks.tsx',
    `import { useComputed, useSignal, useSignalEffect } from '@preact/signals'
import { render } from 'preact'
function App() {
  const n = useSignal(1)
  const double = useComputed(() => n.value * 2)
  useSignalEffect(function remember() { void double.value })
  return null
}
render(<App />, document.body)`,
  )
  const { fact, select, expectNeighbours } = inspector(page)
  await page.goto(viewerUrl)
  await shop.open('hooks.html')
  await select('remember')
  await expect(fact('Position')).toContainText('hooks.tsx:6:3')
  await expectNeighbours('Sources', ['double'])
  await select('App')
  await expect(fact('Position')).toContainText('hooks.tsx:9:8')
})

test("an unmounted component's signals leave, and a binding follows its signal", async ({
  shop,
  page,
  viewerUrl,
}) => {
  shop.write(
    'modal.html',
    '<link rel="icon" href="data:,"><script type="module" src="./modal.tsx"></script>',
  )
  shop.write(
    'modal.tsx',
    `import { signal, useComputed, useSignal } from '@preact/signals'
import { render } from 'preact'
const open = signal(true), yes = signal('y'), no = signal('n')
function Modal() {
  const draft = useSignal('text')
  const length = useComputed(() => draft.value.length)
  self.kept = length
  return <p>{length}</p>
}
function App() {
  const label = open.value ? yes : no
  return <button title={label} onClick={() => (open.value = false)}><b>{label}</b>{open.value && <Modal />}</button>
}
render(<App />, document.body)`,
  )
  const names = () =>
    tree(page)
      .getByRole('treeitem')
      .evaluateAll((options) => options.map((option) => option.getAttribute('aria-label')).sort())
  await page.goto(viewerUrl)
  await shop.open('modal.html')
  await expect
    .poll(names)
    .toEqual([
      'App',
      'Modal',
      'draft',
      'length',
      'no',
      'open',
      'title={yes}',
      'yes',
      '{length}',
      '{yes}',
    ])
  await shop.page.getByRole('button').click()
  await expect.poll(names).toEqual(['App', 'no', 'open', 'title={no}', 'yes', '{no}'])
})

test('the core is seen in a worker that imports it before any of its own code', async ({
  shop,
  page,
  viewerUrl,
}) => {
  cpSync(join(root, 'dist/core/core.bundle.js'), shop.path('core.js'))
  shop.write('worker.js', `import './core.js'\nimport './state.js'`)
  shop.write(
    'state.js',
    `import { createState } from './core.js'\nconst ours = createState(7)\nself.kept = ours`,
  )
  shop.write('main.tsx', `new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })`)
  const { fact, select } = inspector(page)
  await page.goto(viewerUrl)
  await shop.open()
  await page.getByRole('button', { name: /worker\.js/ }).click()
  await select('ours')
  await expect(fact('Library')).toHaveText('ripplescope/core')
})

test('a script inside the page has its position in the page', async ({ shop, page, viewerUrl }) => {
  const script = `import { signal } from '@preact/signals'\nconst inline = signal(1)\nself.kept = inline`
  shop.write(
    'inline.html',
    `<link rel="icon" href="data:,">\n<script type="module">\n${script}\n</script>`,
  )
  const { fact, select } = inspector(page)
  await page.goto(viewerUrl)
  await shop.open('inline.html')
  await select('inline')
  await expect(fact('Position')).toContainText('inline.html:4:16')
})

test('a hot update and a reload leave no duplicates', async ({ shop, page, viewerUrl }) => {
  const counter = (start) => `import { computed, effect, signal } from '@preact/signals'
    const clicks = signal(${start})
    const double = computed(() => clicks.value * 2)
    const stop = effect(() => void (document.body.dataset.double = String(double.value)))
    import.meta.hot.dispose(stop)
    import.meta.hot.accept()`
  shop.write('counter.js', counter(1))
  shop.write('main.tsx', `import './counter.js'\n${shop.read('main.tsx')}`)
  const { fact, node } = inspector(page)
  const targets = page.getByRole('navigation', { name: 'Targets' })
  await page.goto(viewerUrl)
  await shop.open()
  await search(page).fill('clicks')
  await expect(node('clicks')).toContainText('1')

  shop.write('counter.js', counter(5))
  await expect(shop.page.locator('body')).toHaveAttribute('data-double', '10')
  await expect(node('clicks')).toHaveText([/5/])
  await expect(targets).not.toContainText('earlier')

  await node('clicks').click()
  await shop.page.reload()
  await expect(targets).toContainText('1 earlier run')
  await expect(node('clicks')).toHaveText([/5/])
  await expect(fact('Value')).toHaveText('5')
})

test('a page that opens before the hub is seen from its start, with its worker', async ({
  shop,
  page,
  serve,
}) => {
  shop.write(
    'worker.js',
    `import { createState } from '@zeix/cause-effect'\nconst inWorker = createState('hello')\nself.kept = inWorker`,
  )
  shop.write(
    'main.tsx',
    `${shop.read('main.tsx')}\nnew Worker(new URL('./worker.js', import.meta.url), { type: 'module' })`,
  )
  await shop.open()
  await shop.click('Add Oolong')
  await page.goto((await serve()).url)
  const { fact, select } = inspector(page)
  const targets = page.getByRole('navigation', { name: 'Targets' })
  await targets.getByRole('button', { name: /Tea shop/ }).click()
  await select('subtotal')
  await expect(fact('Value')).toHaveText('12')
  await targets.getByRole('button', { name: /worker\.js/ }).click()
  await select('inWorker')
  await expect(fact('Value')).toHaveText('"hello"')
})
