import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { findHub } from '../../agent/inject/home.ts'
import { countsIn, startCounter } from '../main/counter.ts'
import { smallApp, writeRecording } from '../main/sample-traces.ts'
import { expect, test } from './fixtures.ts'
import { fact, option } from './viewer-fixture.ts'

/** Through the main process: Playwright's page does not outlive a crash. */
const textOf = (app) =>
  app.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0]
    if (webContents.isCrashed() || webContents.isLoading()) return ''
    return webContents.executeJavaScript('document.body.innerText')
  })

async function killRenderer(app) {
  const pidOf = () =>
    app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
    )
  let pid = 0
  await expect.poll(async () => (pid = await pidOf())).toBeGreaterThan(0)
  await app.evaluate(({ app }) => {
    globalThis.gone = new Promise((resolve) => app.once('render-process-gone', resolve))
  })
  process.kill(pid, 'SIGKILL')
  await app.evaluate(() => globalThis.gone.then(() => {}))
}

test('a killed window comes back on its run, asks if that goes on, and no record is lost', async ({
  launchDesktop,
  home,
}) => {
  // The first in the list, which a window that had forgotten would show.
  const { app, window } = await launchDesktop(writeRecording(join(home, 'a.rscope'), smallApp))
  const counter = await startCounter(home)
  const shown = () => expect.poll(() => textOf(app)).toMatch(/counter-app\.mjs[^]*\b1 node\b/)
  try {
    await app.evaluate(({ dialog }) => {
      globalThis.asked = []
      dialog.showMessageBox = async (_window, { message }) => {
        globalThis.asked.push(message)
        return { response: 0, checkboxChecked: false }
      }
      // However slow the machine, the kills count as close together.
      const now = performance.now()
      performance.now = () => now
    })
    await window.getByRole('button', { name: /^counter-app\.mjs/ }).click()
    await shown()
    await killRenderer(app)
    await shown()
    await killRenderer(app)
    expect(await app.evaluate(() => globalThis.asked)).toEqual([])
    // While it loads.
    await killRenderer(app)
    await shown()
    expect(await app.evaluate(() => globalThis.asked)).toEqual([
      'The window has ended 3 times in a minute (killed).',
    ])

    const last = await counter.finish()
    await expect.poll(() => textOf(app)).toContain('The target has ended')
    const [file, ...others] = readdirSync(join(home, 'recordings'))
    expect(others).toEqual([])
    const counts = await countsIn(join(home, 'recordings', file))
    expect(counts).toMatchObject({ first: 1, last, gaps: 0, whole: true })
  } finally {
    counter.kill()
  }
})

test('a killed app leaves its recording, starts again, and is found by its target', async ({
  launchDesktop,
  home,
}) => {
  const folder = join(home, 'recordings')
  const killed = await launchDesktop()
  const counter = await startCounter(home)
  try {
    await expect(option(killed.window, 'count')).toBeVisible()
    const [name] = readdirSync(folder)
    const file = join(folder, name)
    await expect.poll(async () => (await countsIn(file)).last).toBeGreaterThan(0)
    const bytes = readFileSync(file)
    // Each of its processes holds its output open, so this waits for the last of them.
    const closed = once(killed.app.process(), 'close')
    process.kill(findHub(home).pid, 'SIGKILL')
    await closed
    expect(readFileSync(file).subarray(0, bytes.length)).toEqual(bytes)
    const left = await countsIn(file)
    expect(left).toMatchObject({ first: 1, gaps: 0, whole: false })

    const { app, window } = await launchDesktop()
    expect(findHub(home).pid).toBe(app.process().pid)
    await option(window, 'count').click()
    const last = await counter.finish()
    expect(await counter.ended).toEqual({ code: 0, stderr: '' })
    await expect(window.getByText('The target has ended')).toBeVisible()
    const next = readdirSync(folder).find((other) => other !== name && other.endsWith('.rscope'))
    expect(await countsIn(join(folder, next))).toMatchObject({ gaps: 1, last, whole: true })

    await window.getByRole('button', { name: 'Recordings' }).click()
    await window.getByRole('button', { name: 'Open counter-app.mjs' }).last().click()
    await expect(fact(window, 'Value')).toHaveText(String(left.last))
  } finally {
    counter.kill()
  }
})
