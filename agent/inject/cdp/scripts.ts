import { fromBase64 } from '../../transports/base64.ts'
import { type Rewritten, rewriteScript } from '../bundles/rewrite-script.ts'
import { type Session, TOO_LATE, within } from './session.ts'

const MAP_MS = 15_000
const MAX_MAP_BYTES = 128 * 1024 * 1024
const CACHE_CHARACTERS = 32 * 1024 * 1024

export type LoadText = (url: string) => Promise<string | undefined>

interface ScriptSource {
  session: Session
  frameId: string
  url: string
  sourceMapUrl?: string | undefined
}

/** Rewrites the scripts of one tab, and remembers the results, so that a reload is quick. */
export class Scripts {
  /** The scripts that did not work in their rewritten form. */
  readonly exempt = new Set<string>()
  readonly changed = new Set<string>()
  private readonly cache = new Map<string, { original: string; result: Rewritten }>()
  private readonly fallback: LoadText | undefined

  constructor(fallback: LoadText | undefined) {
    this.fallback = fallback
  }

  async rewrite(code: string, source: ScriptSource): Promise<Rewritten> {
    const { url, sourceMapUrl } = source
    const cached = this.cache.get(url)
    if (cached?.original === code) return cached.result
    const loadText = (map: string) => this.loadMap(map, source)
    const result = await rewriteScript({ code, url, sourceMapUrl, loadText })
    // What went wrong, such as a map that did not load, may go right the next time.
    if (result.code !== undefined && !result.notice) this.remember(url, code, result)
    return result
  }

  private remember(url: string, original: string, result: Rewritten): void {
    this.cache.delete(url)
    this.cache.set(url, { original, result })
    let size = 0
    for (const [key, entry] of [...this.cache].reverse()) {
      size += entry.original.length + (entry.result.code?.length ?? 0)
      if (size > CACHE_CHARACTERS) this.cache.delete(key)
    }
  }

  private async loadMap(url: string, source: ScriptSource): Promise<string | undefined> {
    const load = async () => {
      try {
        return await loadAsPage(url, source)
      } catch {
        // The page's CSP forbids it, or it is a file. The host is not for reaching other sites.
        return siteOf(url) === siteOf(source.url) ? this.fallback?.(url) : undefined
      }
    }
    const text = await within(MAP_MS, load()).catch(() => undefined)
    return text === TOO_LATE ? undefined : text
  }
}

function siteOf(url: string): string {
  const { protocol, host } = new URL(url)
  return `${protocol}//${host}`
}

async function loadAsPage(url: string, { session, frameId }: ScriptSource) {
  const { resource } = await session.send('Network.loadNetworkResource', {
    url,
    frameId,
    options: { disableCache: false, includeCredentials: true },
  })
  const { stream: handle, httpStatusCode } = resource
  if (!handle && !httpStatusCode) throw new Error(resource.netErrorName)
  if (!handle) return undefined
  try {
    const decoder = new TextDecoder()
    let text = ''
    while (text.length < MAX_MAP_BYTES) {
      const { data, base64Encoded, eof } = await session.send('IO.read', { handle, size: 1 << 22 })
      text += base64Encoded ? decoder.decode(fromBase64(data), { stream: true }) : data
      if (eof) return text
    }
    return undefined
  } finally {
    void session.ask('IO.close', { handle })
  }
}
