// What recording costs the app: the same writes, bare and under `ripplescope record`.
import { join } from 'node:path'
import { readRecording } from '../../dist/main/files/read-recording.js'
import { root } from '../../scripts/commands.js'
import { CLI } from '../../scripts/hub.js'
import { LIBRARIES } from '../libraries.js'
import { inProcess, inScratchFolder, leastOf, medianOf } from '../measure.js'

const ROUNDS = 9
const TENFOLD_ROUNDS = 2
const WORKLOADS = ['wide', 'chain', 'diamonds']
const program = ['--expose-gc', join(root, 'bench/overhead/workload.js')]

function recorded(file, ...args) {
  return inProcess(CLI, 'record', '-o', file, '--', process.execPath, ...program, ...args)
}

/** Throws unless every write, and a run after it, is in the file. */
function checkWhole(file, { writes }) {
  return readRecording(file, (recording) => {
    const counts = { write: 0, run: 0, gap: 0 }
    for (const { type } of recording.records()) if (type in counts) counts[type]++
    if (counts.gap > 0 || counts.write !== writes || counts.run < writes)
      throw new Error(`Of ${writes} writes, the recording holds ${JSON.stringify(counts)}`)
  })
}

async function measure(file, library, name) {
  const [bare, observed] = [[], []]
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(inProcess(...program, library, name))
    observed.push(recorded(file, library, name))
    if (bare[round].checksum !== observed[round].checksum)
      throw new Error(`${library} ${name}: the results differ`)
  }
  await checkWhole(file, observed[0])
  const tenfold = Array.from({ length: TENFOLD_ROUNDS }, () => recorded(file, library, name, '10'))
  const [before, after, larger] = [bare, observed, tenfold].map((rounds) =>
    leastOf(rounds, 'milliseconds'),
  )
  const bareLarger = inProcess(...program, library, name, '10').milliseconds
  return {
    'bare ms': +before.toFixed(1),
    'recorded ms': +after.toFixed(1),
    ratio: +(after / before).toFixed(1),
    'time at ten times the size': +(larger / after).toFixed(1),
    'the same, bare': +(bareLarger / before).toFixed(1),
    'memory at ten times the size': +(
      medianOf(tenfold, 'bytes') / medianOf(observed, 'bytes')
    ).toFixed(1),
  }
}

const table = {}
await inScratchFolder(async (folder) => {
  for (const library of Object.keys(LIBRARIES)) {
    for (const name of WORKLOADS) {
      const row = await measure(join(folder, 'a.rscope'), library, name)
      table[`${library} ${name}`] = row
      console.error(`${library} ${name}: ${row.ratio}×`)
    }
  }
})
console.log('\nRecording overhead')
console.table(table)
