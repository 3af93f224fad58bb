import { type Driver, driveTab, type OpenSocket } from '../../agent/inject/cdp/driver.ts'
import { Ordinals } from '../../agent/inject/cdp/ordinals.ts'
import { webOrigin } from '../origins.ts'
import { DebuggedTab } from './debugged-tab.ts'
import { isEnabled, originOfTab } from './sites.ts'

const LEFT = 'Rewriting stopped, because the tab went to a site that is not enabled.'
const RESUMED =
  'The browser restarted the extension. Scripts that loaded meanwhile run unobserved until a reload.'
const DETACHED = {
  canceled_by_user: 'Rewriting stopped, because the browser’s debugging bar was cancelled.',
  target_closed:
    'Rewriting stopped, because the tab showed a page or frame that extensions may not debug.',
}

const ordinals = new Ordinals()

interface RewritingHost {
  openSocket: OpenSocket
  notice(text: string): void
  /** It has started or stopped. */
  changed(): void
}

/** Runs the DevTools driver of `ripplescope attach` on one tab. */
export class Rewriting {
  private readonly tabId: number
  private readonly host: RewritingHost
  private current: { tab: DebuggedTab; driver?: Driver } | undefined
  private work: Promise<unknown> = Promise.resolve()

  constructor(tabId: number, host: RewritingHost) {
    this.tabId = tabId
    this.host = host
  }

  get active(): boolean {
    return this.current !== undefined
  }

  reload(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.current) await this.start({ reloading: true })
      await this.current?.driver?.reload()
    })
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      await this.current?.driver?.detach()
      await this.end()
    })
  }

  /** Takes over a debugger that an earlier service worker left attached, if there is one. */
  resume(): Promise<void> {
    return this.inTurn(async () => {
      if (this.current || !(await this.release())) return
      if (!(await isEnabled(await originOfTab(this.tabId)))) return
      await this.start({ reloading: false })
      this.host.notice(RESUMED)
    }).catch((error: Error) => this.host.notice(error.message))
  }

  event(method: string, params: unknown, sessionId?: string): void {
    this.current?.tab.receive(method, params, sessionId)
  }

  detached(reason: keyof typeof DETACHED): void {
    this.interrupt(DETACHED[reason])
  }

  private async start({ reloading }: { reloading: boolean }): Promise<void> {
    const { openSocket, notice } = this.host
    const agentSource = await (await fetch('agent.js')).text()
    const tab = new DebuggedTab(this.tabId, () => this.interrupt(LEFT))
    const current: NonNullable<Rewriting['current']> = { tab }
    await this.release()
    this.current = current
    try {
      await tab.attach()
      // The next service worker finds this one's agents by the name.
      const name = chrome.runtime.id
      const options = { agentSource, openSocket, notice, ordinals, loadText, reloading, name }
      current.driver = await driveTab({ ...options, connection: tab, route: 'extension' })
    } catch (error) {
      await this.end()
      const why = error instanceof Error ? error.message : String(error)
      throw new Error(`The browser does not let Ripplescope debug this tab: ${why}`, {
        cause: error,
      })
    }
    if (this.current !== current) await current.driver.detach(true)
    this.host.changed()
  }

  /** The page cannot be asked anything now, so its agent switches itself off when it gets no answer. */
  private interrupt(reason: string): void {
    if (!this.current) return
    this.host.notice(reason)
    void this.end()
  }

  private async end(): Promise<void> {
    void this.current?.driver?.detach(true)
    this.current = undefined
    this.host.changed()
    await this.release()
  }

  /** Whether this extension was attached. Paused requests and workers then go on. */
  private release(): Promise<boolean> {
    return chrome.debugger.detach({ tabId: this.tabId }).then(
      () => true,
      () => false,
    )
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.work.then(task)
    this.work = done.catch(() => {})
    return done
  }
}

/** For a source map that the page's CSP keeps from the browser. */
async function loadText(url: string): Promise<string | undefined> {
  if (!(await isEnabled(webOrigin(url)))) return undefined
  const response = await fetch(url, {
    credentials: 'include',
    redirect: 'error',
    signal: AbortSignal.timeout(15_000),
  })
  return response.ok ? response.text() : undefined
}
