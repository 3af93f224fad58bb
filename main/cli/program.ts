// Starts the user's program with the agent, and stands in for it towards whoever started us.
import type { ChildProcess, StdioOptions } from 'node:child_process'
import { isatty } from 'node:tty'
import spawn from 'cross-spawn'
import { PARENT_VARIABLE, ROLL_VARIABLE } from '../../agent/inject/family/variables.ts'
import { homeFolder } from '../../agent/inject/home.ts'
import { PROFILE_VARIABLE } from '../../agent/inject/profile-variable.ts'
import { type AgentSettings, asEnvironment } from '../../agent/inject/settings-variables.ts'
import { codeOf, reasonOf, UserError } from '../user-error.ts'
import { REGISTER_URL } from './package-files.ts'
import { codeOfSignal, dieOf, ENDING_SIGNALS, onSignals, sendable } from './signals.ts'

/** An exit code, or the signal that ended it. */
export type Ending = number | NodeJS.Signals

const FORWARDED: NodeJS.Signals[] = [...ENDING_SIGNALS, 'SIGQUIT', 'SIGUSR2']
/** A terminal sends these to the program too, and a second Ctrl-C often means "force". */
const FROM_KEYBOARD: NodeJS.Signals[] = ['SIGINT', 'SIGQUIT']
const SCRIPT = /\.[cm]?js$/

export interface AgentFlags extends AgentSettings {
  profile?: boolean
}

/** `folder` is one of the command's own, which its processes can write to. */
export function environmentOf(flags: AgentFlags, folder: string): NodeJS.ProcessEnv {
  return {
    ...asEnvironment(flags),
    ...(flags.profile && { [PROFILE_VARIABLE]: '1' }),
    [ROLL_VARIABLE]: folder,
    // The command is the program, though we may have been started by another.
    [PARENT_VARIABLE]: undefined,
  }
}

export function spawnWithAgent(
  [command = '', ...args]: string[],
  stdio: StdioOptions,
  extraEnv: NodeJS.ProcessEnv = {},
): ChildProcess {
  const env = { ...process.env, ...extraEnv }
  env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} --import ${REGISTER_URL}`.trim()
  // Made absolute, since the program may change its folder.
  if (env.RIPPLESCOPE_HOME) env.RIPPLESCOPE_HOME = homeFolder()
  return spawn(command, args, { stdio, env })
}

/** Runs it on our own streams and passes signals on. Throws a `UserError` if it cannot start. */
export async function runProgram(command: string[], extraEnv?: NodeJS.ProcessEnv): Promise<Ending> {
  if (!command[0]) throw new UserError('The command to run is empty.')
  const inTerminal = [0, 1, 2].some(isatty)
  let child: ChildProcess | undefined
  const stopForwarding = onSignals(FORWARDED, (signal) => {
    if (!(inTerminal && FROM_KEYBOARD.includes(signal))) child?.kill(sendable(signal))
  })
  try {
    return await new Promise<Ending>((resolve, reject) => {
      child = spawnWithAgent(command, 'inherit', extraEnv)
      child.on('error', reject)
      child.on('exit', (code, signal) => resolve(signal ?? code ?? 1))
    })
  } catch (error) {
    const reason = codeOf(error) === 'ENOENT' ? 'command not found' : reasonOf(error)
    const hint = SCRIPT.test(command[0]) ? ' Put "node" before a script.' : ''
    throw new UserError(`Cannot run "${command[0]}": ${reason}.${hint}`)
  } finally {
    stopForwarding()
  }
}

export function endLike(ending: Ending): void {
  process.exitCode = typeof ending === 'number' ? ending : codeOfSignal(ending)
  // A shell stops a loop only if the command died of the signal. A crash is not repeated here.
  const asked = ENDING_SIGNALS.find((signal) => signal === ending)
  if (asked) dieOf(asked)
}
