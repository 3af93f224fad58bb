// Before Node 22.15, no hook runs on what a required ES module imports. Node's loader does open those
// files through the public `fs.openSync`, so for the time of such a `require` it is handed a copy.
import { randomUUID } from 'node:crypto'
import fs, { openSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import Module from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import { isForeignFile } from './node-transform.ts'
import { orUnobserved } from './unobserved.ts'

const STATIC_IMPORT = /(?:^|[;}])[ \t]*(?:import[\s{*"']|export\s*[{*])/m

/** Whether Node may be about to load imports of this required file past every hook. */
export function mayHideImports(code: string, format: unknown): boolean {
  return !('registerHooks' in Module) && format !== 'commonjs' && STATIC_IMPORT.test(code)
}

/** Passes the ES modules that Node reads during `work` through `transform`. */
export function transformingImports<T>(
  transform: (code: string, file: string) => string,
  work: () => T,
): T {
  const original = fs.openSync
  let active = true
  const open: typeof fs.openSync = (path, ...rest) => {
    if (!active || !(path instanceof URL) || !isForeignFile(path.href) || !isLoaderCalling()) {
      return original(path, ...rest)
    }
    const file = fileURLToPath(path)
    const code = readFileSync(file, 'utf8')
    const transformed = isModule(code, file) ? transform(code, file) : code
    const copy = transformed === code ? undefined : orUnobserved(file, () => openCopy(transformed))
    return copy ?? original(path, ...rest)
  }
  fs.openSync = open
  try {
    return work()
  } finally {
    active = false
    // The module has run by now, and may have put a wrapper of its own around this one.
    if (fs.openSync === open) fs.openSync = original
  }
}

/** The app may read its own source as it starts, and must get it as it is. */
function isLoaderCalling(): boolean {
  const { stackTraceLimit } = Error
  // Not an assignment, which would throw where the app has frozen `Error`.
  Reflect.set(Error, 'stackTraceLimit', 10)
  const { stack } = new Error()
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  return String(stack).includes('getSourceSync (node:internal/modules/esm/load')
}

/** CommonJS is left alone here, since it passes commonjs-hook.ts when it runs. */
function isModule(code: string, file: string): boolean {
  if (!file.endsWith('.js')) return file.endsWith('.mjs')
  try {
    compileFunction(code)
    return false
  } catch {
    return true
  }
}

/** The file has no name by the time that its descriptor is returned. */
function openCopy(text: string): number {
  const path = join(tmpdir(), `ripplescope-${randomUUID()}`)
  try {
    writeFileSync(path, text, { flag: 'wx', mode: 0o600 })
    return openSync(path, 'r')
  } finally {
    rmSync(path, { force: true })
  }
}
