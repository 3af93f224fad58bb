import { mount } from 'svelte'
import App from './App.svelte'
import { takeAddress } from './connection/address.ts'
import { HubFeed } from './connection/hub-feed.ts'
import { MergedFeed } from './connection/merged-feed.ts'
import './look/tokens.css'
import './look/base.css'
import './look/theme.svelte.ts'
import { WatchedSession } from './notices/slow-work.svelte.ts'
import { keepChoice, keptChoice } from './session/kept-choice.ts'

const { token, run } = takeAddress()
const feed = new MergedFeed(new HubFeed(location.origin, token), async () => {
  const { PlaygroundFeed } = await import('./local/playground-feed.ts')
  return new PlaygroundFeed()
})
const session = new WatchedSession(feed, keptChoice())
session.onChoice = keepChoice
if (run) session.showRun(run)

// Pasting a new address into this tab changes only the fragment, which loads nothing.
addEventListener('hashchange', () => location.reload())

mount(App, { target: document.body, props: { session } })
