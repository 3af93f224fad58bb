import type { Diff } from '../../trace/explain/diff.ts'

interface DiffRow {
  sign: '~' | '+' | '−'
  what: string
  /** The node that a click selects. */
  node: number
  name: string
  from?: string
  to?: string
}

export function diffRows({ values, nodes, edges }: Diff): DiffRow[] {
  const sides = [
    ['added', '+'],
    ['removed', '−'],
  ] as const
  return [
    ...values.map(({ id, name, from = 'no value', to = 'no value' }): DiffRow => ({
      sign: '~',
      what: 'value',
      node: id,
      name,
      from,
      to,
    })),
    ...sides.flatMap(([side, sign]) =>
      nodes[side].map(({ id, name, value }) => ({
        sign,
        what: `node ${side}`,
        node: id,
        name,
        to: value,
      })),
    ),
    ...sides.flatMap(([side, sign]) =>
      edges[side].map(({ to, fromName, toName }) => ({
        sign,
        what: `edge ${side}`,
        node: to,
        name: `${fromName} → ${toName}`,
      })),
    ),
  ]
}
