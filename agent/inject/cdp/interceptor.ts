import base64 from 'base64-js'
import type { Protocol } from 'devtools-protocol'
import { type Body, decodeBody } from './body.ts'
import { rewriteDocument } from './rewrite-document.ts'
import type { Scripts } from './scripts.ts'
import { type Session, TOO_LATE, within } from './session.ts'

type Paused = Protocol.Fetch.RequestPausedEvent
type Header = Protocol.Fetch.HeaderEntry

/** The script of a worker counts as `Other`. */
export const PATTERNS = (['Document', 'Script', 'Other'] as const).map((resourceType) => ({
  resourceType,
  requestStage: 'Response' as const,
}))

const MAX_BODY_BYTES = 32 * 1024 * 1024
/** Chromium hangs up on a message of 100 MiB, and a body goes as base64. */
const MAX_ANSWER_BYTES = 64 * 1024 * 1024
/** A document can only be had whole, and some never end. */
const DOCUMENT_MS = 10_000
const POLICY = /^content-security-policy(-report-only)?$/i
/** They describe the original bytes, demand the hashes that are gone, or were acted on already. */
const OUTDATED =
  /^(content-(length|encoding|md5|digest)|transfer-encoding|(repr-|unencoded-)?digest|etag|last-modified|set-cookie|integrity-policy(-report-only)?)$/i
const OUTDATED_FOR_SCRIPT = /^((x-)?sourcemap|cache-control|expires)$/i

interface InterceptorEvents {
  /** `request` is the one that the notice is about. */
  notice(text: string, request: Paused): void
  /** Awaited before a document goes on in a changed form. */
  changingDocument(request: Paused): Promise<unknown> | undefined
}

/** Answers each paused response: with its rewritten form, or else as it came. */
export class Interceptor {
  /** Origins whose documents go on as they came. */
  readonly exemptOrigins = new Set<string>()
  private readonly scripts: Scripts
  private readonly events: InterceptorEvents
  private readonly working = new Set<Promise<unknown>>()
  /** Documents that are being asked for again, to be left alone. */
  private readonly streaming = new Set<string>()
  private stopped = false

  constructor(scripts: Scripts, events: InterceptorEvents) {
    this.scripts = scripts
    this.events = events
  }

  take(session: Session, paused: Paused): void {
    const { requestId } = paused
    const work = this.answer(session, paused)
      .catch(() => false)
      .then((answered) =>
        answered ? undefined : session.ask('Fetch.continueRequest', { requestId }),
      )
      .finally(() => this.working.delete(work))
    this.working.add(work)
  }

  /** Disabling the domain while a body is being read is undefined in the protocol. */
  async stop(): Promise<void> {
    this.stopped = true
    await Promise.all(this.working)
  }

  /** False, or a rejection, leaves the request to be continued. */
  private async answer(session: Session, paused: Paused): Promise<boolean> {
    const { requestId, request, responseHeaders = [], frameId } = paused
    const { url } = request
    const kind = kindOf(paused)
    if (!kind || this.stopped || this.streaming.delete(url) || this.scripts.exempt.has(url)) {
      return false
    }
    if (kind === 'document' && this.exemptOrigins.has(new URL(url).origin)) return false
    const notice = (text: string) => this.events.notice(text, paused)
    const tooLarge = () => {
      notice(`${withoutQuery(url)} is over ${MAX_BODY_BYTES >> 20} MiB, so it runs unobserved.`)
      return false
    }
    if (Number(header(paused, 'content-length')) > MAX_BODY_BYTES) return tooLarge()

    const reading = session.send('Fetch.getResponseBody', { requestId })
    const canRepeat = kind === 'document' && request.method === 'GET' && /^http/.test(url)
    const read = canRepeat ? await within(DOCUMENT_MS, reading) : await reading
    if (read === TOO_LATE) {
      notice(
        `${withoutQuery(url)} was still arriving after ${DOCUMENT_MS / 1000} seconds, so its inline scripts run unobserved.`,
      )
      return this.askAgain(session, paused)
    }
    if (read.body.length * 0.75 > MAX_BODY_BYTES) return tooLarge()
    const bytes = read.base64Encoded
      ? base64.toByteArray(read.body)
      : new TextEncoder().encode(read.body)
    const charset = /charset="?([\w:.-]+)/i.exec(header(paused, 'content-type'))?.[1]
    const body = decodeBody(bytes, kind, charset)

    const rewrite = async (code: string, sourceMapUrl?: string) => {
      const result = await this.scripts.rewrite(code, { session, frameId, url, sourceMapUrl })
      if (result.notice) notice(result.notice.replaceAll(url, withoutQuery(url)))
      return result.code
    }
    const kept = responseHeaders.filter(({ name }) => !OUTDATED.test(name))
    const changed =
      kind === 'script'
        ? await changeScript(body, paused, kept, rewrite)
        : await changeDocument(body, paused, kept, rewrite)
    if (!changed) return false
    let answer = body.encode(changed.text)
    if (answer.length > MAX_ANSWER_BYTES) {
      // Its inline source map is what makes it so, and only a debugger would use that.
      answer = body.encode(changed.text.replace(/\n\/\/# sourceMappingURL=data:.*$/, ''))
    }
    if (answer.length > MAX_ANSWER_BYTES) return tooLarge()
    if (kind === 'script') this.scripts.changed.add(url)
    else await this.events.changingDocument(paused)
    await session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: paused.responseStatusCode ?? 200,
      responsePhrase: paused.responseStatusText || 'OK',
      responseHeaders: changed.headers,
      body: base64.fromByteArray(answer),
    })
    return true
  }

