import type { Hooks } from './adapter.ts'
import { BUILT_IN_ADAPTERS } from './adapters/built-in.ts'
import { watchDom } from './adapters/dom/watch.ts'
import { watchTraffic } from './adapters/traffic/watch.ts'
import { AGENT_GLOBAL, type AgentGlobal } from './agent-global.ts'
import { Guards } from './guards.ts'
import { Outbox } from './outbox.ts'
import { configureRedaction } from './redaction/secret-names.ts'
import type { AgentSettings } from './settings.ts'
import { siteCalls } from './site-calls.ts'
import type { OpenTransport } from './transport.ts'
import { watchProxies } from './values/proxies.ts'

interface AgentOptions {
  transport: OpenTransport
  /** Where the platform can tell. */
  isProxy?: (value: unknown) => boolean
  backlogCap?: number
  /** For a target that can be ended with no warning. */
  flushEachTurn?: boolean
  /** Times each run from the start. */
  profiling?: boolean
  /** How many nodes, from the first, to keep from being collected. Never for an app. */
  keptNodes?: number
  /** With none, neither requests nor the DOM are watched. */
  settings?: AgentSettings | undefined
  /** Nothing is redacted, since the records stay in the process. */
  keepsSecrets?: boolean
}

export interface Agent {
  /** Hands every record so far to the transport. */
  flush(): void
  /** Flushes, and from now on after each turn too: the target may end at any moment. */
  hurry(): void
  /** Flushes, and then records nothing more and lets go of the graph. */
  stop(): void
  /** Calls `drain` after that, and again after each later report: exit handlers still write. */
  exit(drain: () => void): void
}

/** Sets up the global that transformed code calls. It must run before the app, and once. */
export function installAgent({
  transport,
  isProxy,
  backlogCap,
  flushEachTurn,
  profiling = false,
  keptNodes = 0,
  settings,
  keepsSecrets,
}: AgentOptions): Agent {
  configureRedaction(!keepsSecrets && (settings?.redact ?? []))
  const outbox = new Outbox(transport, backlogCap)
  const stream = outbox.stream
  stream.profiling = profiling
  stream.keptNodes = keptNodes
  const guards = new Guards(stream)
  const register: AgentGlobal['register'] = (adapter) => guards.register(adapter)
  const isStopped = (): boolean => guards.stopped

  function flush(): void {
    guards.tellFailures()
    outbox.finish()
  }

  stream.onTurnEnd = () => {
    guards.tellFailures()
    if (flushEachTurn) stream.writer.flush()
    // Last, since a send passes the hooks of the traffic adapter.
    guards.shut()
  }

  const api: AgentGlobal = {
    register,
    ...siteCalls(stream, isStopped),
    capture(sink) {
      const stop = outbox.tap(sink)
      return () => {
        guards.tellFailures()
        stop()
      }
    },
    evaluating: (file) => stream.leftovers.evaluating(file),
    unsupported: (library, problem) => guards.reportProblem(library, problem),
    second: (_first, second) => second,
    rethrow(error) {
      // The marker keeps Node from printing this line as the place of an uncaught error.
      throw error // node-do-not-add-exception-line
    },
  }
  Object.defineProperty(globalThis, AGENT_GLOBAL, { value: withAdapters(api) })
  const unwatchDom =
    settings && typeof window !== 'undefined'
      ? watchDom(stream, api, !!settings.allEvents)
      : undefined
  if (settings && settings.traffic !== false) watchTraffic(stream, register, isStopped)
  watchProxies(isProxy)

  return {
    flush,
    hurry() {
      flushEachTurn = true
      flush()
    },
    stop() {
      flush()
      guards.stop()
      unwatchDom?.()
      stream.breakpoints.clear()
      // Each of the app's nodes still holds its own entry, which must not hold the others.
      for (const node of stream.nodes.values()) {
        node.forgetSources()
        node.owned = undefined
      }
      stream.nodes.clear()
    },
    exit(drain) {
      if (stream.libraries.size > 0) {
        stream.startCascade()
        stream.writer.exit()
      }
      const finish = (): void => {
        flush()
        drain()
      }
      guards.afterEachHook(finish)
      finish()
    },
  }
}

/**
 * An adapter starts when a library's code first asks for its hooks. The getters are on the
 * prototype, so that the hooks, once there, are a plain property of a fast object.
 */
function withAdapters(api: AgentGlobal): AgentGlobal {
  const waiting = {}
  const global = Object.assign(Object.create(waiting) as object, api)
  for (const [key, adapter] of Object.entries(BUILT_IN_ADAPTERS)) {
    Object.defineProperty(waiting, key, {
      get() {
        const value = api.register<Hooks>(adapter)
        Object.defineProperty(global, key, { value })
        return value
      },
    })
  }
  return global
}
