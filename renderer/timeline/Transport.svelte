<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left'
  import ChevronRight from '@lucide/svelte/icons/chevron-right'
  import ChevronsLeft from '@lucide/svelte/icons/chevrons-left'
  import ChevronsRight from '@lucide/svelte/icons/chevrons-right'
  import Pause from '@lucide/svelte/icons/pause'
  import Play from '@lucide/svelte/icons/play'
  import IconButton from '../parts/IconButton.svelte'
  import { SPEEDS } from '../replay/speeds.ts'
  import { useSession } from '../session/context.ts'
  import { isRunning, togglePlay } from './replay-keys.ts'

  const session = useSession()
  const replay = () => session().view.replay
  const live = $derived(session().live)
  const running = $derived(isRunning(replay(), live))
  const offline = $derived(session().status !== 'open')
  const following = $derived(live && !replay().cursor)
</script>

<IconButton
  icon={ChevronsLeft}
  label="Previous cascade"
  shortcut="<"
  onclick={() => replay().step('cascade', -1)}
/>
<IconButton
  icon={ChevronLeft}
  label="Previous record"
  shortcut=","
  onclick={() => replay().step('record', -1)}
/>
<IconButton
  icon={running ? Pause : Play}
  label={running ? 'Pause' : 'Play'}
  shortcut="Space"
  onclick={() => togglePlay(replay(), live)}
/>
<IconButton
  icon={ChevronRight}
  label="Next record"
  shortcut="."
  disabled={following}
  onclick={() => replay().step('record', 1)}
/>
<IconButton
  icon={ChevronsRight}
  label="Next cascade"
  shortcut=">"
  disabled={following}
  onclick={() => replay().step('cascade', 1)}
/>
<select
  class="field"
  aria-label="Speed"
  value={replay().speed.label}
  onchange={(event) => replay().setSpeed(SPEEDS[event.currentTarget.selectedIndex]!)}
>
  {#each SPEEDS as { label } (label)}<option>{label}</option>{/each}
</select>
<span
  role="group"
  aria-label="Playback"
  class:following
  class:behind={live && !following}
  class:offline
>
  {offline ? 'Offline' : following ? 'Live' : running ? 'Playing' : 'Paused'}
</span>
{#if live && !following}
  <button
    type="button"
    class="action small"
    title="The app is still being recorded (L)"
    onclick={() => replay().toPresent()}
  >
    Back to live
  </button>
{/if}

<style>
  select {
    flex: none;
    margin: 0 4px;
    field-sizing: content;
  }

  span {
    flex: none;
    min-width: 54px;
    margin-right: 4px;
    padding: 0 6px;
    border-radius: 9px;
    font-weight: 600;
    text-align: center;
    color: var(--muted);
  }

  .following {
    color: var(--surface);
    background: var(--good);
  }

  .offline {
    color: var(--surface);
    background: var(--bad);
  }

  .behind {
    color: var(--stale);
    background: var(--stale-fill);
  }
</style>
