import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { pathToFileURL } from 'node:url'
import { readRecording } from '../../main/files/read-recording.ts'
import { root } from '../../scripts/commands.js'

const REGISTER = pathToFileURL(join(root, 'dist/agent/inject/register.js')).href

/** counter-app.mjs with the agent, and no command in between. It ends with its input. */
export async function startCounter(home: string) {
  const args = ['--import', REGISTER, join(root, 'test/main/counter-app.mjs')]
  const child = spawn(process.execPath, args, {
    // Playwright forces colour, and Node warns of that where the user has set NO_COLOR.
    env: { ...process.env, FORCE_COLOR: undefined, RIPPLESCOPE_HOME: home },
  })
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], stderr]) => ({
    code,
    stderr,
  }))
  await once(child.stdout, 'data')
  return {
    ended,
    kill: () => child.kill('SIGKILL'),
    /** Resolves to the last count, as the program is about to end. */
    async finish(writes = 0) {
      child.stdin.write(`${writes}\n`)
      return Number((await once(child.stdout, 'data'))[0])
    },
  }
}

/** The counts in a file. Throws if one between the first and the last is missing. */
export function countsIn(file: string) {
  return readRecording(file, (recording) => {
    const counts = { first: 0, last: 0, gaps: 0, lastSeq: recording.lastSeq }
    for (const record of recording.records()) {
      if (record.type === 'gap') counts.gaps++
      if (record.type !== 'write') continue
      counts.first ||= Number(record.value)
      if (counts.last && record.value !== counts.last + 1)
        throw new Error(`${file} goes from ${counts.last} to ${record.value}.`)
      counts.last = Number(record.value)
    }
    return { ...counts, whole: !recording.notice }
  })
}
