import type { ReportedNode, Reporter } from '../../adapter.ts'
import { markUnnotifiedReaders } from '../unnotified-readers.ts'

/** Vue tells a computed of a change only while something watches that computed. */
export function reportWrite(report: Reporter, node: ReportedNode, value: unknown): void {
  report.write(node, value)
  markUnnotifiedReaders(report, node)
}

/** A change that comes with no value. */
export function reportChange(report: Reporter, node: ReportedNode): void {
  report.restructure(node)
  markUnnotifiedReaders(report, node)
}
