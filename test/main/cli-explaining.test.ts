import { readdirSync, readFileSync, lstatSync, symlinkSync, writeFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { convertOnce, readRecording } from '../../main/files/read-recording.ts'
import { project } from './cli-process.ts'
import { identity, oneState, smallApp, writeRecording } from './sample-traces.ts'
import { until } from './until.ts'

function withRecording(write = smallApp) {
  const user = project()
  writeRecording(user.path('a.rscope'), write)
  const json = async (...args) => JSON.parse((await user.cli(...args, '--json')).stdout)
  return { ...user, json }
}

test.each([
  [['why', 'a.rscope'], /missing required argument 'NODE'/],
  [['why', 'a.rscope', 'nobody'], /No node has the name or id "nobody"/],
  [['why-not', 'a.rscope', 'double'], /required option '--source.*likeliest:\n {2}count #1/],
  [['check', 'a.rscope', '--at', '14'], /no record 14/],
  [['log', 'a.rscope', '--at', '14'], /no record 14/],
  [['diff', 'a.rscope'], /required option '--from/],
  [['diff', 'a.rscope', '--from', '1', '--to', '14'], /no record 14/],
  [['export', 'a.rscope'], /required option '--format/],
  [['export', 'a.rscope', '--format', 'svg'], /jsonl, dot, mermaid, chrome-trace/],
  [['export', 'a.rscope', '--format', 'dot', '-o', 'a.rscope'], /it is the file being read/],
  [['export', 'a.rscope', '--format', 'dot', '-o', 'no/a.dot'], /no\/a.dot: no such file/],
  [['export', 'a.rscope', '--format', 'dot', '-o', '.'], /it is a folder/],
])('%j exits with 2 and the reason', async (args, reason) => {
  const result = await withRecording().cli(...args)
  expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringMatching(reason) })
})

test('why, why-not and check answer for a real program, and the same from its export', async () => {
  const { cli, json, log, writeApp, temp } = withRecording()
  writeApp(`const count = signal(0)
effect(function show() { if (count.value === 2) throw new Error('two') })
count.value = 1
count.value = 1
try { count.value = 2 } catch {}`)
  await cli('record', '-o', 'a.rscope', '--', 'node', 'app.mjs')
  await cli('export', 'a.rscope', '--format', 'jsonl', '-o', 'any name')
  const [first, equal, last] = await log('a.rscope', '--type', 'write')
  const at = ['--at', String(equal.seq)]
  expect((await cli('why', 'a.rscope', 'show')).stdout).toContain('(app.mjs:3:1)')
  for (const file of ['a.rscope', 'any name']) {
    expect((await json('why', file, 'show')).chain).toMatchObject([
      { seq: last.seq, type: 'write', name: 'count' },
      { type: 'run', name: 'show' },
    ])
    expect((await json('why', file, 'show', ...at)).chain[0].seq).toBe(first.seq)
    const stopped = await json('why-not', file, 'show', '--source', 'count', ...at)
    expect(stopped).toMatchObject({ reason: 'equal-value', at: 'count' })
    expect(await cli('check', file, ...at)).toMatchObject({ code: 0, stderr: '' })
    const { code, stdout } = await cli('check', file, '--json')
    expect(code).toBe(1)
    expect(JSON.parse(stdout).findings).toMatchObject([{ severity: 'error', nodes: ['show'] }])
  }
  expect(readdirSync(temp)).toEqual([])
})

test('of two nodes with one name, the one alive at that moment is meant', async () => {
  const { cli, log } = withRecording((writer) => {
    oneState(writer, 'row')
    writer.create(2, 0, identity('row'), 0, 0)
    writer.dispose(1, 0)
  })
  expect(await log('a.rscope', '--node', 'row', '--at', '2')).toMatchObject([{ node: 1 }])
  expect(await log('a.rscope', '--node', 'row', '--at', '4')).toMatchObject([{ node: 2 }])
  expect((await cli('why', 'a.rscope', 'row', '--at', '3')).stderr).toMatch('2 nodes are named')
})

test("why takes a listener's name, and the other commands say that it is no node", async () => {
  const { cli, json } = withRecording((writer) => {
    oneState(writer)
    for (const value of [1, 2])
      writer.handle(0, writer.event(0, writer.write(1, 0, false, value), 'saved'), 'onSaved')
  })
  const chain = async (...at) => (await json('why', 'a.rscope', 'onSaved', ...at)).chain
  expect(await chain()).toMatchObject([
    { seq: 6, type: 'write', to: '2' },
    { name: 'saved' },
    { name: 'onSaved' },
  ])
  expect((await chain('--at', '7')).map(({ seq }) => seq)).toEqual([3, 4, 5])
  expect((await cli('why', 'a.rscope', 'onSaved', '--at', '4')).stdout).toMatch('not been called')
  expect(await cli('log', 'a.rscope', '--node', 'onSaved')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/is a listener, not a node.*log --type handle/),
  })
})

