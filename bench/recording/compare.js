// What a recording costs as it grows: 1 million records against 10 million.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { root } from '../../scripts/commands.js'
import { CLI } from '../../scripts/hub.js'
import { inProcess, median } from '../measure.js'

const LENGTHS = [1e6, 1e7]
const SEEK_ROUNDS = 7
/** Far less than the records would take if a command kept them. */
const HEAP_LIMIT = '--max-old-space-size=48'
const here = (name) => join(root, 'bench/recording', name)
const folder = mkdtempSync(join(tmpdir(), 'ripplescope-bench-'))

/** Runs Node with a small heap, and gives its peak resident memory in MB. */
function peakMemory(...args) {
  const report = ['--import', pathToFileURL(here('peak-memory.js')).href]
  const options = { stdio: ['ignore', 'ignore', 'inherit'], env: { ...process.env } }
  options.env.PEAK_MEMORY_FILE = join(folder, 'peak')
  execFileSync(process.execPath, [HEAP_LIMIT, ...report, ...args], options)
  return Number(readFileSync(options.env.PEAK_MEMORY_FILE, 'utf8')) / 1024
}

function measure(length) {
  const file = join(folder, `${length}.rscope`)
  const program = [process.execPath, here('workload.js'), String(length)]
  const writing = peakMemory(CLI, 'record', '-o', file, '--', ...program)
  return {
    file,
    memory: {
      'record, MB': writing,
      'seeking, MB': peakMemory(here('seek.js'), file),
      'log, MB': peakMemory(CLI, 'log', file),
      'check, MB': peakMemory(CLI, 'check', file),
    },
  }
}

try {
  const measured = LENGTHS.map(measure)
  // In turns, so that a busy spell hits both lengths.
  const rounds = Array.from({ length: SEEK_ROUNDS }, () =>
    measured.map(({ file }) => inProcess(here('seek.js'), file)),
  )
  const [short, long] = measured.map(({ file, memory }, index) => {
    const results = rounds.map((round) => round[index])
    const { records, openingBytes, seeks } = results[0]
    const fastest = seeks.map((_, i) => Math.min(...results.map((result) => result.seeks[i])))
    return {
      records,
      'bytes a record': statSync(file).size / records,
      'bytes read on opening': openingBytes,
      'median seek, ms': median(fastest),
      'slowest seek, ms': Math.max(...fastest),
      'opening and a first seek, ms': Math.min(...results.map((result) => result.first)),
      ...memory,
    }
  })
  const rows = Object.keys(short).map((key) => [
    key,
    {
      '1 million': +short[key].toFixed(2),
      '10 million': +long[key].toFixed(2),
      ratio: +(long[key] / short[key]).toFixed(2),
    },
  ])
  console.log('\nRecordings')
  console.table(Object.fromEntries(rows))
} finally {
  rmSync(folder, { recursive: true })
}
