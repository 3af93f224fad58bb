import type CDP from 'chrome-remote-interface'
import type { Protocol } from 'devtools-protocol'
import {
  type Driver,
  type DriverOptions,
  driveTab,
  type TabConnection,
} from '../../agent/inject/cdp/driver.ts'
import { Ordinals } from '../../agent/inject/cdp/ordinals.ts'
import { Session } from '../../agent/inject/cdp/session.ts'
import { reasonOf } from '../user-error.ts'
import { isTab } from './debugging-port.ts'

type Listener = Parameters<TabConnection['onEvent']>[0]
type Shared = Omit<
  DriverOptions,
  'connection' | 'waiting' | 'sharedWorker' | 'ordinals' | 'reloading'
>

export interface DrivenTab {
  connection: TabConnection
  session: Session
  /** `undefined` if it could not be driven. The user has been told. */
  driver: Promise<Driver | undefined>
}

/** Drives the tabs of one browser: the chosen ones and those that they open, or else all. */
export class Tabs {
  /** Resolves when the last tab has closed, or the browser. */
  readonly emptied: Promise<void>
  readonly disconnected: Promise<void>
  /** A browser that has just started may have no tab yet. Rejects if it ends with none. */
  readonly first: Promise<DrivenTab>
  /** Whether `detach` came before a page had loaded. */
  leftLoading = false
  private readonly browser: Session
  private readonly send: TabConnection['send']
  private readonly shared: Shared
  private readonly chosen: Set<string> | undefined
  private readonly ordinals = new Ordinals()
  private readonly listeners = new Set<Listener>()
  /** By the id of their session. */
  private readonly driven = new Map<string, DrivenTab & { isWorker: boolean }>()
  private readonly leaving: Promise<unknown>[] = []
  private onEmptied = (): void => {}
  private onTab = (_tab: DrivenTab): void => {}
  private detaching = false
  private reloading = false

  constructor(client: CDP.Client, shared: Shared, chosen?: string[]) {
    this.shared = shared
    this.chosen = chosen && new Set(chosen)
    this.send = (client.send as TabConnection['send']).bind(client)
    this.browser = new Session(this.connectionTo(undefined))
    this.emptied = new Promise((resolve) => (this.onEmptied = resolve))
    client.on('event', ({ method, params, sessionId }) => {
      if (!sessionId) this.browser.dispatch(method, params)
      else for (const listener of this.listeners) listener(method, params, sessionId)
    })
    this.disconnected = new Promise((resolve) => client.on('disconnect', resolve))
    this.first = new Promise((resolve, reject) => {
      this.onTab = resolve
      void this.disconnected.then(() => reject(new Error('the browser has closed')))
    })
    this.first.catch(() => {})
    client.on('disconnect', () => {
      for (const sessionId of this.driven.keys()) this.gone(sessionId)
      this.onEmptied()
    })
    this.browser.on('Target.attachedToTarget', (event) => this.attached(event))
    this.browser.on('Target.detachedFromTarget', ({ sessionId }) => this.gone(sessionId))
  }

  /** Resolves with the tabs that are open now. With `reloading`, the caller reloads them next. */
  async start(insecure: boolean, reloading: boolean): Promise<DrivenTab[]> {
    if (insecure) await this.browser.send('Security.setIgnoreCertificateErrors', { ignore: true })
    this.reloading = reloading
    await this.browser.send('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter: [{ type: 'page' }, { type: 'app' }, { type: 'webview' }, { type: 'shared_worker' }],
    })
    this.reloading = false
    return [...this.driven.values()].filter(({ isWorker }) => !isWorker)
  }

  async detach(): Promise<void> {
    this.detaching = true
    for (const { session, isWorker } of this.driven.values()) {
      // Not awaited: a page that answers at all does so before its driver has left.
      if (!isWorker) void isLoading(session).then((is) => (this.leftLoading ||= is))
    }
    const leaving = [...this.driven.values()].map(async ({ driver }) => (await driver)?.detach())
    await Promise.all([...leaving, ...this.leaving])
  }

  private attached(event: Protocol.Target.AttachedToTargetEvent): void {
    const { sessionId, targetInfo, waitingForDebugger: waiting } = event
    const { targetId, openerId = '', type, url } = targetInfo
    const { chosen, ordinals } = this
    const connection = this.connectionTo(sessionId)
    const session = new Session(connection)
    const isWorker = type === 'shared_worker'
    const isWanted = !chosen || chosen.has(targetId) || (waiting && chosen.has(openerId))
    if (this.detaching || !isWanted || !(isWorker || isTab(targetInfo))) {
      void session.ask('Runtime.runIfWaitingForDebugger')
      return void this.browser.ask('Target.detachFromTarget', { sessionId })
    }
    chosen?.add(targetId)
    const sharedWorker = isWorker ? url : undefined
    const keepLocalAccess = (origin: string) => this.allowLocal(origin, targetInfo.browserContextId)
    const reloading = this.reloading && !isWorker
    const own = { connection, waiting, reloading, sharedWorker, ordinals, keepLocalAccess }
    const driver = driveTab({ ...this.shared, ...own }).catch((error: unknown) => {
      if (!this.driven.has(sessionId)) return undefined
      this.shared.notice(`Cannot attach to "${targetInfo.title}": ${reasonOf(error)}.`)
      return undefined
    })
    this.driven.set(sessionId, { connection, session, driver, isWorker })
    if (!isWorker) this.onTab({ connection, session, driver })
  }

  /** The browser undoes this when the connection ends. Its versions differ in the names. */
  private allowLocal(origin: string, context: string | undefined): Promise<unknown> {
    return Promise.all(
      ['local-network-access', 'local-network', 'loopback-network'].map((name) => {
        const grant = { origin, permission: { name }, setting: 'granted' as const }
        // The default context is not known by its id.
        return this.browser
          .send('Browser.setPermission', { ...grant, browserContextId: context })
          .catch(() => this.browser.ask('Browser.setPermission', grant))
      }),
    )
  }

  private gone(sessionId: string): void {
    const tab = this.driven.get(sessionId)
    if (!tab) return
    this.driven.delete(sessionId)
    tab.session.close()
    this.leaving.push(tab.driver.then((driver) => driver?.detach(true)))
    if ([...this.driven.values()].every(({ isWorker }) => isWorker)) this.onEmptied()
  }

  /** To a driver, its tab has no session id. It ignores the sessions of other tabs. */
  private connectionTo(tab: string | undefined): TabConnection {
    return {
      send: (method, params, sessionId = tab) => this.send(method, params, sessionId),
      onEvent: (listener) => {
        const scoped: Listener = (method, params, sessionId) =>
          listener(method, params, sessionId === tab ? undefined : sessionId)
        this.listeners.add(scoped)
        return () => this.listeners.delete(scoped)
      },
    }
  }
}

async function isLoading(session: Session): Promise<boolean> {
  const expression = 'document.readyState !== "complete"'
  return (await session.ask('Runtime.evaluate', { expression }))?.result.value === true
}
