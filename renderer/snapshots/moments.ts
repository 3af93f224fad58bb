import type { Mark } from '../../trace/protocol.ts'

/** A moment that can be one end of a diff. */
interface NamedMoment {
  key: string
  name: string
  seq: number
}

interface Landmarks {
  marks: Mark[]
  cursor: number
  present: number
  live: boolean
  /** The records at the two ends of the brushed range. */
  range: [number, number] | undefined
}

export function momentsOf({ marks, cursor, present, live, range }: Landmarks): NamedMoment[] {
  const ends = range && [
    { key: 'range-start', name: 'Start of the range', seq: range[0] },
    { key: 'range-end', name: 'End of the range', seq: range[1] },
  ]
  return [
    ...marks.map(({ id, name, seq }) => ({ key: `mark ${id}`, name, seq })),
    ...(ends ?? []),
    { key: 'cursor', name: 'The cursor', seq: cursor },
    { key: 'present', name: live ? 'The present' : 'The end', seq: present },
  ]
}

export function freshMarkName(marks: Mark[]): string {
  for (let number = marks.length + 1; ; number++) {
    const name = `Snapshot ${number}`
    if (marks.every((mark) => mark.name !== name)) return name
  }
}
