import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Page } from '@playwright/test'
import { Recording } from '../../trace/file/recording.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { button } from './app-fixture.ts'
import { expectAccessibleInBothThemes } from './axe.ts'
import { expect } from './fixtures.ts'
import { outside } from './outside-server.ts'
import { canvas, clickMenu, details, fact, option, test as base } from './viewer-fixture.ts'

const test = base.extend({ outside })
test.use({ contextOptions: { reducedMotion: 'reduce' } })

const CART = `import { createEffect, createMemo, createState } from 'ripplescope/core'
const price = createState(3)
const gift = createState(false)
const label = createState('cart')
const tags = createState(['a'])
const total = createMemo(() => price.get() * 2 + (gift.get() ? 1 : 0))
createEffect(function render() {
  document.body.textContent = \`\${label.get()} \${tags.get()} \${total.get()}\`
  console.log('<b>total</b>', total.get())
})
`

const code = (page: Page) => page.getByRole('textbox', { name: 'Code' })
const menu = (page: Page) => page.getByRole('combobox', { name: 'Examples and drafts' })
const box = (page: Page, name) => page.getByRole('region', { name, exact: true })
const output = (page: Page) => page.getByRole('log', { name: 'Output' })
const problem = (page: Page) => page.getByRole('status', { name: 'Problem' })
const tab = (page: Page, name) => page.getByRole('tab', { name })
const heading = (page: Page) => details(page).getByRole('heading', { level: 2 })
const step = (page: Page) => box(page, 'Steps').locator('[aria-current=step]')
const number = (page: Page, name) => page.getByRole('spinbutton', { name })
const preview = (page: Page) =>
  box(page, 'Preview').locator('iframe:visible').contentFrame().locator('body')
const stored = (home) => () => readFileSync(join(home, 'settings.json'), 'utf8')

async function replaceCode(page: Page, text: string) {
  await code(page).press('ControlOrMeta+a')
  await page.keyboard.insertText(text)
}

async function changeStepAndAsk(page: Page) {
  await page.getByRole('checkbox', { name: 'gift' }).waitFor()
  await number(page, 'price').fill('5')
  await expect(output(page)).toContainText('<b>total</b> 10')
  await expect(box(page, 'Steps')).toContainText('price was set to 5.')
  await expect(box(page, 'Steps')).toContainText('total is marked dirty because price changed.')
  await button(page, 'Previous step').click()
  await expect(step(page)).toHaveText('render finished its run.')
  await button(page, 'Previous step').click()
  await expect(step(page)).toHaveText('render runs because total changed.')
  await expect(page.locator('.cm-step')).toContainText('function render')
  await code(page).getByText('document').click()
  await expect(heading(page)).toHaveText('render')
  await expect(fact(page, 'Why').getByRole('listitem')).toContainText([
    /price.*5/,
    /total/,
    /render/,
  ])
}

