import { appendFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { SpoolReader } from '../../main/cli/spool-reader.ts'
import { MAX_FRAME_BYTES } from '../../trace/wire/codes.ts'
import { tempFolder } from './temp-folder.ts'

function message(text: string) {
  const length = Buffer.alloc(4)
  length.writeUInt32LE(text.length)
  return Buffer.concat([length, Buffer.from(text)])
}

function spool() {
  const folder = tempFolder()
  const got: string[] = []
  const reader = new SpoolReader(folder, {
    message: (id, bytes) => got.push(`${id}:${bytes}`),
    fault: (error) => got.push(String(error)),
  })
  const append = (name, bytes) => appendFileSync(join(folder, name), bytes)
  return { folder, got, reader, append }
}

test('a message is passed on once it is whole, wherever a read falls', async () => {
  const { got, reader, append } = spool()
  for (const byte of Buffer.concat([
    message('one'),
    message('two'),
    message('cut').subarray(0, 5),
  ])) {
    append('a.0', Uint8Array.of(byte))
    await reader.readNew()
  }
  expect(got).toEqual(['a:one', 'a:two'])
})

test('the largest frame is passed on, though it begins in one read and ends in the next', async () => {
  const { got, reader, append } = spool()
  append('a.0', Buffer.concat(['one', 'x'.repeat(MAX_FRAME_BYTES), 'two'].map(message)))
  await reader.readNew()
  expect(got.map(({ length }) => length - 'a:'.length)).toEqual([3, MAX_FRAME_BYTES, 3])
})

test('segments are read in order, and deleted when they are finished', async () => {
  const { folder, got, reader, append } = spool()
  append('a.0', message('first'))
  await reader.readNew()
  const numbers = Array.from({ length: 12 }, (_, i) => String(i))
  for (const number of numbers) append(`a.${number}`, message(number))
  await reader.readNew()
  expect(got).toEqual(['first', ...numbers].map((text) => `a:${text}`))
  expect(readdirSync(folder)).toEqual(['a.11'])
})

test('a damaged file is reported once, and other processes go on', async () => {
  const { got, reader, append } = spool()
  append('b.0', message('fine'))
  append('a.0', Buffer.alloc(4, 255))
  await reader.readNew()
  await reader.readNew()
  expect(got).toEqual([expect.stringMatching(/a frame is larger than/), 'b:fine'])
})
