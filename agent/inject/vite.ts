// ripplescope/vite
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { SourceMapInput } from '@jridgewell/trace-mapping'
import type { Plugin } from 'vite'
import { AGENT_MODULE_PATH } from '../dev-server-paths.ts'
import { findAgentUrl } from './home.ts'
import { Candidates, type InstrumentOptions, instrumentWithMap } from './instrument.ts'
import { type AgentSettings, withEnvironment } from './settings-variables.ts'
import { Relay } from './vite-relay.ts'

export interface RipplescopeOptions extends AgentSettings {
  /** More functions whose calls get names and positions: those of your own adapter's library. */
  factories?: string[]
  /** Origins of pages that load their scripts from this dev server but are served by another. */
  origins?: string[]
}

const { version } = createRequire(import.meta.url)('ripplescope/package.json') as {
  version: string
}

const HUB_FOUND = 'pages from this server will show in its window'
const NO_HUB = 'run "npx ripplescope" to inspect the pages from this server'

/** Their plugins turn JSX into calls that create nodes. */
const JSX_COMPILERS = ['solid', 'vite:vue-jsx']

/** Adds the agent to pages on the dev server. A production build does not run it. */
export default function ripplescope(options: RipplescopeOptions = {}): Plugin[] {
  const candidates = new Candidates(options.factories)
  const relay = new Relay(options.origins ?? [])
  const settings = JSON.stringify(withEnvironment(options))
  let base = '/'
  let cacheDir = ''
  let compilesJsx = false

  /** Its nodes show only in what a framework's plugin makes of it. */
  const isCompiled = (file: string): boolean =>
    /\.(vue|svelte(\.[jt]s)?)$/.test(file) || (compilesJsx && /\.[jt]sx$/.test(file))

  function transform(code: string, file: string, more: Partial<InstrumentOptions>) {
    return instrumentWithMap(code, file, { candidates, agentModule: AGENT_MODULE_PATH, ...more })
  }

  const sources: Plugin = {
    // Browsers keep pre-bundled dependencies until Vite's hash changes, and names are part of it.
    name: `ripplescope@${version}`,
    apply: 'serve',
    // First, so that positions are those of the source and not of compiled TypeScript or JSX.
    enforce: 'pre',

    configResolved({ plugins }) {
      compilesJsx = plugins.some(({ name }) => JSX_COMPILERS.includes(name))
      // Svelte compiles `.svelte.js` modules in a late plugin too, which the user may list second.
      const compiler = plugins.findIndex(({ name }) => name === 'vite-plugin-svelte:compile-module')
      const own = plugins.findIndex(({ name }) => name === compiled.name)
      const order = plugins as Plugin[]
      if (own >= 0 && own < compiler) order.splice(compiler, 0, ...order.splice(own, 1))
    },

    configureServer(server) {
      ;({ base, cacheDir } = server.config)
      server.middlewares.use(relay.middleware)
      const { printUrls } = server
      server.printUrls = () => {
        printUrls()
        server.config.logger.info(`  ➜  Ripplescope: ${findAgentUrl() ? HUB_FOUND : NO_HUB}`)
      }
    },

    closeBundle: () => relay.close(),

    resolveId: (id) => (id === AGENT_MODULE_PATH ? id : undefined),

    load(id) {
      if (id !== AGENT_MODULE_PATH) return undefined
      const agent = readFileSync(new URL('../browser.bundle.js', import.meta.url), 'utf8')
      return `const ripplescopeSettings = ${settings};${agent}`
    },

    // Each instrumented module imports the agent. This covers a page that has none, and the code
    // that runs before the first.
    transformIndexHtml: () => [
      {
        tag: 'script',
        attrs: { type: 'module', src: base + AGENT_MODULE_PATH.slice(1) },
        injectTo: 'head-prepend',
      },
    ],

    // Pre-bundled dependencies pass through here too, and libraries are recognised by shape.
    transform(code, id, transformOptions) {
      const [file = '', query = ''] = id.split('?')
      const isInline = /html-proxy.*\.js$/.test(query)
      const isScript = isInline || /\.[cm]?[jt]sx?$/.test(file)
      if (transformOptions?.ssr || id === AGENT_MODULE_PATH || !isScript) return undefined
      if (isCompiled(file) || !isModule(query)) return undefined
      const page = isInline && existsSync(file) ? readFileSync(file, 'utf8') : undefined
      return transform(code, file, { page, prebundled: file.startsWith(`${cacheDir}/`) })
    },
  }

  const compiled: Plugin = {
    name: 'ripplescope:compiled',
    apply: 'serve',
    enforce: 'post',

    transform(code, id, transformOptions) {
      const [file = '', query = ''] = id.split('?')
      if (transformOptions?.ssr || !isCompiled(file) || !isModule(query)) return undefined
      const compilerMap = () => this.getCombinedSourcemap() as SourceMapInput
      return transform(code, file, { compilerMap })
    },
  }

  return [sources, compiled]
}

/** A classic worker is not: it cannot import the agent. */
function isModule(query: string): boolean {
  return !/(^|&)(raw|url|type=(classic|style))(&|$)/.test(query)
}
