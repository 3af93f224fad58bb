import { Candidates } from './candidates.ts'
import type * as Instrument from './instrument.ts'
import { orUnobserved } from './unobserved.ts'

const OWN_FOLDER = new URL('../..', import.meta.url).href
const extra = process.env.RIPPLESCOPE_FACTORIES?.split(',').map((name) => name.trim())

/** Asked first, so that the parser is loaded only when a file needs it. */
export const candidates = new Candidates(extra?.filter(Boolean))

export type InstrumentModule = typeof Instrument

/** Our own files pass through the hooks too, and they name what they look for. */
export function isForeignFile(url: string): boolean {
  return url.startsWith('file:') && !url.startsWith(OWN_FOLDER)
}

/** Never fails the app's import. */
export function transformForNode(code: string, file: string, load: () => InstrumentModule): string {
  return orUnobserved(file, () => load().instrumentWithInlineMap(code, file, candidates)) ?? code
}
