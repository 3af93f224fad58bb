// Rewrites a page's inline scripts, and takes away the hashes that a rewritten script would fail.
import { type DefaultTreeAdapterTypes as Html, html as names, parse } from 'parse5'
import { Policies } from './policies.ts'

const SCRIPT_TYPE = /^(|module|(text|application)\/(x-)?(java|ecma)script)$/

interface RewrittenDocument {
  html: string
  /** To apply to each policy among the headers. */
  amendPolicy(policy: string): string
}

/** `undefined` if nothing has to change. `rewrite` answers likewise for an inline script. */
export async function rewriteDocument(
  html: string,
  headerPolicies: string[],
  rewrite: (code: string) => Promise<string | undefined>,
): Promise<RewrittenDocument | undefined> {
  if (!/<script|integrity/i.test(html)) return undefined
  const elements = elementsOf(parse(html, { sourceCodeLocationInfo: true }))
  const metas = elements.filter(
    (element) => lowered(element, 'http-equiv') === 'content-security-policy',
  )
  const policyOf = (meta: Html.Element) => attribute(meta, 'content') ?? ''
  const policies = new Policies([...headerPolicies, ...metas.map(policyOf)])
  const edits: { startOffset: number; endOffset: number; text: string }[] = []
  const replaceAttribute = (element: Html.Element, name: string, text: string) => {
    const place = element.sourceCodeLocation?.attrs?.[name]
    if (place) edits.push({ ...place, text })
  }

  for (const element of elements) {
    const hasNonce = attribute(element, 'nonce') !== undefined
    const integrity = attribute(element, 'integrity')
    if (integrity && loadsScript(element)) {
      const nonce = hasNonce ? undefined : policies.allowWithout(integrity)
      replaceAttribute(element, 'integrity', nonce ? `nonce="${nonce}"` : '')
    }
    const place = element.childNodes[0]?.sourceCodeLocation
    if (element.tagName !== 'script' || !place || attribute(element, 'src') !== undefined) continue
    const code = html.slice(place.startOffset, place.endOffset)
    const type = lowered(element, 'type')
    let text: string | undefined
    if (type === 'importmap') text = withoutIntegrity(code)
    else if (SCRIPT_TYPE.test(type)) text = await rewriteInPlace(code, place, rewrite)
    if (text && ((await policies.allowInline(code, text)) || hasNonce)) {
      edits.push({ ...place, text })
    }
  }
  if (edits.length === 0) return undefined

  for (const meta of metas) {
    const amended = policies.amend(policyOf(meta))
    const quoted = amended.replaceAll('&', '&amp;').replaceAll('"', '&quot;')
    if (amended !== policyOf(meta)) replaceAttribute(meta, 'content', `content="${quoted}"`)
  }
  let output = ''
  let at = 0
  for (const edit of edits.sort((a, b) => a.startOffset - b.startOffset)) {
    output += html.slice(at, edit.startOffset) + edit.text
    at = edit.endOffset
  }
  return { html: output + html.slice(at), amendPolicy: (policy) => policies.amend(policy) }
}

/** With blanks before it, so that the positions in it are those of the page. */
async function rewriteInPlace(
  code: string,
  { startLine, startCol }: { startLine: number; startCol: number },
  rewrite: (code: string) => Promise<string | undefined>,
): Promise<string | undefined> {
  // A source map counts from the script's own start.
  const hasMap = code.includes('sourceMappingURL=')
  const blanks = hasMap ? '' : '\n'.repeat(startLine - 1) + ' '.repeat(startCol - 1)
  const text = await rewrite(blanks + code)
  return text?.startsWith(blanks) ? text.slice(blanks.length) : text
}

/** In no particular order, and with those in templates. */
function elementsOf(document: Html.Document): Html.Element[] {
  const found: Html.Element[] = []
  const waiting: Html.ParentNode[] = [document]
  for (let parent = waiting.pop(); parent; parent = waiting.pop()) {
    for (const node of parent.childNodes) {
      if (!('tagName' in node)) continue
      waiting.push(node.tagName === 'template' && 'content' in node ? node.content : node)
      if (node.namespaceURI === names.NS.HTML && /^(script|link|meta)$/.test(node.tagName)) {
        found.push(node)
      }
    }
  }
  return found
}

function attribute(element: Html.Element, name: string): string | undefined {
  return element.attrs.find((candidate) => candidate.name === name)?.value
}

function lowered(element: Html.Element, name: string): string {
  return attribute(element, name)?.trim().toLowerCase() ?? ''
}

function loadsScript(element: Html.Element): boolean {
  if (element.tagName === 'script') return true
  return lowered(element, 'rel').includes('modulepreload') || lowered(element, 'as') === 'script'
}

function withoutIntegrity(importMap: string): string | undefined {
  try {
    const { integrity, ...rest } = JSON.parse(importMap) as Record<string, unknown>
    if (!integrity) return undefined
    // The lines below it keep their numbers.
    return JSON.stringify(rest).replaceAll('<', '\\u003c') + importMap.replace(/[^\n]/g, '')
  } catch {
    return undefined
  }
}
