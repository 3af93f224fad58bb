import { setTimeout as sleep } from 'node:timers/promises'
import { WebSocket } from 'ws'
import { findAgentUrl, findHub } from '../../agent/inject/home.ts'
import type { AgentSettings } from '../../agent/inject/settings-variables.ts'
import { attach, type AttachTo, listTabs, type OpenSocket, type Tab } from '../attach/attach.ts'
import { BAD_USAGE_OR_INPUT, UserError } from '../user-error.ts'
import { AttachOutput } from './attach-output.ts'
import { NO_HUB, NO_LIBRARY_IN_PAGE } from './caveats.ts'
import { whenInterrupted } from './signals.ts'
import { printLines, say } from './terminal.ts'

interface AttachFlags extends AgentSettings {
  port?: number
  list?: boolean
  json?: boolean
  tab?: string[]
  reload?: boolean
  output?: string
  duration?: number
  headless?: boolean
  browser?: string
  insecure?: boolean
  profile?: boolean
}

/** Enough to tell tabs apart. */
const SHORT_ID = 8

export async function attachCommand(url: string | undefined, flags: AttachFlags): Promise<void> {
  checkUsage(url, flags)
  const { port = 0, output: path, duration } = flags
  const open = url === undefined ? await listTabs(port) : []
  const chosen = flags.tab && choose(open, flags.tab)
  if (flags.list) {
    const tabs = chosen ?? open
    return printLines(flags.json ? [JSON.stringify({ tabs })] : tabs.map(describe))
  }
  const output = path === undefined ? undefined : new AttachOutput(path)
  const { headless, browser, insecure, reload } = flags
  const to: AttachTo =
    url === undefined
      ? { port, tabs: chosen?.map(({ id }) => id), reload, insecure }
      : { url, headless, browser, insecure }

  const ending = new AbortController()
  const { signal } = ending
  const interrupted = whenInterrupted().then(() => ending.abort())
  try {
    const openSocket = output ? () => output.openSocket() : dialHub
    const options = { openSocket, notice: say, lossless: !!output, profiling: flags.profile }
    const { redact, traffic, allEvents } = flags
    const attachment = await attach(to, { ...options, redact, traffic, allEvents, signal })
    if (!output && !findHub()) say(NO_HUB)
    const { httpStatus = 200 } = attachment
    if (httpStatus >= 400) say(`The server answered ${url} with the status ${httpStatus}.`)
    const until = duration === undefined ? 'Ctrl-C ends it.' : `It ends in ${duration} s.`
    say(`Attached to ${url ?? `port ${port}`}. ${until}`, (chosen ?? open).map(describe))
    if (open.length > 0 && !reload) {
      say('What these have loaded already is seen only after a reload: use --reload.')
    }
    const elapsed = duration === undefined ? [] : [sleep(duration * 1000, null, { signal })]
    await Promise.race([attachment.ended, interrupted, ...elapsed]).catch(() => {})
    await attachment.detach()
    if (!output) return
    // It may name the recording, so its userinfo and query are left out.
    const place = url?.replace(/(?<=\/\/)[^/]*@|[?#].*/g, '')
    const isEmpty = output.finish(place ?? `port ${port}`)
    const cause = attachment.leftLoading() ? stillLoading(duration) : NO_LIBRARY_IN_PAGE
    if (isEmpty && !output.failed) say(`${path} holds no records. ${cause}`)
    // An app can be served as its host's 404 page.
    if (output.failed || (isEmpty && httpStatus >= 400)) process.exitCode = BAD_USAGE_OR_INPUT
  } catch (error) {
    if (!signal.aborted) throw error
  } finally {
    ending.abort()
    output?.close()
  }
}

function stillLoading(duration: number | undefined): string {
  const advice = duration === undefined ? 'Let it run longer' : 'Give a longer --duration'
  return `The page was still loading when the recording ended. ${advice}.`
}

const dialHub: OpenSocket = () => {
  const url = findAgentUrl()
  return url ? new WebSocket(url, { perMessageDeflate: false, handshakeTimeout: 3000 }) : undefined
}

function checkUsage(url: string | undefined, flags: AttachFlags): void {
  if ((url === undefined) === (flags.port === undefined)) {
    throw new UserError('Give either a URL or --port.')
  }
  const others = url === undefined ? ['headless', 'browser'] : ['list', 'tab', 'reload']
  const misplaced = others.find((flag) => flag in flags)
  if (misplaced)
    throw new UserError(`--${misplaced} needs ${url === undefined ? 'a URL' : '--port'}.`)
  if (flags.json && !flags.list) throw new UserError('--json needs --list.')
}

function choose(tabs: Tab[], wanted: string[]): Tab[] {
  const matching = wanted.flatMap((text) => {
    const lower = text.toLowerCase()
    const found = tabs.filter(
      ({ id, title, url }) =>
        (text.length >= SHORT_ID && id.toLowerCase().startsWith(lower)) ||
        [title, url].some((field) => field.toLowerCase().includes(lower)),
    )
    if (found.length > 0) return found
    throw new UserError(`No tab matches "${text}". These are open:`, tabs.map(describe))
  })
  return [...new Set(matching)]
}

function describe({ id, title, url }: Tab): string {
  return `${id.slice(0, SHORT_ID)}  ${title}  ${url}`
}
