import { untrack } from 'svelte'
import { useSliced } from '../parts/sliced.svelte.ts'
import { useSession } from '../session/context.ts'
import { findNodes, type Found, isVolatile } from './find-nodes.ts'
import { parseQuery } from './query.ts'

interface Search {
  /** `undefined` while nothing is sought, or the query is bad. */
  readonly found: Found | undefined
  readonly problem: string | undefined
  /** Calls back once `found` answers the query as it is now. */
  whenFound(then: () => void): void
}

/** Keeps a query answered, for the moment that the views show. */
export function useSearch(text: () => string): Search {
  const session = useSession()
  const query = $derived(parseQuery(text()))
  const sought = $derived(!query.problem && query.terms.some(({ texts }) => texts.length))
  const visible = $derived(sought ? session().visible : undefined)
  const graph = $derived(session().view.graph)
  const revision = $derived(isVolatile(query.terms) ? session().view.graph.seq : 0)
  const subject = $derived(`${session().run?.id} ${session().internals} ${text()}`)
  const found = useSliced<Found>(
    (earlier) => {
      void revision
      return visible && findNodes(visible.nodes, graph, query.terms, earlier)
    },
    () => subject,
  )
  let waiting = $state.raw<() => void>()

  $effect(() => {
    const then = waiting
    if (!then || !found.current) return
    waiting = undefined
    untrack(then)
  })

  return {
    get found() {
      return found.value
    },
    get problem() {
      return query.problem
    },
    whenFound(then) {
      if (found.current) then()
      else waiting = then
    },
  }
}
