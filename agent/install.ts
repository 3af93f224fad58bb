import { formatPreview } from '../trace/preview.ts'
import type { Adapter, GuardedHooks, Hooks } from './adapter.ts'
import { BUILT_IN_ADAPTERS } from './adapters/built-in.ts'
import { watchDom } from './adapters/dom/watch.ts'
import { watchTraffic } from './adapters/traffic/watch.ts'
import { AGENT_GLOBAL, type AgentGlobal } from './agent-global.ts'
import { Outbox } from './outbox.ts'
import { warn } from './platform.ts'
import { Recorder } from './recorder.ts'
import { configureRedaction } from './redaction/secret-names.ts'
import type { AgentSettings } from './settings.ts'
import { siteCalls } from './site-calls.ts'
import type { Stream } from './stream.ts'
import type { OpenTransport } from './transport.ts'
import { previewValue } from './values/preview-value.ts'
import { watchProxies } from './values/proxies.ts'
import { nodeOf } from './weak-ids.ts'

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
  let stopped = false
  let afterHook: (() => void) | undefined
  /** Noted with no call and told later, since the error may be that the app has used up the stack. */
  const failures: { library: string; error: unknown }[] = []

  function tellFailures(): void {
    for (const { library, error } of failures.splice(0)) {
      const reason = formatPreview(previewValue(error, nodeOf))
      const problem = `Its adapter failed and was switched off, so its nodes are out of date: ${reason}`
      reportProblem(stream, library, problem)
    }
  }

  function flush(): void {
    tellFailures()
    outbox.finish()
  }

  stream.onTurnEnd = () => {
    tellFailures()
    if (flushEachTurn) stream.writer.flush()
  }

  function register<H extends Hooks>(adapter: Adapter<H>): GuardedHooks<H> | undefined {
    let working = true
    // Made now: at the end of the stack, even an object literal can fail.
    const failure = { library: adapter.library, error: undefined as unknown }
    const guard =
      (hook: (...args: never[]) => void) =>
      (...args: never[]): unknown => {
        if (stopped) return args[0]
        try {
          stream.wake()
          if (working) hook(...args)
          afterHook?.()
        } catch (error) {
          if (!working) return args[0]
          working = false
          failure.error = error
          failures[failures.length] = failure
        }
        return args[0]
      }
    try {
      const hooks = Object.entries(adapter.hooks(new Recorder(stream, adapter)))
      return Object.fromEntries(hooks.map(([name, hook]) => [name, guard(hook)])) as GuardedHooks<H>
    } catch (error) {
      failures.push({ ...failure, error })
      tellFailures()
      return undefined
    }
  }

  const api: AgentGlobal = {
    register,
    ...siteCalls(stream, () => stopped),
    capture(sink) {
      const stop = outbox.tap(sink)
      return () => {
        tellFailures()
        stop()
      }
    },
    evaluating: (file) => stream.leftovers.evaluating(file),
    unsupported: (library, problem) => reportProblem(stream, library, problem),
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
  if (settings && settings.traffic !== false) watchTraffic(stream, register, () => stopped)
  watchProxies(isProxy)

  return {
    flush,
    hurry() {
      flushEachTurn = true
      flush()
    },
    stop() {
      flush()
      stopped = true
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
      afterHook = () => {
        flush()
        drain()
      }
      afterHook()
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

function reportProblem(stream: Stream, library: string, problem: string): void {
  const known = stream.libraries.get(library)
  if (known?.problem === problem) return
  stream.declare({ library, capabilities: known?.capabilities ?? [], problem })
  warn(`${library}: ${problem}`)
}
