// What an event, a handler or a call led to. Most lead to one thing or none, and an array would take
// more room than that, so each item points to the one before.
import type { Consequence, Consequences } from './answers.ts'
import type { Step } from './origins.ts'

export interface Linked<Item> {
  previous: Item | undefined
}

interface Noted extends Consequence, Linked<Noted> {}

export interface Collector {
  /** The last of those that are listed. */
  last: Noted | undefined
  count: number
}

/** Oldest first. */
export function listTo<Item extends Linked<Item>>(last: Item | undefined): Item[] {
  const list: Item[] = []
  for (let item = last; item; item = item.previous) list.push(item)
  return list.reverse()
}

/** Returns nothing if there was room only to count it. */
export function noteConsequence(
  collector: Collector,
  { seq, time, node, text, source }: Step,
  limit: number,
): Consequence | undefined {
  if (collector.count++ >= limit) return undefined
  collector.last = { seq, time, node, text, source, previous: collector.last }
  return collector.last
}

export function consequencesOf({ last, count }: Collector): Consequences {
  return { list: listTo(last).map(({ previous, ...consequence }) => consequence), count }
}
