import { onDestroy, untrack } from 'svelte'
import type { Answer, Answers, Requests, RequestType } from '../../trace/replay/requests.ts'
import { useSession } from './context.ts'
import { NewestOnly } from './newest-only.ts'

const REST_MS = 400

export interface Answered<Type extends RequestType> {
  /** The latest answer, kept while the next about the same run is on its way. */
  readonly value: Answers[Type] | undefined
  readonly error: string | undefined
}

interface Pace {
  /** What makes the answer stale although the request is the same. */
  revision?: () => unknown
  /** A new subject is asked about at once, and any other change after a rest. By default, the request. */
  subject?: () => string | undefined
}

/** Keeps a request answered. With no fields there is no answer. */
export function useAnswer<Type extends RequestType>(
  type: Type,
  fields: () => Requests[Type] | undefined,
  { revision, subject }: Pace = {},
): Answered<Type> {
  const session = useSession()
  const jobs = new NewestOnly(REST_MS)
  const open = $derived(session().status === 'open')
  const question = $derived<string | undefined>(JSON.stringify(fields()))
  const topic = $derived(subject?.() ?? question)
  const version = $derived(revision?.())
  let answer = $state.raw<Answer<Type>>()
  let lastTopic: string | undefined
  /** `undefined` while nothing is asked. */
  let about: unknown

  $effect(() => {
    void [question, version]
    const urgent = topic !== lastTopic
    lastTopic = topic
    const request = untrack(fields)
    const run = request && ('run' in request ? request.run : '')
    if (run !== about) answer = undefined
    about = run
    if (!request || !open) return jobs.stop()
    const asker = untrack(session)
    jobs.add(async () => {
      const reply = await asker.request(type, request)
      if (run === about) answer = reply
    }, urgent)
  })

  onDestroy(() => {
    jobs.stop()
    // A request that is on its way cannot be called back, so its reply is dropped.
    about = undefined
  })

  return {
    get value() {
      return answer?.ok ? answer.value : undefined
    },
    get error() {
      return answer?.ok === false ? answer.error : undefined
    },
  }
}
