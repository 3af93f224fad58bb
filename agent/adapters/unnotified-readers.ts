import { Flag, STALE } from '../../trace/vocabulary.ts'
import type { ReportedNode, Reporter } from '../adapter.ts'

/**
 * Some libraries do not notify a memo that nobody watches, and check it when it is next read. It may
 * be out of date all the same, so this flags it, and all such memos below it.
 */
export function markUnnotifiedReaders(
  report: Reporter,
  source: ReportedNode,
  isNotified = isEagerOrWatched,
): void {
  let marked: ReportedNode[] | undefined
  for (let node: ReportedNode | undefined = source; node; node = marked?.pop()) {
    const { readers } = node
    for (let i = 0; i < readers.length; i++) {
      const reader = readers[i]!
      if (reader.flags & STALE || isNotified(reader)) continue
      report.flags(reader, Flag.check, Flag.check)
      ;(marked ??= []).push(reader)
    }
  }
}

export function isEagerOrWatched(reader: ReportedNode): boolean {
  return reader.kind !== 'memo' || (reader.flags & Flag.watched) !== 0
}
