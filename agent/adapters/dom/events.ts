// Which DOM events are recorded though they cause nothing, and what their listeners are the cause of.
import { Dispatch, type DomEvents, phaseOf, typeOf } from '../../dom-events.ts'
import type { Stream } from '../../stream.ts'
import { isObject } from '../../values/built-ins.ts'
import { nodeOf } from '../../weak-ids.ts'
import { isHighRate, MAX_RATE, Rates } from './rates.ts'

interface EventOptions {
  allEvents: boolean
  /** No script has run before the agent, so it knows every listener. */
  first: boolean
}

/** One call of `dispatchEvent`. */
export interface Sending {
  dispatch?: Dispatch
  returned: boolean
}

const TOO_FAST = `Those past ${MAX_RATE} in a second are recorded only if they cause something.`

export function eventHooks(stream: Stream, found: () => void, options: EventOptions) {
  const { Element, CustomEvent } = globalThis
  const events: DomEvents = stream.origins.domEvents
  const rates = new Rates()
  /** Whether a dispatch is recorded whatever it causes, and whether it is the last that is. */
  const wanted = new WeakMap<Dispatch, boolean | 'last'>()
  /** Those that have a level of the stream's stack to themselves. */
  const sent = new WeakSet<Dispatch>()

  function admit(type: string): boolean | 'last' {
    if (options.allEvents) return true
    if (isHighRate(type)) return false
    const count = rates.count(type)
    return count === MAX_RATE ? 'last' : count < MAX_RATE
  }

  /** Not those of sockets, requests and the like, nor any before there is something to explain. */
  function admitHeard({ event, target }: Dispatch): boolean | 'last' {
    const type = typeOf(event)
    const isOfPage = target instanceof Element || isHighRate(type)
    return stream.libraries.size > 0 && isOfPage && admit(type)
  }

  function record(dispatch: Dispatch): void {
    if (dispatch.seq) return
    const seq = events.record(dispatch)
    if (wanted.get(dispatch) === 'last') stream.writer.detail(0, seq, 'left out', TOO_FAST)
  }

  return {
    sending(sending: Sending, target: unknown, event: unknown): void {
      if (!isObject(target) || !canBeDispatched(event)) return
      const outer = events.innermost()
      const dispatch = new Dispatch(event, target)
      const { cause } = stream
      const type = typeOf(event)
      // An `on…` handler would hear it unseen.
      const isPlatforms = `on${type}` in target || `on${type}` in window
      if (!isPlatforms || event instanceof CustomEvent || nodeOf(target)) {
        found()
        wanted.set(dispatch, admit(type))
        dispatch.listenersKnown = options.first && !isPlatforms
      }
      const origin = wanted.get(dispatch) ? stream.origins.causeOf(undefined) : cause
      dispatch.cause = () => origin || (outer ? events.handle(outer) : 0)
      sent.add(events.begin(dispatch))
      stream.push(0, stream.runningId)
      sending.dispatch = dispatch
    },

    sent({ dispatch, returned }: Sending): void {
      if (!dispatch) return
      stream.pop()
      if (returned && wanted.get(dispatch)) record(dispatch)
    },

    reaching(event: Event, listener: Dispatch['listener']): void {
      const dispatch = events.of(event)
      dispatch.turnTo(listener)
      if (!wanted.has(dispatch)) {
        wanted.set(dispatch, admitHeard(dispatch))
        // As with `button.click()` in an effect.
        const { cause } = stream
        if (cause) dispatch.cause = () => cause
      }
      if (wanted.get(dispatch)) record(dispatch)
      const handle = dispatch.seq ? events.handle(dispatch) : 0
      if (sent.has(dispatch)) stream.cause = handle
    },

    passed(event: Event): void {
      const dispatch = events.of(event)
      dispatch.turnTo(undefined)
      if (sent.has(dispatch)) stream.cause = 0
    },

    passing(event: Event): void {
      events.of(event)
    },
  }
}

function canBeDispatched(event: unknown): event is Event {
  try {
    return phaseOf(event) === 0
  } catch {
    return false
  }
}
