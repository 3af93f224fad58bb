// `npm run self`: the interface on a Vite dev server, showing a live example, and a second
// Ripplescope that inspects it. With `-- --check` a browser goes through the views, and the second
// one's findings are printed.
import { once } from 'node:events'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { createServer } from 'vite'
import { root, statusOf } from './commands.js'
import { CLI, firstLine, startCommand, stop } from './hub.js'
import { tour } from './tour.js'

const { values } = parseArgs({ options: { check: { type: 'boolean' } } })
const folder = mkdtempSync(join(tmpdir(), 'ripplescope-self-'))
/** @type {import('node:child_process').ChildProcess[]} */
const children = []

/** @param {string} home @param {string[]} args */
function start(home, ...args) {
  const child = startCommand(join(folder, home), ...args)
  children.push(child)
  return child
}

/** @param {string} home */
const serve = async (home) => new URL(await firstLine(start(home, 'serve', '--port', '0')))
const stopChildren = () => Promise.all(children.map(stop))

/** Its own hub gets what is not the interface. @param {URL} hub */
async function serveInterface(hub) {
  process.env.RIPPLESCOPE_HOME = join(folder, 'inspector')
  const { default: ripplescope } = await import('ripplescope/vite')
  const vite = await createServer({
    root: join(root, 'renderer'),
    configFile: false,
    cacheDir: join(folder, 'node_modules/.vite'),
    logLevel: 'error',
    plugins: [ripplescope(), svelte({ configFile: false })],
    server: {
      host: '127.0.0.1',
      port: 0,
      proxy: {
        '^/(viewer|recordings)(\\?|/[^.]*$|$)': {
          target: hub.origin,
          ws: true,
        },
      },
    },
  })
  return vite.listen()
}

let vite
try {
  const [inspected, inspector] = await Promise.all([serve('inspected'), serve('inspector')])
  start(
    'inspected',
    'run',
    '--',
    process.execPath,
    join(root, 'examples/search/main.mjs'),
    '--forever',
  ).stdout.resume()
  vite = await serveInterface(inspected)
  const url = vite.resolvedUrls?.local[0] + inspected.hash
  if (values.check) {
    await tour(url)
    // A hub completes its recordings as it ends.
    await stopChildren()
    const recordings = join(folder, 'inspector/recordings')
    const newest = readdirSync(recordings)
      .filter((name) => name.endsWith('.rscope'))
      .sort()
      .at(-1)
    if (!newest) throw new Error('The interface was not recorded.')
    const status = statusOf(process.execPath, [CLI, 'check', join(recordings, newest)])
    process.exitCode ||= status
  } else {
    console.log(`The interface:  ${url}\nIts inspector:  ${inspector.href}`)
    await once(process, 'SIGINT')
  }
} finally {
  await vite?.close()
  await stopChildren()
  rmSync(folder, { recursive: true })
}