test('a newcomer writes code, changes it, steps back, asks why, and keeps their drafts', async ({
  page,
  serve,
  home,
  startApp,
}) => {
  const first = await serve()
  const scripts = []
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response))
  const hasEditor = async () =>
    (await Promise.all(scripts.map((script) => script.text().catch(String))))
      .join()
      .includes('cm-content')
  await page.goto(first.url)

  await test.step('it opens from the first screen, and only then loads', async () => {
    await button(page, 'Open the playground').waitFor()
    expect(await hasEditor()).toBe(false)
    await button(page, 'Open the playground').click()
    await expect(output(page)).toContainText('total is 24')
    expect(await hasEditor()).toBe(true)
    await expect(canvas(page)).toHaveCount(1)
    await expect(canvas(page)).toHaveAttribute('aria-busy', 'false')
  })

  await test.step('typing runs the code, and controls write to it', async () => {
    await replaceCode(page, CART)
    await expect(preview(page)).toHaveText('cart a 6')
    await changeStepAndAsk(page)
    await expectAccessibleInBothThemes(page)
    await page.getByRole('checkbox', { name: 'gift' }).check()
    await page.getByRole('textbox', { name: 'label' }).fill('bag')
    const tags = page.getByRole('textbox', { name: 'tags' })
    await tags.fill('["x", ')
    await tags.press('Enter')
    await expect(box(page, 'Controls').getByRole('alert')).toBeVisible()
    await tags.fill('["x", "y"]')
    await tags.press('Enter')
    await expect(preview(page)).toHaveText('bag x,y 11')
  })

  await test.step('a node and its line lead to each other, and the program outlives the tab', async () => {
    await button(box(page, 'Controls'), 'gift').click()
    await expect(page.locator('.cm-selected-node')).toContainText('const gift')
    await tab(page, 'Tasks').click()
    await number(page, 'price').fill('7')
    await expect(preview(page)).toHaveText('bag x,y 15')
    await button(details(page), 'Open in editor').click()
    await expect(code(page)).toBeFocused()
    await expect(page.locator('.cm-activeLineGutter')).toHaveText('3')
  })

  await test.step('slow motion plays a change', async () => {
    await page.getByRole('checkbox', { name: 'Slow motion' }).check()
    const shown = await box(page, 'Steps').evaluateHandle((steps) => {
      const shown = []
      const note = () => shown.push(steps.querySelector('[aria-current]')?.textContent.trim())
      new MutationObserver(note).observe(steps, {
        subtree: true,
        attributeFilter: ['aria-current'],
      })
      return shown
    })
    await number(page, 'price').fill('8')
    await number(page, 'price').press('Enter')
    await expect
      .poll(() => shown.jsonValue())
      .toContain('total is marked dirty because price changed.')
    await expect(box(page, 'Steps').getByRole('listitem').first()).toHaveText('price was set to 8.')
    await page.getByRole('checkbox', { name: 'Slow motion' }).uncheck()
  })

  await test.step('there are 50 controls, and 500 lines of output', async () => {
    await replaceCode(
      page,
      `import { createState } from 'ripplescope/core'
      for (let i = 1; i <= 51; i++) createState(i)
      for (let i = 1; i <= 501; i++) console.log('line', i)`,
    )
    await expect(box(page, 'Controls')).toContainText('1 more: select one')
    await expect(box(page, 'Controls').getByRole('spinbutton')).toHaveCount(50)
    await expect(output(page)).toHaveText(/^1 earlier line not kept\.\s*line 2\D[^]*line 501\D/)
    await replaceCode(page, CART)
    await expect(preview(page)).toHaveText('cart a 6')
  })

  await test.step('completion adds the import, and errors point at their line', async () => {
    await code(page).press('ControlOrMeta+End')
    await page.keyboard.type('untr')
    await page.getByRole('option', { name: /^untrack/ }).click()
    await expect(code(page)).toContainText('import { untrack, createEffect,')
    // These are shortcuts outside a field.
    await page.keyboard.type(' 1 2')
    await expect(problem(page)).toContainText('Line 11')
    await expect(tab(page, 'Playground')).toHaveAttribute('aria-selected', 'true')
    await page.getByRole('checkbox', { name: 'As I type' }).uncheck()
    await replaceCode(page, `${CART}\nnull.mine\n`)
    await code(page).press('ControlOrMeta+Enter')
    await expect(problem(page)).toContainText(/Line 12.*mine/)
    await expect(page.locator('.cm-problem')).toHaveText('null.mine')
    await button(page, 'Stop').click()
    await expect(number(page, 'price')).toBeDisabled()
  })

  await test.step('an example, a file and a deletion lose no draft', async () => {
    const draft = await menu(page).inputValue()
    await menu(page).selectOption('batch')
    await expect(output(page)).toContainText('area 20')

    const text = 'console.log("größe ✓")\n'
    const choose = async (name, content) => {
      writeFileSync(join(home, name), content)
      const chooser = page.waitForEvent('filechooser')
      await button(page, 'Open a code file').click()
      await (await chooser).setFiles(join(home, name))
    }
    await choose('picture.ts', Buffer.from([0xff, 0xfe, 0]))
    await expect(box(page, 'Editor').getByRole('alert')).toContainText('not UTF-8')
    await choose('long.ts', '// long\n'.repeat(9000))
    await expect(box(page, 'Editor').getByRole('alert')).toContainText('will not survive a restart')
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([text], 'mine.ts'))
      return transfer
    }, text)
    await code(page).dispatchEvent('drop', { dataTransfer })
    await expect(output(page)).toContainText('größe ✓')
    const download = page.waitForEvent('download')
    await code(page).press('ControlOrMeta+s')
    expect((await download).suggestedFilename()).toBe('mine.ts')
    expect(readFileSync(await (await download).path(), 'utf8')).toBe(text)

    await button(page, 'Delete this draft').click()
    await expect(menu(page)).not.toContainText('mine.ts')
    await button(page, 'Undo').click()
    await expect(code(page)).toContainText('größe')
    await menu(page).selectOption(draft)
    await expect(code(page)).toContainText('null.mine')
    await code(page).press('ControlOrMeta+End')
    await page.keyboard.insertText('const last = (')
    await expect.poll(stored(home)).toContain('const last = (')
  })

  await test.step('drafts are there on another port, beside an app', async () => {
    await page.goto('about:blank')
    const { port } = new URL(first.url)
    await first.stop()
    let second = await serve()
    if (new URL(second.url).port === port) second = await second.stop().then(() => serve())
    await page.goto(second.url)
    startApp(21)
    await option(page, 'double').click()
    await tab(page, 'Playground').click()
    await expect(code(page)).toContainText('const last = (')
    await expect(page.getByRole('tabpanel')).toContainText('No nodes yet')
    await button(page, 'Run').click()
    await expect(problem(page)).toContainText('Line 13')

    await button(page, 'Back to viewer-app.mjs').click()
    await option(page, 'double').click()
    await button(page, 'Open the node in playground').click()
    await expect(number(page, 'count')).toHaveValue('21')
    await expect(code(page)).toContainText(
      'const double = createMemo(() => placeholder(count.get()))',
    )

    await button(page, 'Back to viewer-app.mjs').click()
    await option(page, 'unread').click()
    await page.getByLabel('Focus', { exact: true }).selectOption('upstream')
    await expect(canvas(page)).toHaveAttribute('aria-busy', 'false')
    await button(page, 'Open the focus in playground').click()
    await expect(code(page)).toContainText('const unread')
    await expect(code(page)).not.toContainText('const double')

    await button(page, 'Back to viewer-app.mjs').click()
    await page.getByLabel('Focus', { exact: true }).selectOption({ label: 'Off' })
    await page.getByLabel('Group by').selectOption('file')
    await expect(page.getByText('1 group by')).toBeVisible()
    await expect(canvas(page)).toHaveAttribute('aria-busy', 'false')
    await canvas(page).click()
    await button(page, 'Open the group in playground').click()
    await expect(code(page)).toContainText(/const deep.*const double/)
    await expect(menu(page).locator('[label="Your drafts"] option')).toHaveText([
      /^Skeleton of viewer-app/,
      'Skeleton of unread',
      'Skeleton of double',
      'mine.ts',
      'State, memo and effect (edited)',
    ])
  })
})

