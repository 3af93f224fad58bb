import { batch, type Cleanup, unown, untrack } from '../../index.ts'
import { AppError, reportUncaught, throwAll } from '../errors.ts'
import type { Part } from '../part.ts'
import { causedBy, probe, type ProbedListener } from '../probe.ts'

/** Event names, each with the type of its payload. */
export type AnyEvents = Record<string, unknown>

export type EventName<Events> = keyof Events & string

/** An event whose payload may be `undefined` is emitted without one. */
export type PayloadArgument<Payload> = undefined extends Payload
  ? [payload?: Payload]
  : [payload: Payload]

interface ListenOptions {
  once?: boolean | undefined
  /** The part that listens. The listener ends with it. */
  node?: Part | undefined
}

interface Entry extends ProbedListener {
  callback: (...args: unknown[]) => unknown
  once: boolean
  remove: Cleanup
}

const DEEPEST_NESTING = 100
let nesting = 0
/** Ends every event under way: with two listeners in a loop, going on would take 2^100 calls. */
let loop: AppError | undefined

/** The listeners of one part, by event name. They end with the part. */
export class Listeners<Events = AnyEvents> {
  readonly #part: Part
  readonly #onError: (error: unknown) => void
  readonly #byEvent = new Map<string, Set<Entry>>()

  /** `onError` gets what an async listener rejects with. */
  constructor(part: Part, onError: (error: unknown) => void = reportUncaught) {
    this.#part = part
    this.#onError = onError
    part.onDispose(() => {
      for (const entries of this.#byEvent.values()) for (const entry of entries) entry.remove()
    })
  }

  on<Name extends EventName<Events>>(
    event: Name,
    listener: (payload: Events[Name], ...rest: never[]) => unknown,
    { once = false, node }: ListenOptions = {},
  ): Cleanup {
    this.#check('listen to', event)
    if (typeof listener !== 'function') {
      const message = `The listener for "${event}" of ${this.#part.name} is not a function`
      throw new AppError('INVALID_ARGUMENT', message)
    }
    const entries = this.#byEvent.get(event) ?? new Set()
    let leaveNode: Cleanup | undefined = undefined
    const remove = (): void => {
      if (!entries.delete(entry)) return
      if (entries.size === 0) this.#byEvent.delete(event)
      leaveNode?.()
    }
    const entry: Entry = { callback: listener as Entry['callback'], node, once, remove }
    this.#byEvent.set(event, entries.add(entry))
    probe?.listening(entry)
    leaveNode = node?.onDispose(remove)
    return remove
  }

  has(event: string): boolean {
    return this.#byEvent.has(event)
  }

  /** Calls every listener, then throws what they threw. Returns whether there was one. */
  emit<Name extends EventName<Events>>(event: Name, payload?: Events[Name]): boolean {
    this.#check('emit', event)
    const token = {}
    probe?.emitted(token, this.#part, event, payload)
    return dispatch(this.#part, event, (errors) => this.deliver(token, event, [payload], errors))
  }

  /** Inside `dispatch`: calls the listeners for an event that is already reported as `token`. */
  deliver(token: object, event: string, args: unknown[], errors: unknown[]): boolean {
    const entries = this.#byEvent.get(event)
    if (!entries) return false
    for (const entry of [...entries]) {
      if (loop) break
      if (!entries.has(entry)) continue
      if (entry.once) entry.remove()
      probe?.handling(entry, token)
      try {
        const { callback } = entry
        const result = causedBy(entry, () => batched(() => callback(...args)))
        if (result instanceof Promise) result.catch(this.#onError)
      } catch (error) {
        errors.push(error)
      }
    }
    return true
  }

  #check(verb: string, event: unknown): void {
    if (typeof event !== 'string') {
      const message = `An event of ${this.#part.name} is named by a string, not ${typeof event}`
      throw new AppError('INVALID_ARGUMENT', message)
    }
    if (this.#part.disposed) this.#part.checkAlive(`${verb} "${event}"`)
  }
}

function batched(work: () => unknown): unknown {
  let result: unknown
  batch(() => void (result = work()))
  return result
}

/** Runs one event's deliveries apart from the effect that may be emitting, and throws their errors. */
export function dispatch(
  part: Part,
  event: string,
  deliver: (errors: unknown[]) => boolean,
): boolean {
  if (nesting >= DEEPEST_NESTING) {
    const message = `"${event}" of ${part.name} is emitted inside ${nesting} other events: listeners are in a loop`
    loop ??= new AppError('EVENT_LOOP', message, { params: { event } })
  }
  if (loop) throw loop
  const errors: unknown[] = []
  let heard: boolean
  nesting++
  try {
    heard = unown(() => untrack(() => deliver(errors)))
    if (loop) throw loop
  } finally {
    if (--nesting === 0) loop = undefined
  }
  throwAll(errors, `listeners for "${event}" of ${part.name}`)
  return heard
}
