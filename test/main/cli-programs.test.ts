import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { root } from '../../scripts/commands.js'
import { project } from './cli-process.ts'
import { connectViewer, testHub } from './hub-clients.ts'
import { until } from './until.ts'

const node = process.execPath
const posix = process.platform !== 'win32'
const RECORD = ['record', '-o', 'a.rscope', '--']

describe.each([[['run', '--']], [RECORD]])('%j', (prefix) => {
  test('passes arguments, streams, NODE_OPTIONS and the exit code through', async () => {
    const { start, writeApp } = project()
    writeApp(`
      console.log(JSON.stringify([process.title, ...process.argv.slice(2)]))
      console.error('complaint')
      process.stdin.pipe(process.stdout)
      process.exitCode = 7`)
    const args = ['--help', '-o', '--', 'a b; $HOME "c"']
    const { child, done } = start([...prefix, node, 'app.mjs', ...args], {
      NODE_OPTIONS: '--title=kept',
    })
    child.stdin.end('typed')
    const { code, stdout, stderr } = await done
    expect(code).toBe(7)
    expect(stdout).toBe(`${JSON.stringify(['kept', ...args])}\ntyped`)
    expect(stderr).toContain('complaint\n')
  })

  test.runIf(posix).each(['SIGINT', 'SIGTERM'])('passes %s on', async (signal) => {
    const { start, writeApp } = project()
    writeApp(`
      process.on('${signal}', () => process.exit(9))
      setInterval(() => {}, 1000)
      console.log('ready')`)
    const { child, done, firstLine } = start([...prefix, node, 'app.mjs'])
    await firstLine()
    child.kill(signal)
    expect(await done).toMatchObject({ code: 9 })
  })

  test.runIf(posix)('ends by the signal that ended the program', async () => {
    const { cli } = project()
    const killedBy = (signal) => cli(...prefix, node, '-e', `process.kill(process.pid,'${signal}')`)
    expect(await killedBy('SIGTERM')).toMatchObject({ signal: 'SIGTERM' })
    expect(await killedBy('SIGKILL')).toMatchObject({ code: 137 })
  })

  test('names a command that does not exist', async () => {
    const { code, stderr } = await project().cli(...prefix, 'app.mjs')
    expect(code).toBe(2)
    expect(stderr).toContain('Cannot run "app.mjs": command not found. Put "node" before a script.')
  })
})

describe('run', () => {
  test('says that there is no hub, and the program appears when one starts', async () => {
    const { home, start, writeApp } = project()
    writeApp(`const count = signal(1); setInterval(() => count.value++, 20); console.log('ready')`)
    const { output, firstLine } = start(['run', '--', node, 'app.mjs'])
    await firstLine()
    expect(output.stderr).toMatch(/No hub is running/)
    const viewer = await connectViewer(await testHub({ home }))
    expect((await viewer.run('app.mjs')).target.runtime).toBe('node')
  })

  test('streams to the running hub, and says nothing', async () => {
    const { home, cli, log, writeApp } = project()
    const viewer = await connectViewer(await testHub({ home }))
    writeApp(`const count = signal(1); count.value = 2`)
    expect(await cli('run', '--', node, 'app.mjs')).toMatchObject({ code: 0, stderr: '' })
    const { file } = await viewer.run('app.mjs', 'ended')
    expect(await log(file, '--type', 'write')).toMatchObject([{ name: 'count', value: '2' }])
  })
})

describe('record', () => {
  test('works from an installation whose path has a space, and leaves nothing behind', async () => {
    const { path, temp, start, cli, log, writeApp } = project()
    const installed = path('my tools')
    for (const part of ['dist/trace', 'dist/agent', 'dist/main', 'package.json']) {
      cpSync(join(root, part), join(installed, part), { recursive: true })
    }
    symlinkSync(join(root, 'node_modules'), join(installed, 'node_modules'), 'junction')
    writeFileSync(path('a.rscope'), 'an older and longer file'.repeat(1000))
    writeApp(
      `const count = signal(0); for (let i = 1; i <= 100; i++) count.value = i; process.exit()`,
    )
    const { done } = start([...RECORD, node, 'app.mjs'], {}, installed)
    expect(await done).toMatchObject({ code: 0, stdout: '', stderr: '' })
    expect(await log('a.rscope', '--type', 'write')).toHaveLength(100)
    expect(await cli('graph', 'a.rscope')).toMatchObject({ code: 0, stderr: '' })
    expect(readdirSync(temp)).toEqual([])
  })

  test('writes the file while the program runs', async () => {
    const { start, log, writeApp } = project()
    writeApp(`const count = signal(0); count.value = 1; process.stdin.resume()`)
    const { child, done } = start([...RECORD, node, 'app.mjs'])
    await until(async () => (await log('a.rscope', '--type', 'write')).length === 1)
    child.stdin.end()
    expect(await done).toMatchObject({ code: 0 })
  })

  test('gives each further process a numbered file', async () => {
    const { path, cli, log, writeApp } = project()
    writeApp(`const who = signal(process.argv[2])`)
    writeFileSync(
      path('parent.mjs'),
      `import { execFileSync } from 'node:child_process'
      for (const who of 'abc') execFileSync(process.execPath, ['app.mjs', who])`,
    )
    const { stderr } = await cli(...RECORD, node, 'parent.mjs')
    expect(stderr).toMatch(/in a\.2\.rscope\.\n.*in a\.3\.rscope\.\n$/)
    for (const [file, who] of Object.entries({ a: 'a', 'a.2': 'b', 'a.3': 'c' })) {
      expect(await log(`${file}.rscope`, '--type', 'create')).toMatchObject([{ value: `"${who}"` }])
    }
  })

  test('with no library, writes an empty recording and says what to try', async () => {
    const { cli } = project()
    const { code, stderr } = await cli(...RECORD, node, '-e', '')
    expect(code).toBe(0)
    expect(stderr).toMatch(/No supported library was found\. Check/)
    const graph = await cli('graph', 'a.rscope', '--json')
    expect(graph).toMatchObject({ code: 0, stdout: '{"nodes":[],"edges":[]}\n' })
    expect(graph.stderr).not.toMatch(/cut short/)
  })

  test('does not start the program when the file cannot be written', async () => {
    const result = await project().cli('record', '-o', 'no/a.rscope', '--', node, '-p', '"ran"')
    expect(result).toMatchObject({ code: 2, stdout: '' })
    expect(result.stderr).toContain('Cannot write no/a.rscope: no such file or folder.')
  })

  test('leaves the file as it was when the program cannot start', async () => {
    const { path, temp, cli } = project()
    await cli(...RECORD, 'no-such-program')
    expect(existsSync(path('a.rscope'))).toBe(false)
    writeFileSync(path('a.rscope'), 'precious')
    await cli(...RECORD, 'no-such-program')
    expect(readFileSync(path('a.rscope'), 'utf8')).toBe('precious')
    expect(readdirSync(temp)).toEqual([])
  })

  test.runIf(process.platform === 'linux')('fails when the disk is full', async () => {
    const { cli, writeApp } = project()
    writeApp(`signal(0); console.log('finished')`)
    expect(await cli('record', '-o', '/dev/full', '--', node, 'app.mjs')).toMatchObject({
      code: 2,
      stdout: 'finished\n',
      stderr: 'ripplescope: Cannot write /dev/full: the disk is full.\n',
    })
  })
})
