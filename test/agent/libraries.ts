// The real libraries, bare or instrumented, in each form that reaches an app, behind one small API.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { extname, join, resolve } from 'node:path'
import { Candidates } from '../../agent/inject/candidates.ts'
import { instrument } from '../../agent/inject/instrument.ts'
import { ALIEN } from './drivers/alien.ts'
import { SVELTE } from './drivers/svelte.ts'
import { SOLID } from './drivers/solid.ts'
import { VUE } from './drivers/vue.ts'
import { named } from './in-process.ts'
import { asShipped, bundled } from './library-sources.ts'

const PREACT = resolve('node_modules/@preact/signals-core/dist')
const CAUSE_EFFECT = resolve('node_modules/@zeix/cause-effect')

function preactApi(library) {
  const wrap = (signal) => ({
    get: () => signal.value,
    set: (value) => void (signal.value = value),
  })
  return {
    state: (name, value) => wrap(library.signal(named(name, value))),
    memo: (name, compute) => wrap(library.computed(named(name, () => compute()))),
    effect: (name, run) => library.effect(named(name, () => run())),
    /** Preact has no ownership, so a parent disposes its child in its cleanup. */
    parent: (name, run) => library.effect(named(name, () => run())),
    batch: library.batch,
    untrack: library.untracked,
  }
}

function causeEffectApi(library) {
  return {
    state: (name, value) => library.createState(named(name, value)),
    memo: (name, compute) => library.createMemo(named(name, () => compute())),
    effect: (name, run) => library.createEffect(named(name, () => run())),
    parent: (name, run) => library.createEffect(named(name, () => void run())),
    batch: library.batch,
    untrack: library.untrack,
  }
}

const preact = { library: '@preact/signals-core', api: preactApi }
/** A memo that loses its last reader also lets go of its sources. */
const causeEffect = { library: '@zeix/cause-effect', api: causeEffectApi, releasesSources: true }

export const PREACT_MODULE = {
  ...preact,
  title: 'Preact, ES module',
  source: asShipped(join(PREACT, 'signals-core.mjs')),
}
export const PREACT_1_15 = {
  ...preact,
  title: 'Preact 1.15',
  source: asShipped(resolve('node_modules/preact-signals-core-1.15/dist/signals-core.mjs')),
}
export const CAUSE_EFFECT_MODULE = {
  ...causeEffect,
  title: 'cause-effect, as shipped',
  source: asShipped(join(CAUSE_EFFECT, 'index.js')),
}

export const CORE = {
  library: 'ripplescope/core',
  api: causeEffectApi,
  title: 'the core',
  source: bundled(resolve('core/index.ts')),
}

export const BUILDS = [
  CORE,
  PREACT_MODULE,
  { ...preact, title: 'Preact, CommonJS', source: asShipped(join(PREACT, 'signals-core.js')) },
  {
    ...preact,
    title: 'Preact, in a minified bundle',
    source: bundled(join(PREACT, 'signals-core.module.js')),
  },
  CAUSE_EFFECT_MODULE,
  {
    ...causeEffect,
    title: 'cause-effect, unminified',
    source: asShipped(join(CAUSE_EFFECT, 'index.dev.js')),
  },
  {
    ...causeEffect,
    title: 'cause-effect, in a minified bundle',
    source: bundled(join(CAUSE_EFFECT, 'index.ts')),
  },
]

/**
 * The builds that the scenarios and the random programs run on. A framework's come from its file in
 * drivers/, whose `api` flushes the framework's scheduler after each write, batch and new effect.
 */
export const SUITE_BUILDS = [
  ...BUILDS,
  PREACT_1_15,
  // One line for each driver.
  SOLID,
  ALIEN,
  SVELTE,
  VUE,
]

/** A fresh copy of the library's exports. */
export async function load({ source }, { instrumented = true } = {}) {
  const { file, code } = await source()
  const text = instrumented
    ? instrument(code, file, { candidates: new Candidates() }).toString()
    : code
  const folder = mkdtempSync(join(tmpdir(), 'ripplescope-library-'))
  const copy = join(
    folder,
    extname(file) === '.js' && code.includes('exports.') ? 'copy.cjs' : 'copy.mjs',
  )
  try {
    // The core finds the agent by itself, so a bare copy must look in vain.
    writeFileSync(copy, instrumented ? text : text.replace('.coreProbe1', '.none'))
    return createRequire(import.meta.url)(copy)
  } finally {
    rmSync(folder, { recursive: true })
  }
}
