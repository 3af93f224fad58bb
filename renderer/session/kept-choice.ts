// Which run a tab shows. Session storage outlives a reload, and the death of the page's process.
import type { Choice } from './run-chooser.ts'

const KEY = 'ripplescope-choice'

export function keptChoice(): Choice {
  try {
    return { ...(JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Choice) }
  } catch {
    return {}
  }
}

export function keepChoice(choice: Choice): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(choice))
  } catch {
    // Storage is blocked: a reload then shows the first target.
  }
}
