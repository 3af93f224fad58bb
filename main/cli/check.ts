import type { Finding } from '../../trace/explain/answers.ts'
import { findAll } from '../../trace/findings/find-all.ts'
import type { Graph } from '../../trace/graph.ts'
import { readRecording } from '../files/read-recording.ts'
import { sayCaveats } from './caveats.ts'
import { sourceLabel } from './labels.ts'
import { checkAt } from './moment.ts'
import { printLines } from './terminal.ts'

const FOUND_AN_ERROR = 1

export function check(file: string, options: { at?: number; json?: boolean }): Promise<void> {
  return readRecording(file, (recording) => {
    const at = checkAt(recording, options.at)
    const findings = findAll(recording, { at })
    const graph = recording.graphAt(at)
    sayCaveats(recording, graph)
    if (findings.some(({ severity }) => severity === 'error')) process.exitCode = FOUND_AN_ERROR
    return printLines(options.json ? [JSON.stringify({ findings })] : asText(findings, graph))
  })
}

function* asText(findings: Finding[], { libraries }: Graph): Generator<string> {
  // An app that was not seen must not pass for a healthy one.
  const isSeen = libraries.size > 0 && ![...libraries.values()].some(({ problem }) => problem)
  if (findings.length === 0)
    yield isSeen ? 'No findings.' : 'No findings, but the app was not fully observed.'
  for (const [index, { rule, severity, seq, source, message, fix }] of findings.entries()) {
    if (index > 0) yield ''
    yield `${severity} ${rule}, at record ${seq}${source ? `, ${sourceLabel(source)}` : ''}`
    yield `  ${message}`
    yield `  ${fix}`
  }
}
