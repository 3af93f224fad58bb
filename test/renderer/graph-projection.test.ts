import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Catalogue } from '../../renderer/graph/projection/catalogue.ts'
import { GROUPINGS, PAGE_SIZE } from '../../renderer/graph/projection/lens.ts'
import { AUTO_ITEMS, Projector } from '../../renderer/graph/projection/projector.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { apply, graphOf, graphs, lensOf, range, sheet, tableOf } from './graph-samples.ts'

function project(graph, lens = {}, projector = new Projector()) {
  const catalogue = new Catalogue(tableOf(graph))
  const projection = projector.project(catalogue, lensOf(lens))
  const members = projection.items.map(({ rows }) => rows.map((row) => catalogue.table.ids[row]))
  const titles = projection.items.map(({ id, group, rows }) =>
    group ? `${group.more ? 'more' : group.label} × ${rows.length}` : graph.nodes.get(id).name,
  )
  return { ...projection, members, titles }
}

test('each node is in one item and each edge is counted once, however it is looked at', () => {
  const groupings = fc.constantFrom(...Object.keys(GROUPINGS))
  const pins = fc.array(fc.integer({ min: 1, max: 80 }), { maxLength: 4 })
  const pages = fc.array(fc.tuple(fc.integer({ min: -12, max: -1 }), fc.nat(2)), { maxLength: 6 })
  fc.assert(
    fc.property(graphs, groupings, pins, pages, (graph, grouping, pinned, expanded) => {
      const { items, members, edges, leftOut } = project(graph, { grouping, pinned, expanded })
      expect(members.flat().sort((a, b) => a - b)).toEqual([...graph.nodes.keys()])
      expect(leftOut).toBe(0)
      expect(new Set(items.map(({ id }) => id)).size).toBe(items.length)
      for (const { group, rows } of items) expect(rows.length > 1).toBe(group !== undefined)
      const itemOf = (id) => members.findIndex((ids) => ids.includes(id))
      for (const id of pinned) if (graph.nodes.has(id)) expect(items[itemOf(id)].id).toBe(id)
      const expected = visibleGraph(graph)
        .edges.map(({ from, to }) => [itemOf(from), itemOf(to)])
        .filter(([from, to]) => from !== to || !items[from].group)
      const merged = edges.flatMap(({ from, to, count }) => range(count).map(() => [from, to]))
      expect(merged.sort()).toEqual(expected.sort())
      expect(new Set(edges.map(({ from, to }) => `${from} ${to}`)).size).toBe(edges.length)
    }),
    { seed: 1, numRuns: 150 },
  )
})

test('a focus keeps what is within its depth, and counts the rest', () => {
  const directions = fc.constantFrom('upstream', 'downstream', 'both')
  const depths = fc.constantFrom(1, 2, 3, Infinity)
  fc.assert(
    fc.property(graphs, directions, depths, fc.nat(), (graph, direction, depth, pick) => {
      const root = graph.nodes.get(1 + (pick % graph.nodes.size))
      const reach = (side) => {
        let found = [root]
        for (let step = 0; step < Math.min(depth, graph.nodes.size); step++) {
          found = [...new Set(found.flatMap((node) => [node, ...node[side]]))]
        }
        return found.map(({ id }) => id)
      }
      const kept = new Set([
        ...(direction === 'downstream' ? [] : reach('sources')),
        ...(direction === 'upstream' ? [] : reach('readers')),
      ])
      const focus = { node: root.id, direction, depth }
      const { members, leftOut } = project(graph, { grouping: 'line', focus })
      expect(new Set(members.flat())).toEqual(kept)
      expect(leftOut).toBe(graph.nodes.size - kept.size)
    }),
    { seed: 2 },
  )
})

test('a focus keeps the lit chain, and one on a node that has gone keeps all', () => {
  const focus = { node: 1, direction: 'upstream', depth: 1 }
  expect(project(sheet(3), { focus, pinned: [7] }).titles).toEqual(['A1', 'total'])
  expect(project(sheet(3), { focus: { ...focus, node: 99 } }).leftOut).toBe(0)
})

