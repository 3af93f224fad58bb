// Gets hooks and names into a script as a browser loads it. Nothing here may need Node.
import type { Node } from 'oxc-parser'
import { redactText } from '../../redaction/secret-text.ts'
import type { Edits } from '../edits.ts'
import { usesAlien } from '../libraries/alien/sites.ts'
import {
  appRewrites,
  FACTORIES,
  hookLibraries,
  importedLibraries,
  mayHoldLibrary,
  usesProxies,
} from '../libraries/all.ts'
import { usesSolid } from '../libraries/solid/setters.ts'
import { Lines } from '../lines.ts'
import { mapComment } from '../map-comment.ts'
import { markWrites } from '../write-sites.ts'
import { MAY_WRITE } from '../writes.ts'
import { assemble, IS_REWRITTEN } from './assemble.ts'
import { Factories, type ImportedFactories } from './factories.ts'
import { importedFactories } from './imported-factories.ts'
import { nameCalls, USES_FACTORY } from './name-calls.ts'
import { functionName, nameBefore, nameComponents, targetName } from './original-names.ts'
import { Originals } from './originals.ts'
import { loadMap, shiftedMapComment } from './page-map.ts'
import { MAX_SCRIPT_LENGTH, parseScript } from './parse-script.ts'

interface Script {
  code: string
  /** For an inline script, its page's. */
  url: string
  /** From a `SourceMap` header. Drop that header if the code changes: the new code has its own map. */
  sourceMapUrl?: string | undefined
  /** Fetches a source map, or a chunk that the script imports, as the page would. */
  loadText(url: string): Promise<string | undefined>
}

export interface Rewritten {
  /** `undefined` to pass the original on untouched. */
  code: string | undefined
  /** What the user should know about this script. */
  notice?: string
}

/** Never rejects. The result needs no import, and also runs where there is no agent. */
export async function rewriteScript(script: Script): Promise<Rewritten> {
  const { code, url, loadText } = script
  const hasLibrary = mayHoldLibrary(code)
  if (IS_REWRITTEN.test(code) || (!hasLibrary && code.length > MAX_SCRIPT_LENGTH))
    return { code: undefined }
  try {
    const comment = mapComment(code)
    const reference = script.sourceMapUrl || comment?.url
    let notice: string | undefined
    const map = !reference
      ? undefined
      : await loadMap(reference, url, loadText).catch((error: unknown) => {
          notice = `The source map of ${url} is not used, because ${reasonOf(error)}. Names and positions are those of the script.`
          return undefined
        })
    const originals = map && new Originals(map, code)
    const imported = map ? undefined : await importedFactories(code, url, loadText)
    const mayUseLibrary = originals
      ? createsNodes(originals) || writes(originals, code) || rendersSignals(originals, code)
      : !!imported?.size || USES_FACTORY.test(code)
    if (!hasLibrary && !mayUseLibrary) return { code: undefined }

    const body = map && comment ? code.slice(0, comment.start) + code.slice(comment.end) : code
    const output = assemble(body, editsFor(script, originals, imported))
    if (!output) return { code: undefined }
    if (map) return { code: output.code + shiftedMapComment(map, code, output.insertions) }
    return notice ? { code: output.code, notice } : { code: output.code }
  } catch (error) {
    if (!hasLibrary) return { code: undefined }
    return { code: undefined, notice: `${url} is not observed, because ${reasonOf(error)}.` }
  }
}

function editsFor(
  { code, url }: Script,
  originals: Originals | undefined,
  imported: ImportedFactories | undefined,
): Edits {
  const syntax = parseScript(code)
  const { edits, prelude } = hookLibraries(syntax, code)
  const hasLibrary = !edits.empty || edits.factories.size > 0 || !!prelude
  const lines = new Lines(code)
  // That of an inline script is the page's, whose query may hold a credential.
  const file = redactText(url)
  const inScript = (offset: number) => {
    const { line, column } = lines.positionOf(offset)
    return { file, line, column: column + 1 }
  }
  // Not its start, which for an inlined function may map to the app's call.
  for (const { start, end } of edits.factories) originals?.disown((start + end) >> 1)
  const sites = nameCalls(syntax, new Factories(syntax, edits, imported), originals, inScript)
  edits.add(sites)
  const own = originals ? rewritesOf(originals) : new Set<never>()
  const resumes = own.size > 0
  // With no map, a library's own writes cannot be told from the app's.
  if (originals || (!hasLibrary && !sites.empty)) {
    const locate = (offset: number) =>
      originals ? originals.at(offset)?.position : inScript(offset)
    const originalName = originals?.nameOf.bind(originals)
    const namesLibrary = resumes || !sites.empty
    const texts = [...(originals?.app.values() ?? [])].map((text = '') => text)
    const also = {
      resumes,
      setters: texts.some(usesAlien),
      pairs: texts.some(usesSolid),
      proxies: texts.some(usesProxies),
    }
    edits.add(markWrites(syntax, { code, namesLibrary, locate, originalName, ...also }))
  }
  if (originals) {
    const source = {
      locate: (offset: number) => originals.at(offset)?.position,
      nameOf: (identifier: Node) => originals.nameOf(identifier),
      callbackName: (callback: Node) => functionName(callback, originals),
      targetName: (value: Node) =>
        nameBefore(originals.at(value.start)?.context()?.before) ??
        targetName(value, syntax, originals),
    }
    for (const markApp of own) edits.addOutside(markApp(syntax, source))
  }
  if (originals && (resumes || rendersSignals(originals, code)))
    edits.add(nameComponents(syntax, code, originals))
  if (prelude) edits.wrap({ start: syntax.start, end: code.length }, `;${prelude}`, '')
  return edits
}

function rewritesOf({ app }: Originals) {
  return new Set([...app.values()].flatMap((text = '') => appRewrites(text)))
}

function createsNodes({ app, map }: Originals): boolean {
  const isNamed = map.names.some((name) => FACTORIES.has(name))
  return [...app.values()].some((text) =>
    text ? USES_FACTORY.test(text) || importedLibraries(text).length > 0 : isNamed,
  )
}

function writes({ app }: Originals, code: string): boolean {
  return MAY_WRITE.test(code) && [...app.values()].some((text) => !text || MAY_WRITE.test(text))
}

/** Only Preact's components are nodes. A chunk of JSX need not name it. */
function rendersSignals({ app, map }: Originals, code: string): boolean {
  const sources = map.resolvedSources
  const hasPreact = sources.some((source) => source.includes('preact'))
  const readsValue = code.includes('.value')
  return [...app].some(
    ([index, text]) =>
      hasPreact || text?.includes('preact') || (readsValue && /\.[jt]sx\b/.test(sources[index]!)),
  )
}

function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
