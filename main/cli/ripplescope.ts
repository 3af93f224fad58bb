#!/usr/bin/env node
// The command line. Each command's module is loaded only when it runs, to keep start-up quick.
import { existsSync, readFileSync } from 'node:fs'
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander'
import type { ExportFormat } from '../../trace/export/formats.ts'
import { BAD_USAGE_OR_INPUT, UserError } from '../user-error.ts'
import { MANIFEST } from './package-files.ts'
import { say } from './terminal.ts'

const manifest = JSON.parse(readFileSync(MANIFEST, 'utf8')) as Record<string, string>

const AT = ['--at <SEQ>', 'just after this record, instead of at the end', wholeNumber()] as const
const PROFILE = ['--profile', 'time each run, for the Profiler; slows the program'] as const
const REDACT = [
  '--redact <NAMES>',
  'more keys and node names whose values stay in the app, with commas between; may be repeated',
  (text: string, earlier: string[] = []) => [...earlier, notEmpty(text)],
] as const
const NO_TRAFFIC = ['--no-traffic', 'leave fetch, XMLHttpRequest and WebSocket alone'] as const
const FORMATS: ExportFormat[] = ['jsonl', 'dot', 'mermaid', 'chrome-trace']

const program = new Command('ripplescope')
  .description('Shows what a reactive JavaScript app did. With no command, opens the desktop app.')
  .version(String(manifest.version))
  .usage('[FILE] | COMMAND [OPTIONS]')
  .enablePositionalOptions()
  .showHelpAfterError('Add --help for the usage.')
  .exitOverride()

program
  .command('demo')
  .description('open the app with a live example')
  .action(async () => (await import('./demo.ts')).demo())

program
  .command('serve')
  .description('run the hub with the interface for a browser, and print its URL')
  .argument('[FILE]', 'a recording to open')
  .option('--port <N>', 'the port; 0 takes any free one', wholeNumber(65535))
  .option('--host <ADDRESS>', 'listen on this address instead of 127.0.0.1', notEmpty)
  .action(async (file, options) => (await import('./serve.ts')).serve(file, options))

program
  .command('run')
  .description('run a Node program with the agent, streaming to the hub')
  .usage('[OPTIONS] -- COMMAND...')
  .argument('<COMMAND...>', 'the program and its arguments')
  .option(...PROFILE)
  .option(...REDACT)
  .option(...NO_TRAFFIC)
  .passThroughOptions()
  .action(async (command, options) => (await import('./run.ts')).run(command, options))

program
  .command('record')
  .description('run a Node program with the agent, and write a recording; needs no hub')
  .usage('-o FILE [OPTIONS] -- COMMAND...')
  .requiredOption('-o, --output <FILE>', 'the recording to write', notEmpty)
  .argument('<COMMAND...>', 'the program and its arguments')
  .option(...PROFILE)
  .option(...REDACT)
  .option(...NO_TRAFFIC)
  .passThroughOptions()
  .action(async (command, options) => (await import('./record.ts')).record(command, options))

program
  .command('attach')
  .description('observe a page in a browser that it starts, or the tabs on a debugging port')
  .usage('URL [OPTIONS] | --port N [OPTIONS]')
  .argument('[URL]', 'the page to open, in a fresh profile', notEmpty)
  .option('-o, --output <FILE>', 'write a recording, instead of streaming to the hub', notEmpty)
  .option('--duration <SECONDS>', 'end this long after attaching', seconds)
  .option('--insecure', 'accept any HTTPS certificate, such as a self-signed one')
  .option(...PROFILE)
  .option(...REDACT)
  .option(...NO_TRAFFIC)
  .option('--all-events', 'also record high-rate DOM events that cause nothing')
  .option('--headless', 'with URL: show no window')
  .option('--browser <PATH>', 'with URL: start this browser, which is built on Chromium', notEmpty)
  .option('--port <N>', 'join a browser or Electron app on this debugging port', wholeNumber(65535))
  .option('--list', 'with --port: only print the tabs')
  .option('--json', 'with --list: print JSON')
  .option(
    '--tab <TEXT>',
    'with --port: only tabs with this id, or this in their title or URL; may be repeated',
    (text, earlier: string[] = []) => [...earlier, notEmpty(text)],
  )
  .option('--reload', 'with --port: reload the tabs, so that all of their code is seen')
  .action(async (url, options) => (await import('./attach.ts')).attachCommand(url, options))

