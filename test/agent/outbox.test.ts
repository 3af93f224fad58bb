import { expect, test, vi } from 'vitest'
import { collectGarbage, named, startAgent } from './in-process.ts'
import { load, PREACT_MODULE } from './libraries.ts'

const CAP = 256 * 1024
const { agent, graph, transport, observe } = startAgent({ backlogCap: CAP, keptNodes: 2 })
const { signal, computed, effect } = await load(PREACT_MODULE)

// First, as it is about the agent's first nodes.
test('as many nodes as the playground asks for are never collected', async () => {
  const seen = observe()
  for (const name of ['a', 'b', 'c']) signal(named(name, 0))
  await collectGarbage(() => seen.names().length < 3)
  expect(seen.names()).toEqual(['a', 'b'])
})

test('past the cap, records are dropped and counted, then a gap and a snapshot follow', async () => {
  const seen = observe()
  const deliver = transport.send
  const stalled = vi.spyOn(transport, 'send').mockImplementation((frame) => {
    transport.backlog += frame.length
    deliver(frame)
  })
  const count = signal(named('count', 0))
  const stop = effect(named('first', () => void count.value))
  for (let i = 1; i <= 100_000; i++) count.value = i
  stop()
  effect(named('second', () => void count.value))
  expect(transport.backlog).toBeGreaterThan(CAP / 2)
  expect(transport.backlog).toBeLessThanOrEqual(CAP)
  const lastKept = graph.seq

  stalled.mockRestore()
  transport.backlog = 0
  await vi.waitUntil(() => graph.gaps === 1, { timeout: 30_000 })
  const [gap] = seen.records('gap')
  expect(gap).toMatchObject({ reason: 'overflow', dropped: gap.seq - lastKept - 1 })
  expect(seen.record(gap.seq + 1).type).toBe('snapshot')
  expect([seen.value('count'), seen.edges()]).toEqual(['100000', ['count -> second']])
})

test('100,000 nodes that are made and dropped are collected', async () => {
  const before = graph.nodes.size
  const kept = signal(1)
  for (let i = 0; i < 100_000; i++) computed(() => kept.value + i).peek()
  agent.flush()
  expect(graph.nodes.size).toBeGreaterThan(100_000)
  await collectGarbage(() => (agent.flush(), graph.nodes.size <= before + 1))
  expect(graph.nodes.size).toBeLessThanOrEqual(before + 1)
})

test('a value that the app has let go of is collected', async () => {
  const holder = signal({ old: true })
  const old = new WeakRef(holder.peek())
  holder.value = null
  await collectGarbage(() => false, 2)
  expect(old.deref()).toBeUndefined()
})