test('in the desktop app', async ({ launchDesktop, home, outside }) => {
  const { app, window } = await launchDesktop()
  await button(window, 'Open the playground').waitFor()
  await clickMenu(app, 'Playground')
  await replaceCode(window, CART)
  await expect(output(window)).toContainText('<b>total</b> 6')
  await changeStepAndAsk(window)
  await expect.poll(stored(home)).toContain('const gift')

  /** The native dialog cannot be driven, so it is answered here. */
  async function save(label) {
    const file = join(home, label)
    const saving = await app.evaluateHandle(({ session }, file) => {
      const done = new Promise((resolve) => {
        session.defaultSession.once('will-download', (_event, item) => {
          item.setSavePath(file)
          item.once('done', (_event, state) => resolve(state))
        })
      })
      return { done }
    }, file)
    await button(window, label).click()
    expect(await saving.evaluate(({ done }) => done)).toBe('completed')
    return readFileSync(file)
  }
  expect(String(await save('Save the code as a file'))).toBe(CART)
  const bytes = await save('Save a copy')
  const source = { size: bytes.length, read: (at, length) => bytes.subarray(at, at + length) }
  const { nodes } = visibleGraph(new Recording(source).graphAt())
  expect(nodes.find(({ name }) => name === 'total')).toMatchObject({ value: 10 })

  await test.step('the bridge and the network are kept from a program', async () => {
    expect(await window.evaluate(() => typeof ripplescopeDesktop)).toBe('object')
    await replaceCode(
      window,
      `const refused = (error) => error.name
console.log(typeof ripplescopeDesktop, typeof require, typeof process,
  await (async () => parent.ripplescopeDesktop)().catch(refused),
  await fetch('${outside.url}/fetch', { mode: 'no-cors' }).catch(refused))
while (true) {}`,
    )
    await expect(problem(window)).toContainText('without a pause')
    await expect(output(window)).toContainText(
      'undefined undefined undefined SecurityError TypeError',
    )
    await replaceCode(window, `location.href = '${outside.url}/navigation'`)
    await expect(problem(window)).toContainText('left its page')
    expect(outside.reached).toEqual([])
  })
})
