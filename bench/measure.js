import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Runs Node in a fresh process, which prints its result as JSON. */
export function inProcess(...args) {
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/** The median of one field of each round's result. */
export function medianOf(rounds, field) {
  return median(rounds.map((round) => round[field]))
}

/** For times on a shared machine, which only ever adds to them. */
export function leastOf(rounds, field) {
  return Math.min(...rounds.map((round) => round[field]))
}

export async function inScratchFolder(work) {
  const folder = mkdtempSync(join(tmpdir(), 'ripplescope-bench-'))
  try {
    return await work(folder)
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
