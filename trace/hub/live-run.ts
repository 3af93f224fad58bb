import type { RecordingWriter } from '../file/recording-writer.ts'
import { encodeKeyframe } from '../keyframe.ts'
import type { RunInfo } from '../protocol.ts'
import type { CommandRelay } from './command-relay.ts'
import type { HubLimits } from './limits.ts'
import { now } from './platform.ts'
import { joinNotices } from './runs.ts'
import { Switches } from './switches.ts'
import { UserError } from './user-error.ts'

type RunWriter = Pick<RecordingWriter, 'graph' | 'keyframeBytes' | 'append' | 'flush' | 'close'>

/** A connected target: its recording, its graph, and who follows it. */
export class LiveRun {
  readonly info: RunInfo
  readonly commands: CommandRelay
  readonly switches: Switches
  readonly followers = new Set<(frame: Uint8Array) => void>()
  private readonly file: RunWriter
  private heardAt = now()

  /** `onChange` is called after `info` has changed. */
  constructor(info: RunInfo, file: RunWriter, commands: CommandRelay, onChange: () => void) {
    this.info = info
    this.file = file
    this.commands = commands
    this.switches = new Switches(info, commands, onChange)
  }

  /** On the target's clock. Counted from its last record, as its date may differ from the hub's. */
  get now(): number {
    return this.file.graph.time + (now() - this.heardAt)
  }

  /** Throws a `TraceError`, and passes nothing on, if the frame is malformed. */
  append(frame: Uint8Array): void {
    const { time } = this.file.graph
    this.file.append(frame)
    if (this.file.graph.time > time) this.heardAt = now()
    for (const follower of this.followers) follower(frame)
    this.switches.check(this.file.graph)
  }

  /** Throws a `UserError` if its graph takes more than its share of the hub's memory. */
  checkSize({ targetNodes, targetGraphBytes }: HubLimits): void {
    if (this.file.graph.nodes.size > targetNodes)
      throw new UserError(`Its graph has more than the limit of ${targetNodes} nodes.`)
    if (this.file.keyframeBytes > targetGraphBytes)
      throw new UserError(`Its graph takes more than the limit of ${targetGraphBytes} bytes.`)
  }

  flush(): void {
    this.file.flush()
  }

  keyframe(): Uint8Array[] {
    return encodeKeyframe(this.file.graph)
  }

  /** `fault` is why the hub ended it, if it did. */
  close(fault?: string): void {
    this.file.close()
    this.commands.close()
    this.switches.close()
    this.followers.clear()
    this.info.state = 'ended'
    this.info.notice = joinNotices(this.info.notice, fault)
  }
}
