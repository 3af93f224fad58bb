/** What fills the window beside the targets. */
export type Screen = 'run' | 'connect' | 'recordings'

export const TABS = [
  'Graph',
  'Tasks',
  'Events',
  'Rules',
  'Profiler',
  'Findings',
  'Playground',
] as const
type Tab = (typeof TABS)[number]

/** What is in front. */
export const front = $state<{ screen: Screen; tab: Tab; playground: boolean }>({
  screen: 'run',
  tab: 'Graph',
  /** Whether the views are about the playground's program, whatever the tab. */
  playground: false,
})

/** Whether a tab's view is in front. The graph is also beside the playground's editor. */
export function isInFront(name: string | undefined): boolean {
  return name === front.tab || (name === 'Graph' && front.tab === 'Playground')
}

export function showTab(name: string): void {
  front.screen = 'run'
  front.tab = TABS.find((tab) => tab === name) ?? front.tab
}
