import type { Graph, GraphNode } from '../graph.ts'
import type { TraceRecord } from '../records.ts'
import { sharedPosition, sharedText } from '../sharing.ts'
import { Rows } from '../views/rows.ts'
import type { Named } from './rule.ts'

/** Work that is put off for longer than this many effect runs no longer has a known starter. */
const REMEMBERED_RUNS = 100_000

/** Remembered long after its node is collected, and far smaller. */
type Starter = Named & Pick<GraphNode, 'disposedAt'>

export interface LateWrite {
  write: TraceRecord<'write'>
  resume: TraceRecord<'resume'>
  /** The node whose run or call started the work. */
  starter: Starter | undefined
  /** That run's or call's record, or 0. */
  startedAt: number
}

type Start = Pick<LateWrite, 'starter' | 'startedAt'>

interface Noted extends Start {
  seq: number
  /** Of a service's call: what goes on after its end. */
  asker?: Start | undefined
}

/** Pairs each write from work that was put off with what started that work, for all rules. */
export class LateWork {
  /** The last record seen, if it is such a write. */
  write: LateWrite | undefined
  private readonly graph: Graph
  private readonly noted = new Rows<Noted>(REMEMBERED_RUNS)
  private readonly starters = new WeakMap<GraphNode, Starter>()
  private resume: TraceRecord<'resume'> | undefined

  constructor(graph: Graph) {
    this.graph = graph
  }

  see(record: TraceRecord): void {
    this.write = undefined
    if (record.type === 'run' || record.type === 'call') this.remember(record)
    else if (record.type === 'resume') this.resume = record
    else if (record.type === 'dispose' || record.type === 'rename' || record.type === 'node') {
      const node = this.graph.nodes.get(record.node)
      if (node && this.starters.has(node)) Object.assign(this.starters.get(node)!, starterOf(node))
    } else if (record.type === 'call-end') {
      const asker = this.noted.find(record.cause)?.asker
      if (asker) this.noted.add({ seq: record.seq, ...asker })
    } else if (record.type === 'write' && this.resume?.seq === record.cause) {
      const { resume } = this
      this.write = { write: record, resume, ...this.startOf(resume.cause) }
    }
  }

  private remember({ seq, cause, node: id }: TraceRecord<'run' | 'call'>): void {
    const node = this.graph.nodes.get(id)
    if (!node || node.kind === 'memo') return
    const asked = cause === this.resume?.seq ? this.resume.cause : cause
    const asker = node.kind === 'service' ? this.startOf(asked) : undefined
    let starter = this.starters.get(node)
    if (!starter) this.starters.set(node, (starter = starterOf(node)))
    this.noted.add({ seq, starter, startedAt: seq, asker })
  }

  private startOf(seq: number): Start {
    const noted = this.noted.find(seq)
    return { starter: noted?.starter, startedAt: noted?.startedAt ?? seq }
  }
}

function starterOf({ id, name, source, disposedAt }: GraphNode): Starter {
  return { id, name: sharedText(name), source: sharedPosition(source), disposedAt }
}
