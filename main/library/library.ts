import type { NotesStore } from '../../trace/hub/runs.ts'
import type { Library, LibraryEntry } from '../../trace/replay/requests.ts'
import { reasonOf, UserError } from '../user-error.ts'
import { Entries, type Entry } from './entries.ts'
import { addRecent, readRecent } from './recent-files.ts'
import { DEFAULT_CAP_BYTES, readCap, writeCap } from './settings.ts'

/** Runs often end in bunches, and each look at the folder reads every card. */
const TRIM_DELAY_MILLISECONDS = 250

interface LibraryOptions {
  /** How many entries are kept that nothing protects. */
  unprotectedEntries: number
  isWatched(id: string): boolean
  onRemoved(id: string): void
}

/** The past runs in the config folder, their disk cap, and the recent files. */
export class RecordingLibrary {
  readonly listeners = new Set<() => void>()
  readonly entries: Entries
  private readonly home: string
  private readonly options: LibraryOptions
  private timer: NodeJS.Timeout | undefined
  private closed = false
  /** What went wrong in the last trim. */
  private trimProblems: string[] = []

  constructor(home: string, options: LibraryOptions) {
    this.home = home
    this.options = options
    this.entries = new Entries(home)
  }

  list(): Library {
    const problems = [...this.trimProblems]
    const capBytes = attempt(() => readCap(this.home), problems)
    if (capBytes === undefined)
      problems.push(`${problems.pop()} Until then, no recording is removed.`)
    const entries = this.readAll(problems)
      .filter((entry) => entry.bytes !== undefined)
      .map(describe)
      .reverse()
    return {
      entries,
      recent: attempt(() => readRecent(this.home), problems) ?? [],
      usedBytes: entries.reduce((sum, entry) => sum + entry.bytes, 0),
      capBytes: capBytes ?? DEFAULT_CAP_BYTES,
      problems,
    }
  }

  recentFiles(): Library['recent'] {
    return attempt(() => readRecent(this.home)) ?? []
  }

  /** A list that cannot be written is no reason to fail an open or a save. */
  remember(path: string): void {
    attempt(() => addRecent(this.home, path))
    this.changed()
  }

  notesOf(id: string): NotesStore {
    return {
      read: () => this.entries.need(id).card.notes,
      write: (notes) => {
        this.entries.update(id, { notes })
        this.changed()
      },
    }
  }

  setSaved(id: string, saved: boolean): void {
    this.entries.update(id, { saved })
    this.changed()
  }

  delete(id: string): void {
    const entry = this.entries.need(id)
    if (entry.live) throw new UserError('This run is still being recorded. End its target first.')
    this.entries.remove(entry)
    this.options.onRemoved(id)
    this.changed()
  }

  setCap(bytes: number): void {
    writeCap(this.home, bytes)
    this.trim()
  }

  changed(): void {
    for (const listener of this.listeners) listener()
  }

  trimSoon(): void {
    if (!this.closed) this.timer ??= setTimeout(() => this.trim(), TRIM_DELAY_MILLISECONDS)
  }

  close(): void {
    this.listeners.clear()
    if (this.timer) this.trim()
    this.closed = true
  }

  private trim(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    this.trimProblems = []
    // With unreadable settings the cap is unknown, and may be far above the default.
    const cap = attempt(() => readCap(this.home))
    if (cap !== undefined) this.trimTo(cap)
    this.changed()
  }

  private trimTo(cap: number): void {
    const entries = this.readAll([])
    let used = entries.reduce((sum, entry) => sum + (entry.bytes ?? 0), 0)
    let unprotected = entries.filter((entry) => !isProtected(entry)).length
    // The newest stays, or a run larger than the cap would be gone as it ended.
    for (const { id, bytes } of entries.slice(0, -1)) {
      const over = used > cap || unprotected > this.options.unprotectedEntries
      if ((!over && bytes !== undefined) || this.options.isWatched(id)) continue
      attempt(() => {
        // Read again: another hub may just have saved it.
        const entry = this.entries.get(id)
        if (entry && isProtected(entry)) return
        if (entry) this.entries.remove(entry)
        used -= bytes ?? 0
        unprotected--
        this.options.onRemoved(id)
      }, this.trimProblems)
    }
  }

  /** Oldest first. */
  private readAll(problems: string[]): Entry[] {
    return (attempt(() => this.entries.ids(), problems) ?? [])
      .flatMap((id) => attempt(() => this.entries.get(id), problems) ?? [])
      .sort((a, b) => a.card.date - b.card.date)
  }
}

function isProtected({ card, bytes, live }: Entry): boolean {
  const replaced = bytes !== undefined && card.bytes !== undefined && bytes !== card.bytes
  return (
    live || replaced || card.saved || card.notes.name !== undefined || card.notes.marks.length > 0
  )
}

function describe({ id, card, bytes = 0, live }: Entry): LibraryEntry {
  const { target, notes, upload, date, saved } = card
  return {
    id,
    target,
    name: notes.name,
    upload,
    date,
    bytes,
    marks: notes.marks.length,
    saved,
    live,
  }
}

function attempt<T>(work: () => T, problems: string[] = []): T | undefined {
  try {
    return work()
  } catch (error) {
    problems.push(`${reasonOf(error)}.`)
    return undefined
  }
}
