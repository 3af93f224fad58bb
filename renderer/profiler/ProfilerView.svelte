<script lang="ts">
  import Circle from '@lucide/svelte/icons/circle'
  import Square from '@lucide/svelte/icons/square'
  import type { CascadeRow, ViewQueries } from '../../trace/views/answers.ts'
  import { isRow } from '../../trace/views/rows.ts'
  import { useActions } from '../actions/actions.svelte.ts'
  import { Pane } from '../panes/panes.ts'
  import SidePane from '../panes/SidePane.svelte'
  import { useSession } from '../session/context.ts'
  import Empty from '../tables/Empty.svelte'
  import FollowButton from '../tables/FollowButton.svelte'
  import { ListWindow } from '../tables/list-window.svelte.ts'
  import Listing from '../tables/Listing.svelte'
  import '../tables/tables.css'
  import { useCursor, usePerRun, useViewAnswer } from '../tables/view-answer.svelte.ts'
  import CascadeList from './CascadeList.svelte'
  import CascadePane from './CascadePane.svelte'
  import { choices } from './choices.svelte.ts'

  const { shown }: { shown: boolean } = $props()
  const session = useSession()
  const cursor = useCursor(() => shown)
  const live = $derived(session().live)
  const profiling = $derived(live && !!session().run?.profiling)
  const pane = new Pane({
    key: 'cascades',
    name: 'list of cascades',
    side: 'top',
    least: 88,
    most: 0.75,
  })
  const lists = { time: new ListWindow(true), slowest: new ListWindow(false) }
  const picked = usePerRun<CascadeRow>()
  let order = $state<ViewQueries['cascades']['order']>('time')

  const list = $derived(lists[order])
  const answer = useViewAnswer('cascades', () =>
    shown ? { ...list.paging(cursor.at), order } : undefined,
  )
  /** While the list follows the cursor, so does the chart. */
  const cascade = $derived.by(() => {
    const page = answer.value
    if (!page || (picked.value && !list.following)) return picked.value
    const rows = page.rows.filter(isRow<CascadeRow>)
    const latest = rows.findLast(({ seq }) => seq <= (cursor.at ?? Infinity))
    return (order === 'time' && latest) || rows[0]
  })
  const toggleTitle = $derived(profiling ? 'Stop timing' : 'Start timing')

  async function toggle() {
    const result = await session().command({ type: 'profile', on: !session().run?.profiling })
    if (!result.ok) session().complain(result.error)
  }

  function hold() {
    picked.value = cascade
    list.follow(false)
  }

  function sortBy(next: typeof order) {
    order = next
    picked.value = undefined
  }

  const common = { group: 'Profiler', tab: 'Profiler' }
  useActions(() => [
    { ...common, title: `${toggleTitle} runs`, key: 'p', enabled: live, run: toggle },
    { ...common, title: 'Show the slowest cascades', run: () => sortBy('slowest') },
    {
      ...common,
      title: 'Show the totals of time and wasted runs',
      run: () => (choices.mode = 'Totals'),
    },
  ])
</script>

{#if shown}
  {@const Icon = profiling ? Square : Circle}
  <section class="table-view" aria-label="Profile">
    <header class="bar">
      <button
        type="button"
        class="action small with-icon"
        class:failure={profiling}
        title={live ? `${toggleTitle} (p)` : 'Only a live target can be timed'}
        disabled={!live}
        onclick={toggle}
      >
        <Icon size={9} fill="currentColor" aria-hidden="true" />{toggleTitle}
      </button>
      <select class="field" aria-label="Order of cascades" bind:value={() => order, sortBy}>
        <option value="time">By time</option>
        <option value="slowest">Slowest first</option>
      </select>
      <span class="fill"></span>
      {#if order === 'time'}<FollowButton {list} />{/if}
    </header>
    <p class="note">
      {#if profiling || cascade?.duration !== undefined}
        Timing adds overhead to each run, so compare runs with each other.
      {:else if live}
        Runs are only counted. Start timing to measure them, which adds overhead to each.
      {:else}
        Untimed runs are only counted. To time them, record with <code>--profile</code>.
      {/if}
      {#if session().run?.target.runtime !== 'node'}
        A page's clock is coarse: 100 µs, unless it is cross-origin isolated.
      {/if}
    </p>
    <SidePane {pane}>
      <div class="cascades">
        <Listing
          {answer}
          unordered={order === 'slowest'}
          noun="older cascade"
          leftOut="though not the slowest"
        >
          {#snippet empty()}
            <Empty title="Nothing has run{live ? ' yet' : ''}">
              {live ? 'Use the app' : 'Record the app while you use it'}: each change that makes
              something run is listed here.
            </Empty>
          {/snippet}
          {#snippet children(page)}
            {#key order}
              <CascadeList
                {page}
                {list}
                picked={cascade?.seq}
                onpick={(row) => (picked.value = row)}
              />
            {/key}
          {/snippet}
        </Listing>
      </div>
    </SidePane>
    {#if cascade}<CascadePane {cascade} onhold={hold} />{/if}
  </section>
{/if}

<style>
  code {
    white-space: nowrap;
  }

  /* As tall as the pane lets it be. */
  .cascades {
    display: flex;
    flex: 1 1 100vh;
    flex-direction: column;
    min-height: 0;
  }

  button.failure {
    color: var(--bad);
  }
</style>