test('check does not call an app healthy that it could not see', async () => {
  const { cli } = withRecording((writer) =>
    writer.library({ library: 'lib', capabilities: [], problem: 'Unsupported version.' }),
  )
  expect((await cli('check', 'a.rscope')).stdout).toContain('not fully observed')
})

test('log --at ends at that record', async () => {
  expect(await withRecording().log('a.rscope', '--at', '9')).toHaveLength(9)
})

test('diff prints text and JSON', async () => {
  const { cli, json } = withRecording()
  expect((await cli('diff', 'a.rscope', '--from', '8')).stdout.split('\n')).toEqual([
    '- node   old #6 (effect)',
    '+ edge   count #1 -> double #4',
    '~ value  count #1: 0 -> 21',
    '~ value  double #4: no value -> 42',
    '',
  ])
  expect(await json('diff', 'a.rscope', '--from', '0', '--to', '2')).toEqual({
    from: 0,
    to: 2,
    nodes: { added: [{ id: 1, name: 'count', kind: 'state', value: '0' }], removed: [] },
    edges: { added: [], removed: [] },
    values: [],
    facets: [],
    verdicts: [],
  })
  expect((await cli('diff', 'a.rscope', '--from', '13')).stdout).toMatch('No difference')
})

describe('export', () => {
  test.each(['jsonl', 'dot', 'mermaid', 'chrome-trace'])(
    '%s is the same on standard output and in a file, and --at cuts it',
    async (format) => {
      const { cli, path } = withRecording()
      const run = (...args) => cli('export', 'a.rscope', '--format', format, ...args)
      const { stdout } = await run()
      expect(stdout).toContain('42')
      expect((await run('--at', '9')).stdout).not.toContain('42')
      expect(await run('-o', 'out')).toMatchObject({ code: 0, stdout: '', stderr: '' })
      expect(readFileSync(path('out'), 'utf8')).toBe(stdout)
    },
  )

  test('replaces the file behind a link, and keeps it private', async () => {
    const { cli, path } = withRecording()
    writeFileSync(path('real'), 'old', { mode: 0o600 })
    symlinkSync(path('real'), path('link'))
    await cli('export', 'a.rscope', '--format', 'dot', '-o', 'link')
    expect(readFileSync(path('real'), 'utf8')).toMatch(/^digraph/)
    expect(lstatSync(path('real')).mode & 0o777).toBe(0o600)
  })

  test('leaves nothing when it is interrupted', async () => {
    const { start, path } = withRecording((writer) => {
      oneState(writer)
      for (let i = 1; i <= 1_000_000; i++) writer.write(1, 0, false, 1)
    })
    const before = readdirSync(path('.'))
    const { child, done } = start(['export', 'a.rscope', '--format', 'chrome-trace', '-o', 'out'])
    await until(() => readdirSync(path('.')).length > before.length)
    child.kill('SIGINT')
    expect(await done).toMatchObject({ signal: 'SIGINT' })
    expect(readdirSync(path('.'))).toEqual(before)
  })

  test('the output of log --json is refused, with the command to use', async () => {
    const { cli, path } = withRecording()
    writeFileSync(path('log.jsonl'), (await cli('log', 'a.rscope', '--json')).stdout)
    const { code, stderr } = await cli('graph', 'log.jsonl')
    expect(stderr).toMatch(/log --json", which is no export.*export --format jsonl/)
    expect(code).toBe(2)
  })

  test('an export can be converted once, and a bad one leaves no copy', async () => {
    const { cli, path } = withRecording()
    const { stdout } = await cli('export', 'a.rscope', '--format', 'jsonl')
    writeFileSync(path('bad'), `${stdout}[]\n`)
    await expect(convertOnce(path('bad'), path('copy'))).rejects.toThrow('Line 15')
    writeFileSync(path('cut'), stdout.slice(0, -5))
    const { file, notice } = await convertOnce(path('cut'), path('copy'))
    expect(notice).toMatch('cut short in line 14')
    expect(await readRecording(file, ({ lastSeq }) => lastSeq)).toBe(12)
    expect((await cli('graph', 'cut')).stderr).toContain(notice)
    expect(await convertOnce(file, path('unused'))).toEqual({ file })
  })
})
