// A hub and its targets as processes that say what they use: see probe.js.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { fileURLToPath } from 'node:url'
import { CLI, firstLine } from '../scripts/hub.js'

const PROBE = new URL('probe.js', import.meta.url).href

/** Runs Node, and waits for the line that it prints when it is ready. */
export async function startProbed(home, ...args) {
  const child = spawn(process.execPath, ['--import', PROBE, ...args], {
    env: { ...process.env, RIPPLESCOPE_HOME: home },
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  })
  const ended = once(child, 'exit')
  const unlessEnded = (promise) =>
    Promise.race([promise, ended.then(() => Promise.reject(new Error(`${args.join(' ')} ended.`)))])

  /** Lets a program end by itself. */
  function leave() {
    if (child.connected) child.disconnect()
    return ended
  }

  return {
    line: await unlessEnded(firstLine(child)),
    /** One question at a time. */
    async ask(question) {
      child.send(question)
      return (await unlessEnded(once(child, 'message')))[0]
    },
    leave,
    stop() {
      child.kill()
      return leave()
    },
  }
}

export async function startProbedHub(home) {
  const hub = await startProbed(home, CLI, 'serve', '--port', '0')
  return { ...hub, url: hub.line }
}

/** `program` is a URL. */
export function startProbedTarget(home, program) {
  const register = import.meta.resolve('ripplescope/register')
  return startProbed(home, '--import', register, fileURLToPath(program))
}
