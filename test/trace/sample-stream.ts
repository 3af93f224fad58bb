import { Graph } from '../../trace/graph.ts'
import { RecordingWriter } from '../../trace/file/recording-writer.ts'
import { Recording } from '../../trace/file/recording.ts'
import { decodeFrame } from '../../trace/wire/decode-frame.ts'
import { FrameWriter } from '../../trace/wire/frame-writer.ts'

export const TARGET = {
  key: 'app',
  name: 'app.mjs',
  runtime: 'node',
  location: '/app.mjs',
  startedAt: 1,
}

export function identity(name, kind = 'state', more = {}) {
  return { name, kind, library: 'lib', owner: 0, internal: false, source: undefined, ...more }
}

/** A node as a snapshot gives it. */
export function restated(name, kind, more = {}) {
  const past = { runs: 1, createdAt: 1, lastRun: 0, lastWrite: 0, disposedAt: 0 }
  return { ...identity(name, kind), flags: 0, ...past, ...more }
}

export function framesOf(write) {
  const frames = []
  const writer = new FrameWriter((frame) => frames.push(frame))
  write(writer)
  writer.flush()
  return frames
}

export function fold(frames, upTo = Infinity) {
  const graph = new Graph()
  for (const frame of frames) {
    for (const record of decodeFrame(frame)) if (record.seq <= upTo) graph.apply(record)
  }
  return graph
}

/** A graph as plain data, for comparing. */
export function plain({ nodes, libraries, seq, time, gaps, dropped }) {
  const ids = (set) => [...set].map(({ id }) => id).sort()
  const flat = [...nodes.values()].map((node) => ({
    ...node,
    facets: node.facets && [...node.facets],
    sources: ids(node.sources),
    readers: ids(node.readers),
  }))
  return { nodes: flat, libraries: [...libraries], seq, time, gaps, dropped }
}

export function fileOf(frames, { chunkEachFrame = false } = {}) {
  const parts = []
  const writer = new RecordingWriter(TARGET, (bytes) => parts.push(bytes))
  for (const frame of frames) {
    writer.append(frame)
    if (chunkEachFrame) writer.flush()
  }
  writer.close()
  return Buffer.concat(parts)
}

export function open(bytes, onRead = () => {}, scan = undefined) {
  return new Recording(
    {
      size: bytes.length,
      read(offset, length) {
        if (offset < 0 || offset + length > bytes.length) throw new RangeError('read past the end')
        onRead(length)
        return bytes.subarray(offset, offset + length)
      },
    },
    scan,
  )
}
