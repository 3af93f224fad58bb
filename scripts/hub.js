// Runs the built command, with a config folder of its own.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { root } from './commands.js'

export const CLI = join(root, 'dist/main/cli/ripplescope.js')

/** @param {string} home @param {string[]} args */
export function startCommand(home, ...args) {
  return spawn(process.execPath, [CLI, ...args], {
    env: { ...process.env, RIPPLESCOPE_HOME: home },
    stdio: ['pipe', 'pipe', 'inherit'],
  })
}

/**
 * @param {{ stdout: import('node:stream').Readable, spawnargs: string[] }} child
 * @returns {Promise<string>}
 */
export async function firstLine({ stdout, spawnargs }) {
  const lines = createInterface(stdout)
  const [line] = await Promise.race([once(lines, 'line'), once(lines, 'close')])
  if (line === undefined) throw new Error(`${spawnargs.join(' ')} ended. Is the project built?`)
  return line
}

/** Does nothing if it has ended. @param {import('node:child_process').ChildProcess} child */
export async function stop(child) {
  if (child.kill()) await once(child, 'exit')
}

/** @param {string} home */
export async function startHub(home) {
  const hub = startCommand(home, 'serve', '--port', '0')
  return { url: await firstLine(hub), stop: () => stop(hub) }
}
