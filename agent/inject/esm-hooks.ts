// Node runs these on a thread of their own.
import type { LoadHook } from 'node:module'
import { fileURLToPath } from 'node:url'
import { candidates, isForeignFile, transformForNode } from './node-transform.ts'

export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context)
  const { format, source } = loaded
  // CommonJS comes with no source unless another loader gave one; commonjs-hook.ts sees it later.
  if (!source || !/^(module|commonjs)/.test(format ?? '')) return loaded
  if (!isForeignFile(url)) return loaded
  const code = typeof source === 'string' ? source : new TextDecoder().decode(source)
  const file = fileURLToPath(url)
  if (!candidates.includes(code, file)) return loaded
  // Not `require`, which Node 22 cannot do for an ES module on this thread.
  const instrument = await import('./instrument.ts').catch((error: Error) => error)
  const transformed = transformForNode(code, file, () => {
    if (instrument instanceof Error) throw instrument
    return instrument
  })
  return { ...loaded, source: transformed }
}
