import { SvelteMap } from 'svelte/reactivity'
import { preferences } from '../../look/preferences.svelte.ts'
import { type Example, EXAMPLES } from '../examples/index.ts'
import { type Draft, freeTitle, newDraftKey, readDrafts, storeDraft } from './stored-drafts.ts'

/** What is in the editor. With no key it is no draft, and becomes one on the first edit. */
type Sheet = Omit<Draft, 'key'> & { key?: string }

/** The key of the draft, or the id of the example, that was open last. */
const LAST_OPEN = 'playground.open'

/** The user's code. Opening something never replaces a draft, so nothing has to be confirmed. */
export class Drafts {
  current = $state.raw<Sheet>()
  /** Counts the times that the editor has to take `current` afresh. */
  openings = $state(0)
  /** The draft deleted last, until something else is opened. */
  deleted = $state.raw<Draft>()
  /** Drafts for which the preferences have no room, which last as long as this window. */
  private readonly unkept = new SvelteMap<string, { draft: Draft; reason: string }>()

  /** Newest first. */
  readonly all: Draft[] = $derived.by(() => {
    const kept = readDrafts(preferences.values).filter(({ key }) => !this.unkept.has(key))
    const all = [...kept, ...[...this.unkept.values()].map(({ draft }) => draft)]
    return all.sort((a, b) => (a.key < b.key ? 1 : -1))
  })

  /** Why the current draft will not outlive the window. */
  get refusal(): string | undefined {
    return this.unkept.get(this.current?.key ?? '')?.reason
  }

  /** Opens what was open last, or else the newest draft or the first example. */
  resume(): void {
    if (this.pick(String(preferences.values[LAST_OPEN]))) return
    this.pick(this.all[0]?.key ?? EXAMPLES[0]!.id)
  }

  /** Takes a draft's key or an example's id, and returns whether there is such a thing. */
  pick(name: string): boolean {
    const example = EXAMPLES.find(({ id }) => id === name)
    const sheet = example ? sheetOf(example) : this.all.find(({ key }) => key === name)
    if (sheet) this.open(sheet)
    return sheet !== undefined
  }

  open(sheet: Sheet): void {
    // As the editor will have it.
    this.current = { ...sheet, code: unixLines(sheet.code) }
    this.deleted = undefined
    this.openings++
    const name = sheet.key ?? sheet.example
    if (name) preferences.set({ [LAST_OPEN]: name })
  }

  /** Opens code as a draft: a new one, unless one has this very code. */
  add(title: string, text: string): void {
    const code = unixLines(text)
    const twin = this.all.find((draft) => draft.code === code)
    this.open(twin ?? this.keep({ key: newDraftKey(), title: freeTitle(title, this.all), code }))
  }

  edit(code: string): void {
    if (!this.current) return
    const { key, title, example } = this.current
    const named = key ? title : freeTitle(example ? `${title} (edited)` : title, this.all)
    const draft = this.keep({ key: key ?? newDraftKey(), title: named, code, example })
    this.current = draft
    preferences.set({ [LAST_OPEN]: draft.key })
  }

  deleteCurrent(): void {
    const draft = this.all.find(({ key }) => key === this.current?.key)
    if (!draft) return
    this.unkept.delete(draft.key)
    preferences.set({ [draft.key]: '' })
    this.resume()
    this.deleted = draft
  }

  undelete(): void {
    if (this.deleted) this.open(this.keep(this.deleted))
  }

  private keep(draft: Draft): Draft {
    const outcome = storeDraft(preferences.values, draft)
    if (typeof outcome === 'string') this.unkept.set(draft.key, { draft, reason: outcome })
    else {
      this.unkept.delete(draft.key)
      preferences.set(outcome)
    }
    return draft
  }
}

function sheetOf({ id, title, code }: Example): Sheet {
  return { title, code, example: id }
}

function unixLines(text: string): string {
  return text.replace(/\r\n?/g, '\n')
}
