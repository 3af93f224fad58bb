import Module from 'node:module'
import { candidates, type InstrumentModule, transformForNode } from './node-transform.ts'
import { mayHideImports, transformingImports } from './required-imports.ts'

/** Undocumented, but the one place that every `require` passes, ES modules included. */
interface Compiler {
  _compile: (this: Compiler, code: string, file: string, ...rest: unknown[]) => unknown
}

export function hookCommonJs(): void {
  const require = Module.createRequire(import.meta.url)
  const compiler = Module.prototype as unknown as Compiler
  const compile = compiler._compile
  let loading = false

  function load(): InstrumentModule {
    // The transform's own files pass through the hook as they load.
    loading = true
    try {
      return require('./instrument.js') as InstrumentModule
    } finally {
      loading = false
    }
  }

  function transform(code: string, file: string): string {
    const wanted = !loading && candidates.includes(code, file)
    return wanted ? transformForNode(code, file, load) : code
  }

  compiler._compile = function (code, file, ...rest) {
    const transformed = transform(code, file)
    if (loading || !mayHideImports(code, rest[0])) {
      return compile.call(this, transformed, file, ...rest)
    }
    return transformingImports(transform, () => compile.call(this, transformed, file, ...rest))
  }
}
