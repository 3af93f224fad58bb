// Observes the pages of a browser: one that it starts, or one with a debugging port.
import { webcrypto } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { OpenSocket } from '../../agent/inject/cdp/driver.ts'
import { TOO_LATE, within } from '../../agent/inject/cdp/session.ts'
import { type AgentSettings, withEnvironment } from '../../agent/inject/settings-variables.ts'
import { reasonOf, UserError } from '../user-error.ts'
import { connectToBrowser, listTabs } from './debugging-port.ts'
import { type Browser, launchBrowser, type LaunchOptions } from './launch-browser.ts'
import { loadMap } from './load-map.ts'
import { type DrivenTab, Tabs } from './tabs.ts'

export type { HubSocket, OpenSocket } from '../../agent/inject/cdp/driver.ts'
export { listTabs, type Tab } from './debugging-port.ts'

/** As deep in dist/ as the desktop app's bundle is. */
const AGENT = '../../agent/injected.bundle.js'
const LOAD_MS = 60_000

export type AttachTo =
  | ({ url: string } & LaunchOptions)
  /** With no `tabs`, every tab, also those opened later. Otherwise these, and their popups. */
  | {
      port: number
      tabs?: string[] | undefined
      reload?: boolean | undefined
      insecure?: boolean | undefined
    }

export interface AttachOptions extends AgentSettings {
  openSocket: OpenSocket
  notice(text: string): void
  /** The agent drops nothing, however far the hub is behind. */
  lossless?: boolean
  profiling?: boolean | undefined
  /** Gives up a start that is in progress. */
  signal?: AbortSignal
}

export interface Attachment {
  /** Of the page that `url` led to. */
  httpStatus?: number | undefined
  /** Resolves after `detach`, or when the browser or the last tab has closed. Never rejects. */
  ended: Promise<void>
  /** Takes the last records. A browser that was started is closed; any other goes on working. */
  detach(): Promise<void>
  /** Once it has ended: whether that was before a page had loaded. */
  leftLoading(): boolean
}

/** Rejects with a `UserError`, and leaves nothing running, if it cannot attach or load the page. */
export async function attach(to: AttachTo, options: AttachOptions): Promise<Attachment> {
  // For the hashes in a CSP. Node 18, in Electron, has no such global.
  if (!globalThis.crypto) Object.assign(globalThis, { crypto: webcrypto })
  const agentSource = readFileSync(new URL(AGENT, import.meta.url), 'utf8')
  let browser: Browser | undefined
  let url: string | undefined
  let port: number
  if ('url' in to) {
    url = pageUrl(to.url)
    browser = await launchBrowser(to)
    port = browser.port
  } else {
    await checkTabs(to.port, to.tabs)
    port = to.port
  }
  const client = await connectToBrowser(port).catch(async (error: unknown) => {
    await browser?.close()
    throw error
  })
  const shared = {
    ...options,
    ...withEnvironment(options),
    agentSource,
    route: 'attach' as const,
    loadText: loadMap,
  }
  const tabs = new Tabs(client, shared, 'port' in to ? to.tabs : undefined)
  let detaching: Promise<void> | undefined
  let onEnded = (): void => {}
  const ended = new Promise<void>((resolve) => (onEnded = resolve))
  async function stop(): Promise<void> {
    await tabs.detach()
    await within(1000, client.close()).catch(() => {})
    await browser?.close().catch((error: unknown) => {
      options.notice(`The browser's temporary profile could not be removed: ${reasonOf(error)}.`)
    })
    onEnded()
  }
  const detach = () => (detaching ??= stop())
  // An Electron app may have no window for a while, and open another.
  void (browser || ('port' in to && to.tabs) ? tabs.emptied : tabs.disconnected).then(detach)
  options.signal?.addEventListener('abort', () => void detach())

  try {
    options.signal?.throwIfAborted()
    const reload = 'port' in to && to.reload === true
    const open = await tabs.start(!browser && to.insecure === true, reload)
    const drivers = await Promise.all(open.map(({ driver }) => driver))
    if (reload) await Promise.all(drivers.map((driver) => driver?.reload()))
    const httpStatus = url ? await navigate(await tabs.first, url) : undefined
    return { ended, detach, httpStatus, leftLoading: () => tabs.leftLoading }
  } catch (error) {
    await detach()
    throw error instanceof UserError ? error : new UserError(`Cannot attach: ${reasonOf(error)}.`)
  }
}

/** As an address bar would: `localhost:3000` and `example.com` need no scheme. */
function pageUrl(text: string): string {
  const hasScheme = /^[a-z][\w+.-]*:(?!\d+(\/|$))/i.test(text)
  const isLocal = /^(localhost|[\d.]+|\[[^\]]+\])(:|\/|$)/.test(text)
  const full = hasScheme ? text : `${isLocal ? 'http' : 'https'}://${text}`
  try {
    if (/^(https?|file):/i.test(full) && !/^[./]/.test(text)) return new URL(full).href
  } catch {
    // Refused below.
  }
  throw new UserError(`"${text}" is not an http, https or file URL.`)
}

async function checkTabs(port: number, ids: string[] | undefined): Promise<void> {
  const open = await listTabs(port)
  if (ids?.length === 0) throw new UserError('No tab is chosen.')
  const missing = ids?.find((id) => !open.some((tab) => tab.id === id))
  if (missing !== undefined) throw new UserError(`The tab ${missing} is no longer open.`)
}

async function navigate(tab: DrivenTab, url: string): Promise<number | undefined> {
  const { session } = tab
  if (!(await tab.driver)) throw new UserError("Cannot attach to the browser's tab.")
  const statuses = new Map<string, number>()
  const stopListening = tab.connection.onEvent((method, params, sessionId) => {
    if (!sessionId) session.dispatch(method, params)
  })
  session.on('Fetch.requestPaused', ({ networkId = '', responseStatusCode = 0 }) => {
    statuses.set(networkId, responseStatusCode)
  })
  const result = await within(LOAD_MS, session.send('Page.navigate', { url })).finally(
    stopListening,
  )
  if (result === TOO_LATE) throw new UserError(`Cannot load ${url}: the server does not answer.`)
  if (!result.errorText) return statuses.get(result.loaderId ?? '')
  const hint = result.errorText.includes('_CERT_')
    ? ' For a certificate of your own, use --insecure.'
    : ''
  throw new UserError(`Cannot load ${url}: ${result.errorText}.${hint}`)
}