test('Auto leaves a small graph whole, and then groups by line, file, owner and folder', () => {
  expect(project(sheet(40)).items).toHaveLength(81)
  const large = project(sheet(2000))
  expect(large.titles).toEqual(['A… × 2000', 'net × 2000', 'total'])
  expect(large.edges.map(({ count }) => count)).toEqual([2000, 2000])
  const levelOf = (node) => project(graphOf(range(600).map(node))).level
  expect(levelOf((n) => ({ file: `/${n % 9}.js`, line: n }))).toBe('file')
  expect(levelOf((n) => ({ file: `/${n}.js`, owner: n > 5 ? 1 + (n % 5) : 0 }))).toBe('owner')
  expect(levelOf((n) => ({ file: `/${n % 9}/${n}.js` }))).toBe('folder')
  expect(levelOf((n) => ({ file: `/${n}/index.js` }))).toBe('kind')
})

test('Auto does not flicker at its limit, and a group keeps its id as nodes come', () => {
  const projector = new Projector()
  const look = (count) =>
    project(graphOf(range(count).map(() => ({ file: '/a.js' }))), {}, projector)
  expect(look(AUTO_ITEMS).level).toBeUndefined()
  expect(look(AUTO_ITEMS + 5).level).toBeUndefined()
  const [group] = look(2 * AUTO_ITEMS).items
  expect(look(AUTO_ITEMS + 5).items).toMatchObject([{ id: group.id }])
})

test('a group is named by its common stem, or else by its line', () => {
  const titles = (names, file?) =>
    project(graphOf(names.map((name) => ({ name, file, line: 7 }))), { grouping: 'line' }).titles
  expect(titles(['row 10', 'row 11'], '/a.js')).toEqual(['row… × 2'])
  expect(titles(['😀', '😁'], 'C:\\src\\a.js')).toEqual(['memo@a.js:7 × 2'])
  expect(titles(['cell1', 'cell22', 'other'])).toEqual(['cell… × 2', 'other'])
})

test('an owner stands with what it owns', () => {
  const nodes = [
    { name: 'App' },
    { name: 'List', owner: 1 },
    { owner: 1 },
    { owner: 2 },
    { name: 'x' },
  ]
  const { titles, members } = project(graphOf(nodes), { grouping: 'owner' })
  expect(titles).toEqual(['App × 2', 'List × 2', 'x'])
  expect(members).toEqual([[1, 3], [2, 4], [5]])
})

test('a large group opens a page at a time, and a large file into its lines', () => {
  const [graph, projector] = [sheet(110), new Projector()]
  const { id } = project(graph, {}, projector).items[0]
  const page = (page, pinned = []) => project(graph, { expanded: [[id, page]], pinned }, projector)
  const second = range(PAGE_SIZE).map((n) => `A${PAGE_SIZE + n}`)
  expect(page(1).titles).toEqual([...second, 'more × 85', 'net × 110', 'total'])
  expect(page(1, [3]).titles).toEqual([...second, 'more × 84', 'net × 110', 'total', 'A3'])
  expect(page(99).opened).toMatchObject([{ label: 'A…', count: 110, page: 4, pages: 5 }])

  const [file] = project(graph, { grouping: 'file' }, projector).items
  const open = project(graph, { grouping: 'file', expanded: [[file.id, 0]] }, projector)
  expect(open.titles).toEqual(['A… × 110', 'net × 110', 'total'])
})

test('in a tangle of groups, each keeps its heaviest edge in and out', () => {
  const nodes = range(40).map((id) => ({ file: `/${id % 20}.js` }))
  const all = range(20).flatMap((from) => range(20).map((to) => [from, to]))
  const ring = range(20).map((from) => [20 + from, 21 + (from % 20)])
  const { edges } = project(graphOf(nodes, [...all, ...ring]), { grouping: 'file' })
  expect(edges).toHaveLength(380)
  expect(edges.filter(({ minor }) => !minor).map(({ count }) => count)).toEqual(Array(20).fill(2))
})

test('ties between groups are not counted as edges, and do not go round', () => {
  const at = (kind, owner, line = 1) => ({ kind, owner, file: 'a.js', line })
  const graph = graphOf(
    [at('state', 0), at('store', 1), at('store', 2), at('state', 3), at('effect', 0, 2)],
    [[4, 5]],
  )
  apply(graph, { type: 'library', library: 'lib', capabilities: ['whole-values'] })
  const { edges, members } = project(graph, { grouping: 'line' })
  expect(edges.map(({ from, to, count }) => `${members[from]} > ${members[to]}: ${count}`)).toEqual(
    ['1,4 > 5: 1', '1,4 > 2,3: 0'],
  )
})