program
  .command('graph')
  .description('print the nodes and edges of a recording')
  .argument('<FILE>', 'a recording')
  .option(...AT)
  .option('--internals', "include the libraries' own helper nodes")
  .option('--json', 'print JSON')
  .action(async (file, options) => (await import('./graph.ts')).graph(file, options))

program
  .command('log')
  .description('print the records of a recording, one a line')
  .argument('<FILE>', 'a recording')
  .option('--node <NODE>', 'only those about this node: a name or an id')
  .option('--type <TYPE>', 'only those of this type')
  .option('--at <SEQ>', 'only those up to this record', wholeNumber())
  .option('--json', 'print JSON Lines')
  .action(async (file, options) => (await import('./log.ts')).log(file, options))

program
  .command('why')
  .description("explain a node's last run or a listener's last call, from the root cause on")
  .argument('<FILE>', 'a recording')
  .argument('<NODE>', "a node's name or id, or a listener's name")
  .option(...AT)
  .option('--json', 'print JSON')
  .action(async (file, node, options) => (await import('./why.ts')).why(file, node, options))

program
  .command('why-not')
  .description(
    "explain where a source's last write stopped on its way to a node, or what holds a rule or trigger back",
  )
  .argument('<FILE>', 'a recording')
  .argument('<NODE>', 'the node that did not run: a name or an id')
  .option('--source <NODE>', 'the node that was written; a rule or a trigger needs none')
  .option(...AT)
  .option('--json', 'print JSON')
  .action(async (file, node, options) => (await import('./why-not.ts')).whyNot(file, node, options))

program
  .command('diff')
  .description(
    'print the nodes, edges, values, facets and verdicts that differ between two moments',
  )
  .argument('<FILE>', 'a recording')
  .requiredOption('--from <SEQ>', 'just after this record; 0 is the start', wholeNumber())
  .option('--to <SEQ>', 'just after this record, instead of at the end', wholeNumber())
  .option('--json', 'print JSON')
  .action(async (file, options) => (await import('./diff.ts')).printDiff(file, options))

program
  .command('check')
  .description('look for bugs; exits with 1 if one is an error')
  .argument('<FILE>', 'a recording')
  .option('--at <SEQ>', 'only up to this record', wholeNumber())
  .option('--json', 'print JSON')
  .action(async (file, options) => (await import('./check.ts')).check(file, options))

program
  .command('export')
  .description('write a recording in another format')
  .argument('<FILE>', 'a recording')
  .addOption(new Option('--format <FORMAT>', 'the format').choices(FORMATS).makeOptionMandatory())
  .option('--at <SEQ>', 'end at this record', wholeNumber())
  .option('-o, --output <FILE>', 'write this file, instead of standard output', notEmpty)
  .action(async (file, options) => (await import('./export.ts')).exportRecording(file, options))

// Last, or the commands would inherit the allowance. It lets a mistyped command get this far.
program
  .argument('[FILE]', 'a recording to open')
  .allowExcessArguments()
  .action(async (file?: string) => {
    if (file && /^[\w-]+$/.test(file) && !existsSync(file)) {
      const commands = program.commands.map((command) => command.name()).join(', ')
      throw new UserError(`"${file}" is neither a file nor a command. The commands: ${commands}.`)
    }
    if (program.args.length > 1) throw new UserError('Only one recording can be given.')
    await (await import('./open-app.ts')).openApp(file)
  })

function wholeNumber(limit = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.')
    if (Number(text) > limit) throw new InvalidArgumentError(`It must be at most ${limit}.`)
    return Number(text)
  }
}

function seconds(text: string): number {
  // A timer can be no longer than about 24 days.
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= 2e6) return Number(text)
  throw new InvalidArgumentError('It must be a number above 0, and at most 2000000.')
}

function notEmpty(text: string): string {
  if (!text) throw new InvalidArgumentError('It must not be empty.')
  return text
}

try {
  await program.parseAsync()
} catch (error) {
  if (error instanceof UserError) say(error.message, error.details)
  else if (!(error instanceof CommanderError)) throw error
  // Commander has printed its message, and also throws after --help and --version.
  const fine = error instanceof CommanderError && error.exitCode === 0
  process.exitCode = fine ? 0 : BAD_USAGE_OR_INPUT
}
