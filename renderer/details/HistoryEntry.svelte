<script lang="ts">
  import type { PastValue } from '../../trace/explain/value-history.ts'
  import { nameOf } from '../../trace/explain/wording.ts'
  import { formatPreview, type Preview } from '../../trace/preview.ts'
  import { timeText } from '../look/value-text.ts'
  import { useSession } from '../session/context.ts'
  import { diffValues } from './diff-values.ts'
  import SourceLink from './SourceLink.svelte'

  interface Props {
    past: PastValue
    /** `undefined` if there was none, or it is not known. */
    before: Preview | undefined
    current: boolean
    onclick: () => void
  }

  const WRITERS: Record<PastValue['by'], string> = {
    creation: 'created',
    write: 'written',
    run: 'computed by its run',
    result: "its task's result",
    edit: 'edited in the inspector',
    restore: 'restored by the inspector',
    snapshot: 'changed, with no write to it',
  }
  const FEW = 4

  const { past, before, current, onclick }: Props = $props()
  const session = useSession()
  const text = $derived(formatPreview(past.value))
  const diff = $derived(before === undefined ? undefined : diffValues(before, past.value))
  const changes = $derived(diff?.changes ?? [])
  const writer = $derived(
    WRITERS[past.by] + (past.during ? ` by ${nameOf(session().view.present, past.during)}` : ''),
  )
  let all = $state(false)
</script>

<li class:current>
  <div>
    <button type="button" class="moment" aria-current={current} title="Go to this moment" {onclick}>
      <span class="mono muted">{timeText(past.time)}</span>
      <span class="clip muted">{writer}</span>
    </button>
    {#if past.source}<SourceLink source={past.source} />{/if}
  </div>
  {#if changes[0]?.path !== '' || changes.length > 1 || !changes[0].from || !changes[0].to}
    <p class="mono clip" title={text}>{text}</p>
  {/if}
  {#each all ? changes : changes.slice(0, FEW) as { path, from, to }, index (index)}
    <p class="mono clip-lines" class:inner={path || !from || !to}>
      {#if !from}<ins>+</ins>{:else if !to}<del>−</del>{/if}
      {#if path}<span class="key">{path}:</span>{/if}
      {#if from}<del>{from}</del>{/if}
      {#if from && to}→{/if}
      {#if to}<ins>{to}</ins>{/if}
    </p>
  {/each}
  {#if changes.length > FEW && !all}
    <button type="button" class="link inner" onclick={() => (all = true)}>
      {changes.length - FEW} more
    </button>
  {/if}
  {#if diff?.partial}
    <p class="muted inner">
      {changes.length ? 'More may have changed in' : 'Any change is in'} the part that was not recorded.
    </p>
  {:else if diff && changes.length === 0}
    <p class="muted inner">It looks the same as before.</p>
  {/if}
</li>

<style>
  li {
    position: relative;
    padding: 2px 8px;
  }

  li:hover {
    background: var(--hover);
  }

  li.current {
    background: var(--selected);
  }

  div,
  .moment {
    display: flex;
    align-items: baseline;
    gap: 6px;
  }

  .moment {
    flex: 1 1 auto;
    min-width: 0;
  }

  /* The whole entry goes to its moment, but for its links. */
  .moment::after {
    position: absolute;
    inset: 0;
    content: '';
  }

  li :global(.link) {
    position: relative;
  }

  .inner {
    padding-left: 10px;
  }

  .key {
    color: var(--key);
  }

  ins,
  del {
    text-decoration: none;
  }

  ins {
    color: var(--good);
  }

  del {
    color: var(--bad);
  }

  .current ins,
  .current del {
    color: inherit;
  }
</style>
