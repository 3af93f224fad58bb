// An agent in the test's own process, whose frames are folded as a hub would fold them.
import { installAgent } from '../../agent/install.ts'
import { Graph } from '../../trace/graph.ts'
import { formatPreview } from '../../trace/preview.ts'
import { visibleGraph } from '../../trace/visible-graph.ts'
import { flagNames } from '../../trace/vocabulary.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'

/** One to a test file: the agent is a global. */
export function startAgent({ keepRecords = true, ...options } = {}) {
  const graph = new Graph()
  const all = []
  const transport = {
    backlog: 0,
    send(frame) {
      for (const record of decodeFrame(frame)) {
        graph.apply(record)
        if (keepRecords) all.push(record)
      }
    },
  }
  let events
  const agent = installAgent({ transport: (given) => ((events = given), transport), ...options })

  /** A view of what happens from now on. */
  function observe() {
    agent.flush()
    const since = graph.seq
    const from = all.length
    const nodes = () => (
      agent.flush(),
      [...graph.nodes.values()].filter((node) => node.createdAt > since)
    )
    const node = (name) => {
      const found = nodes().findLast((candidate) => candidate.name === name)
      if (!found) throw new Error(`No node ${name} among ${nodes().map((other) => other.name)}`)
      return found
    }
    const visible = () => (agent.flush(), visibleGraph(graph))
    const nameOf = (id) => graph.nodes.get(id)?.name
    const records = (type, name) => {
      agent.flush()
      return all
        .slice(from)
        .filter(
          (record) => (!type || record.type === type) && (!name || nameOf(record.node) === name),
        )
    }
    return {
      nodes,
      node,
      records,
      names: () =>
        visible()
          .nodes.filter((found) => found.createdAt > since)
          .map((found) => found.name),
      edges: () =>
        visible()
          .edges.filter(({ to }) => graph.nodes.get(to).createdAt > since)
          .map((edge) => `${nameOf(edge.from)} -> ${nameOf(edge.to)}`)
          .sort(),
      value: (name) =>
        node(name).value === undefined ? undefined : formatPreview(node(name).value),
      flags: (name) => flagNames(node(name).flags),
      owner: (name) => nameOf(node(name).owner),
      record: (seq) => all.findLast((record) => record.seq === seq),
      /** The causes of a node's last run, root first. */
      chain(name) {
        const chain = []
        for (let seq = node(name).lastRun; seq;) {
          const record = all.findLast((candidate) => candidate.seq === seq)
          chain.unshift(`${record.state ?? record.type} ${record.event ?? nameOf(record.node)}`)
          seq = record.cause
        }
        return chain
      },
    }
  }

  return { agent, graph, transport, events, observe }
}

/** Gives the next node a name, as the source transform would. */
export function named(name, argument) {
  return globalThis.__ripplescope.at(argument, 'test.js', 1, 1, name)
}

/** Collects garbage until `done`, or a bounded number of times. */
export async function collectGarbage(done, attempts = 50) {
  for (let attempt = 0; attempt < attempts && !done(); attempt++) {
    await new Promise((resolve) => setTimeout(resolve, 5))
    globalThis.gc()
  }
}
