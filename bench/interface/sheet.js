// A hub with the spreadsheet example connected to it.
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { root } from '../../scripts/commands.js'
import { firstLine, startCommand, startHub } from '../../scripts/hub.js'
import { connectViewer } from '../hub-client.js'

/** The write, six marks, and the start and end of six runs. */
const RECORDS_AN_EDIT = 19
/** So that the rate asked for is reached although some edits change nothing. */
const MARGIN = 1.05

export async function startSheet(rows) {
  const home = mkdtempSync(join(tmpdir(), 'ripplescope-bench-'))
  const { url, stop } = await startHub(home)
  const program = join(root, 'examples/spreadsheet/main.mjs')
  const app = startCommand(home, 'run', '--', process.execPath, program, String(rows))
  await firstLine(app)
  const lastRecord = await connectViewer(url)
  for (let seq = -1; ; await sleep(300)) if (seq === (seq = (await lastRecord()).seq)) break

  return {
    url,
    /** Time enough for a new layout. */
    settleMs: 1000 + rows / 4,
    /** Runs `work` under a stream of edits, and gives the records a second that the hub got. */
    async streaming(recordsASecond, work) {
      app.stdin.write(`feed ${(recordsASecond * MARGIN) / RECORDS_AN_EDIT}\n`)
      await sleep(1000)
      const from = await lastRecord()
      await work()
      const to = await lastRecord()
      app.stdin.write('feed 0\n')
      return ((to.seq - from.seq) / (to.time - from.time)) * 1000
    },
    async stop() {
      app.stdin.end()
      await once(app, 'exit')
      await stop()
      rmSync(home, { recursive: true })
    },
  }
}
