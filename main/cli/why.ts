import type { Why } from '../../trace/explain/answers.ts'
import { why as whyNode, whyRecord } from '../../trace/explain/why.ts'
import type { Recording } from '../../trace/file/recording.ts'
import { readRecording } from '../files/read-recording.ts'
import { sayCaveats } from './caveats.ts'
import { findNodeOrListener } from './find-node.ts'
import { sourceLabel } from './labels.ts'
import { checkAt } from './moment.ts'
import { printLines } from './terminal.ts'

export function why(
  file: string,
  node: string,
  options: { at?: number; json?: boolean },
): Promise<void> {
  return readRecording(file, (recording) => {
    const at = checkAt(recording, options.at)
    const answer = explain(recording, node, at)
    sayCaveats(recording, recording.graphAt(at))
    return printLines(options.json ? [JSON.stringify(answer)] : asText(answer))
  })
}

function explain(recording: Recording, name: string, at: number): Why {
  const found = findNodeOrListener(recording, name, at)
  if ('node' in found) return whyNode(recording, found.node, at)
  if (found.lastCall) return whyRecord(recording, found.lastCall, at)
  return { chain: [], note: `The listener ${name} has not been called by record ${at}.` }
}

function* asText({ chain, note }: Why): Generator<string> {
  if (note) yield note
  for (const [index, { seq, text, source, details = [] }] of chain.entries()) {
    yield `${String(seq).padStart(6)}  ${index === 0 ? '' : '→ '}${text}${source ? `  (${sourceLabel(source)})` : ''}`
    for (const { label, value } of details) yield `${' '.repeat(12)}${label}: ${value}`
  }
}
