import { counted, timeText } from '../look/value-text.ts'
import type { Session } from '../session/session.ts'
import { reloadTarget } from './reload-target.ts'

export interface Notice {
  /** `idle` is a state to know of, and no fault. */
  tone: 'bad' | 'stale' | 'idle'
  /** In bold, before the text. */
  lead?: string
  text: string
  /** Whether the connection is what it is about. */
  unplugged?: boolean
  remedy?: { label: string; run(): unknown }
  dismiss?(): void
}

/** Every reason but a gap why what is on screen may not be the whole truth, the gravest first. */
export function noticesOf(session: Session, lostAt: Date | undefined): Notice[] {
  const { error, run, view } = session
  const notices: Notice[] = []
  const add = (tone: Notice['tone'], text: string) => notices.push({ tone, text })
  if (lostAt) {
    const old = run ? `What you see is from ${lostAt.toLocaleTimeString()} or before. ` : ''
    notices.push({
      tone: 'bad',
      unplugged: true,
      lead: 'The hub is not answering.',
      text: `${old}Reconnecting… If it has stopped, start Ripplescope again.`,
    })
  }
  if (error) notices.push({ tone: 'bad', text: error, dismiss: () => session.complain(undefined) })
  if (view.replay.error) add('bad', `The cursor could not move. ${view.replay.error}`)
  if (view.damage)
    add('bad', `Some records could not be read, so the graph may be wrong. ${view.damage}`)
  for (const { library, problem } of view.present.libraries.values()) {
    if (problem) add('stale', `${library}: ${problem}`)
  }
  if (run?.target.partial) {
    notices.push({
      tone: 'stale',
      lead: 'This target is only partly seen.',
      text: 'It was running before Ripplescope came, so what it had loaded by then is missing.',
      remedy: session.live ? { label: 'Reload', run: () => reloadTarget(session) } : undefined,
    })
  }
  if (run?.notice) add('stale', run.notice)
  // The playground ends its run on every edit, and says itself when none follows.
  const between = run?.id === session.playgroundRun?.id
  if (run?.state === 'ended' && !lostAt && !between) notices.push(endedNotice(session))
  return notices
}

function endedNotice(session: Session): Notice {
  const { run, targets, view } = session
  const current = targets.find(({ key }) => key === run?.target.key)?.current
  const notice = { tone: 'idle', unplugged: true } as const
  if (current && current.id !== run?.id) {
    return {
      ...notice,
      lead: 'This is an earlier run.',
      text: 'The target has started again since.',
      remedy: { label: 'Show the newest run', run: () => session.showRun(current.id) },
    }
  }
  // It is not shown unasked, as this recording may be what the user is studying.
  const other = targets
    .map((target) => target.current)
    .findLast(({ id, state }) => state === 'live' && id !== session.playgroundRun?.id)
  const last = view.present.seq ? `, up to ${timeText(view.present.time)}` : ''
  return {
    ...notice,
    lead: 'The target has ended or disconnected.',
    text: `This is its recording${last}. Start it again, and the view follows.`,
    remedy: other && { label: 'Show the live target', run: () => session.showRun(other.id) },
  }
}

/** What stands in the way of observing the run's target, or the browser that it is in. */
export function obstaclesOf({ run, attachments }: Session): string[] {
  const attachment = attachments?.find(({ id }) => id === run?.attachment)
  return [...new Set([...(run?.obstacles ?? []), ...(attachment?.obstacles ?? [])])]
}

export function gapNotice({ gaps, dropped }: { gaps: number; dropped: number }): Notice {
  const lost = dropped ? `, with at least ${counted(dropped, 'record')} lost` : ''
  return {
    tone: 'stale',
    lead: `This run has ${counted(gaps, 'gap')}${lost}.`,
    text: 'The target was disconnected, or too fast to follow. The graph was rebuilt from a snapshot, but what happened in a gap cannot be replayed or explained.',
  }
}
