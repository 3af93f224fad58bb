import { expect } from './fixtures.ts'
import { todoTest } from './todo-fixture.ts'

const test = todoTest('svelte', async () => {
  const { svelte } = await import('@sveltejs/vite-plugin-svelte')
  return svelte({ configFile: false })
})

test('a Svelte app is seen by its own names, from a click to a hot update', async ({
  todo,
  hub,
}) => {
  const { page } = todo
  await todo.open()
  await expect(page.getByText('Saved 2 items')).toBeVisible()
  await expect.poll(() => hub.value('App {#await save(…)}')).toBe('"Saved 2 items"')
  const templates = () => hub.nodes().filter(({ name }) => name === 'TodoItem.template')
  const ofKind = (wanted) =>
    hub
      .nodes()
      .filter(({ kind }) => kind === wanted)
      .map(({ name }) => name)
  expect(ofKind('component')).toEqual(['App', 'TodoItem', 'TodoItem', 'TodoFooter'])
  expect(ofKind('effect').sort()).toEqual([
    'App bind:value={draft}',
    'App {#each shown}',
    'App.template:43',
    'TodoFooter bind:value={settings.filter}',
    'TodoFooter {#if remaining === 0}',
    'TodoFooter.template:8',
    'TodoItem.template',
    'TodoItem.template',
    'showCount',
  ])
  expect(['TodoItem', 'status', 'draft'].map((name) => hub.owner(name))).toEqual([
    'App {#each shown}',
    'TodoItem',
    'App',
  ])
  expect(
    ['TodoList.remaining', 'status', 'App {#each shown}'].map((name) => hub.place(name)),
  ).toEqual(['todos.svelte.js:6', 'TodoItem.svelte:3', 'App.svelte:31'])

  await page.getByRole('checkbox', { name: 'Book the train' }).check()
  await expect
    .poll(() => hub.why('TodoItem.template'))
    .toEqual([
      'event change',
      'handle ontoggle',
      'write TodoList.items.1.done',
      'run TodoItem.template',
    ])
  expect(await hub.whyNot(templates()[0].id, 'TodoList.items.1.done')).toMatchObject({
    reason: 'not-a-dependency',
  })

  await expect.poll(() => hub.value('TodoList.items.1')).toContain('done: true')

  await page.getByLabel('New item').fill('Pack')
  await expect.poll(() => hub.value('draft')).toBe('"Pack"')
  const { chain } = await hub.ask('why', { node: hub.node('draft').id })
  expect([chain[0].name, chain.at(-1).source.line]).toEqual(['input', 27])
  await todo.click('Add')
  await expect.poll(() => hub.value('App {#await save(…)}')).toBe('"Saved 3 items"')
  expect((await hub.why('App {#await save(…)}')).slice(0, 3)).toEqual([
    'event submit',
    'handle add',
    'write TodoList.items.length',
  ])

  const removed = [templates()[0].id, hub.node('TodoList.items.0.title').id]
  await todo.click('Remove Water the plants')
  await expect.poll(() => removed.filter((id) => hub.node(id))).toEqual([])
  await expect.poll(() => hub.value('TodoList.items.0.title')).toBe('"Book the train"')
  expect(hub.owner('TodoList.items.0.title')).toBe('TodoList.items.0')
  expect(hub.names().filter((name) => /^(status|todo|TodoItem)$|items\.2/.test(name))).toHaveLength(
    6,
  )

  await hub.edit('TodoList.items.0.title', 'Book the boat')
  await expect(page.getByText('Book the boat')).toBeVisible()

  await expect.poll(() => hub.value('App {#await save(…)}')).toBe('"Saved 2 items"')
  await expect.poll(() => hub.names()).toContain('App.template:43')
  const before = hub.names()
  const old = hub.node('status').id
  todo.write('TodoItem.svelte', todo.read('TodoItem.svelte').replace('×', 'Drop'))
  await expect(page.getByText('Drop')).toHaveCount(2)
  await expect.poll(() => hub.node('status').id).not.toBe(old)
  await expect.poll(() => hub.names()).toEqual(before)

  // Rows that come one by one, and all read one state, are no leak.
  const row = '<li>{n} {settings.filter}</li>'
  const rows = `{#each Array.from({ length: draft.length }, (_, n) => n) as n}${row}{/each}`
  todo.write('App.svelte', todo.read('App.svelte').replace('<ul>', `<ul>${rows}`))
  await expect.poll(() => hub.names()).toContain('App {#each Array.from(…)}')
  await page.getByLabel('New item').pressSequentially('abcdef')
  await expect.poll(() => hub.names().filter((name) => name === 'n')).toHaveLength(6)
  expect(await hub.findings()).toEqual([])
  await page.getByLabel('New item').clear()

  // A module's own state is made anew, and so is each component that imports it.
  todo.write('todos.svelte.js', todo.read('todos.svelte.js').replace('Saved', 'Kept'))
  await expect.poll(() => hub.value('App {#await save(…)}')).toBe('"Kept 2 items"')
  await expect.poll(() => hub.names()).toEqual([...before, 'App {#each Array.from(…)}'].sort())
})
