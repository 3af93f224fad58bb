import { onDestroy, untrack } from 'svelte'
import { Slicer, type Work } from './slicer.ts'

interface Sliced<Result> {
  /** The latest result, kept while the next is worked out. */
  readonly value: Result | undefined
  /** Whether it is about the present subject. */
  readonly current: boolean
}

/** Like `$derived`, for work over every node. A new subject is urgent; other changes wait for a rest. */
export function useSliced<Result>(
  work: (earlier: Result | undefined) => Work<Result> | undefined,
  subject: () => unknown,
): Sliced<Result> {
  let value = $state.raw<Result>()
  let answered = $state.raw<unknown>()
  let asked: unknown
  let working = false
  const slicer = new Slicer((result: Result | undefined) => {
    value = result
    answered = asked
  })

  $effect.pre(() => {
    const next = work(untrack(() => value))
    const urgent = subject() !== asked || !working
    asked = subject()
    working = next !== undefined
    if (next) return untrack(() => slicer.add(next, urgent))
    slicer.stop()
    value = undefined
    answered = asked
  })

  onDestroy(() => slicer.stop())

  return {
    get value() {
      return value
    },
    get current() {
      return answered === subject()
    },
  }
}
