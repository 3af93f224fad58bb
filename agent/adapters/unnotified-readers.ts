import { Flag, STALE } from '../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../adapter.ts'
import type { TrackedNode } from '../tracked-node.ts'

type Test = (reader: ReportedNode) => boolean

/**
 * Some libraries do not notify a memo that nobody watches, and check it when it is next read. It may
 * be out of date all the same, so this flags it, and all such memos below it. Where `isNotified`
 * stops holding of a reader that keeps the flag `watched`, call the reader's `unwatch`.
 */
export function markUnnotifiedReaders(
  report: Reporter,
  source: ReportedNode,
  isNotified?: Test,
): void {
  if ((source as TrackedNode).notifiesAll === false)
    markBelow(report, source as TrackedNode, isNotified ?? isEagerOrWatched)
}

function markBelow(report: Reporter, source: TrackedNode, isNotified: Test): void {
  let marked: TrackedNode[] | undefined
  for (let node: TrackedNode | undefined = source; node; node = marked?.pop()) {
    const { readers } = node
    let notifiesAll = true
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[i]!
      if (isNotified(reader)) continue
      notifiesAll = false
      if (reader.flags & STALE) continue
      report.flags(reader, Flag.check, Flag.check)
      ;(marked ??= []).push(reader)
    }
    node.notifiesAll = notifiesAll
  }
}

export function isEagerOrWatched(reader: ReportedNode): boolean {
  return reader.kind !== 'memo' || (reader.flags & Flag.watched) !== 0
}