  /** Once its body has been asked for, a response goes on only when all of it is there. */
  private async askAgain(session: Session, { requestId, request }: Paused): Promise<true> {
    this.streaming.add(request.url)
    const responseHeaders = [{ name: 'Location', value: request.url }]
    await session.send('Fetch.fulfillRequest', {
      requestId,
      responseCode: 307,
      responseHeaders,
      body: '',
    })
    return true
  }
}

type Rewrite = (code: string, sourceMapUrl?: string) => Promise<string | undefined>
type Changed = { text: string; headers: Header[] } | undefined

async function changeScript(body: Body, paused: Paused, kept: Header[], rewrite: Rewrite) {
  const map = header(paused, 'sourcemap') || header(paused, 'x-sourcemap') || undefined
  const text = await rewrite(body.text, map)
  if (text === undefined) return undefined
  const headers = kept.filter(({ name }) => !OUTDATED_FOR_SCRIPT.test(name))
  // The disk cache only sees the original. This is for the renderer's memory cache.
  return { text, headers: [...headers, { name: 'Cache-Control', value: 'no-store' }] }
}

async function changeDocument(
  body: Body,
  paused: Paused,
  kept: Header[],
  rewrite: Rewrite,
): Promise<Changed> {
  const policies = kept.filter(({ name }) => POLICY.test(name)).map(({ value }) => value)
  const result = await rewriteDocument(body.text, policies, rewrite)
  const headers = kept.map(({ name, value }) => {
    if (/^link$/i.test(name)) value = value.replace(/;\s*integrity=("[^"]*"|[^;,]*)/gi, '')
    return { name, value: result && POLICY.test(name) ? result.amendPolicy(value) : value }
  })
  const demandsHashes =
    header(paused, 'integrity-policy') || /integrity=/i.test(header(paused, 'link'))
  return result || demandsHashes ? { text: result?.html ?? body.text, headers } : undefined
}

function kindOf(paused: Paused): 'script' | 'document' | undefined {
  const { resourceType, request, responseStatusCode: status = 0 } = paused
  const type = header(paused, 'content-type')
  if (resourceType === 'Document') {
    // An app may well be served as its host's 404 page.
    const hasPage = status === 200 || status >= 400
    const isDownload = /^\s*attachment/i.test(header(paused, 'content-disposition'))
    return hasPage && !isDownload && /^\s*text\/html/i.test(type) ? 'document' : undefined
  }
  // The browser keeps a service worker's script.
  const isKept = Object.keys(request.headers).some((name) => /^service-worker$/i.test(name))
  if (status !== 200 || isKept) return undefined
  return resourceType === 'Script' || /(java|ecma)script/i.test(type) ? 'script' : undefined
}

function header({ responseHeaders = [] }: Paused, wanted: string): string {
  return responseHeaders.find(({ name }) => name.toLowerCase() === wanted)?.value ?? ''
}

/** Queries often carry credentials. */
export function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, '')
}
