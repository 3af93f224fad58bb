import { createEffect, untrack } from '../../index.ts'
import { createCell } from '../cells.ts'
import { AppError } from '../errors.ts'
import { handleOf, writeKeys } from '../models/internals.ts'
import type { AnyModel, KeyOf, ModelRef, StateOf } from '../models/types.ts'
import { checkOptions } from '../options.ts'
import { Part, type PartOptions } from '../part.ts'
import { probe } from '../probe.ts'

/** A signal, or what `modelKey` gives. */
export interface Bindable<T> {
  get(): T
  set(value: T): void
}

interface Conversion<Source, Target> {
  transform: (value: Source) => Target
  /** Throws to refuse the value. */
  reverse: (value: Target) => Source
}

export interface Binding {
  /** Why the target's value was refused, until either side changes again. */
  readonly refusal: string | undefined
  dispose(): void
}

/** One key of a model, as a signal that can be set. */
export function modelKey<M extends AnyModel, Key extends KeyOf<M>>(
  model: ModelRef<M>,
  key: Key,
): Bindable<StateOf<M>[Key]> {
  const handle = { model: handleOf('modelKey', model).model }
  const { state } = handle.model
  state.check(key)
  return {
    get: () => state.get(key) as StateOf<M>[Key],
    set: (value) => writeKeys(handle, 'a binding', { [key]: value }),
  }
}

/** Keeps two values in step. The target starts with the source's. */
export function createBinding<Source, Target>(
  source: Bindable<Source>,
  target: Bindable<Target>,
  options: PartOptions & Conversion<NoInfer<Source>, NoInfer<Target>>,
): Binding
export function createBinding<T>(
  source: Bindable<T>,
  target: { get(): NoInfer<T>; set: (value: NoInfer<T>) => void },
  options?: PartOptions,
): Binding
export function createBinding(
  source: Bindable<unknown>,
  target: Bindable<unknown>,
  options: PartOptions & Partial<Conversion<unknown, unknown>> = {},
): Binding {
  checkOptions('createBinding', options, ['name', 'transform', 'reverse'])
  check(source, target, options)
  const { transform = same, reverse = same } = options
  const part = new Part('scope', { name: options.name, fallback: 'binding' })
  const refusal = createCell<string | undefined>(part, 'refusal', undefined)
  /** What the two held when they were last in step. Seeing those again is an echo. */
  let last: { source: unknown; target: unknown } | undefined

  function writeBack(value: unknown): string | undefined {
    try {
      const parsed = reverse(value)
      if (options.reverse && isUnparsed(parsed)) return `It reads as ${String(parsed)}`
      source.set(parsed)
      return undefined
    } catch (error) {
      return error instanceof Error ? error.message : String(error)
    }
  }

  function keepInStep(): void {
    const now = { source: source.get(), target: target.get() }
    if (!last || !Object.is(now.source, last.source)) {
      untrack(() => target.set(transform(now.source)))
      refusal.set(undefined)
    } else if (!Object.is(now.target, last.target)) {
      refusal.set(untrack(() => writeBack(now.target)))
    }
    last = { source: source.get(), target: target.get() }
  }

  try {
    part.own(() => {
      probe?.casting({ owner: part, key: 'sync' })
      createEffect(keepInStep, { name: `${part.name}.sync` })
    })
  } catch (error) {
    part.dispose()
    throw error
  }
  const binding = {
    get refusal() {
      return refusal.get()
    },
    dispose: part.dispose,
  }
  probe?.represents(binding, part)
  return binding
}

function same(value: unknown): unknown {
  return value
}

/** How `Number` and `Date` say that a text does not parse. */
function isUnparsed(value: unknown): boolean {
  return Number.isNaN(value instanceof Date ? value.getTime() : value)
}

function check(
  source: Partial<Bindable<unknown>> | undefined,
  target: Partial<Bindable<unknown>> | undefined,
  { name = 'a binding', transform, reverse }: PartOptions & Partial<Conversion<unknown, unknown>>,
): void {
  for (const [side, end] of Object.entries({ source, target })) {
    if (typeof end?.get !== 'function' || typeof end.set !== 'function')
      throw new AppError('INVALID_ARGUMENT', `The ${side} of ${name} must have get and set`)
  }
  if ((transform ?? reverse) && [transform, reverse].some((given) => typeof given !== 'function')) {
    const message = `"transform" and "reverse" of ${name} must both be functions`
    throw new AppError('INVALID_ARGUMENT', message)
  }
}
