// What the Node hook and the Vite plugin add to a start: whole processes, bare and with them.
import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { root } from '../../scripts/commands.js'
import { startHub } from '../../scripts/hub.js'
import { inScratchFolder, median } from '../measure.js'
import { MODULES, writeApp } from './app.js'

const ROUNDS = 7
const HOOK = ['--import', import.meta.resolve('ripplescope/register')]
const DEV_SERVER = join(root, 'bench/start-up/dev-server.js')

const table = {}
await inScratchFolder(async (folder) => {
  const env = { ...process.env, RIPPLESCOPE_HOME: join(folder, 'home') }
  function time(args) {
    const start = performance.now()
    execFileSync(process.execPath, args, { cwd: folder, env })
    return performance.now() - start
  }
  const hooked = (file) => [[file], [...HOOK, file]]
  const starts = {
    'Node, a module with no signals': hooked('plain.js'),
    'Node, a module with signals': hooked('small.js'),
    [`Node, ${MODULES} modules`]: hooked('large.js'),
    [`Vite, ${MODULES} modules`]: [
      [DEV_SERVER, folder],
      [DEV_SERVER, folder, 'plugin'],
    ],
  }
  writeApp(folder)
  const hub = await startHub(env.RIPPLESCOPE_HOME)
  try {
    for (const [name, both] of Object.entries(starts)) {
      const rounds = Array.from({ length: ROUNDS }, () => both.map(time))
      const [bare, observed] = [0, 1].map((side) => median(rounds.map((round) => round[side])))
      table[name] = {
        'bare ms': Math.round(bare),
        'with Ripplescope ms': Math.round(observed),
        ratio: +(observed / bare).toFixed(2),
      }
    }
  } finally {
    await hub.stop()
  }
})
console.log('\nStart-up')
console.table(table)
