import type { SourcePosition, TraceRecord } from '../records.ts'
import { sharedPosition, sharedText } from '../sharing.ts'
import { shedOf } from './limits.ts'

export interface KnownNode {
  readonly id: number
  name: string
  readonly kind: string
  readonly internal: boolean
  readonly source: SourcePosition | undefined
  /** 0 until it runs, and -1 if that was before the recording or in a gap. */
  firstRun: number
}

/** What the views need of each node: far less than the graph, and for longer. */
export class KnownNodes {
  private readonly living = new Map<number, KnownNode>()
  /** Oldest first. */
  private readonly collected = new Map<number, KnownNode>()
  private readonly limit: number
  private readonly onForget: (id: number) => void

  constructor(limit: number, onForget: (id: number) => void) {
    this.limit = limit
    this.onForget = onForget
  }

  get(id: number): KnownNode {
    return (
      this.find(id) ?? {
        id,
        name: `node ${id}`,
        kind: 'node',
        internal: false,
        source: undefined,
        firstRun: -1,
      }
    )
  }

  /**
   * A node that stands for the operation lends its name, as the tree has it. A bare word, such as
   * `evaluate`, needs that name before it.
   */
  callName({ node, operation }: TraceRecord<'call'>): string {
    const { name, kind } = this.get(node)
    const last = operation.slice(operation.lastIndexOf('.') + 1)
    if (!operation || operation === kind || operation === name || name.endsWith(`.${last}`))
      return name
    return /^[\w$]+$/.test(operation) ? `${name}.${operation}` : operation
  }

  see(record: TraceRecord): void {
    switch (record.type) {
      case 'create':
      case 'node':
        return this.add(record)
      case 'rename':
        this.get(record.node).name = sharedText(record.name)
        return
      case 'run':
        this.get(record.node).firstRun ||= record.seq
        return
      case 'collect':
        this.retire(record.node)
        return this.shed()
      // No record tells of the nodes that were collected in a gap: the snapshot just lacks them.
      case 'snapshot':
        this.shed()
        for (const id of this.living.keys()) this.retire(id)
    }
  }

  private find(id: number): KnownNode | undefined {
    return this.living.get(id) ?? this.collected.get(id)
  }

  private add(record: TraceRecord<'create' | 'node'>): void {
    const { node: id, internal } = record
    const [name, kind] = [sharedText(record.name), sharedText(record.kind)]
    const source = sharedPosition(record.source)
    const node = this.find(id) ?? { id, name, kind, internal, source, firstRun: 0 }
    node.name = name
    if (record.type === 'node' && record.runs > 0) node.firstRun ||= -1
    this.collected.delete(id)
    this.living.set(id, node)
  }

  private retire(id: number): void {
    const node = this.living.get(id)
    if (node) this.collected.set(id, node)
    this.living.delete(id)
  }

  private shed(): void {
    if (this.collected.size <= this.limit) return
    for (const id of this.collected.keys()) {
      if (this.collected.size <= this.limit + 1 - shedOf(this.limit)) return
      this.collected.delete(id)
      this.onForget(id)
    }
  }
}
