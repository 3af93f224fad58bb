<script lang="ts">
  import { untrack } from 'svelte'
  import type { GraphNode } from '../../trace/graph.ts'
  import { matchNames } from '../details/match-names.ts'
  import { useCombobox } from '../parts/combobox.svelte.ts'
  import NodeSummary from '../parts/NodeSummary.svelte'
  import { likelySources } from '../../trace/explain/likely-sources.ts'

  interface Props {
    node: GraphNode
    sources: GraphNode[]
    /** With `undefined` if the user gave up. */
    onpick: (source: GraphNode | undefined) => void
  }

  const { node, sources, onpick }: Props = $props()
  const id = $props.id()
  let query = $state('')
  const matches = $derived(matchNames(sources, query))
  // Ranked only as the user types, so that rows do not move under the pointer.
  const shown = $derived(
    likelySources(
      untrack(() => node),
      matches,
    ),
  )
  const box = useCombobox(
    id,
    () => shown.length,
    () => shown[box.active] && onpick(shown[box.active]),
  )

  function onkeydown(event: KeyboardEvent) {
    if (event.key !== 'Escape') return box.field.onkeydown(event)
    onpick(undefined)
    event.preventDefault()
  }
</script>

<div {@attach (picker) => picker.scrollIntoView({ block: 'nearest' })}>
  <input
    class="field"
    {...box.field}
    aria-label="Source"
    placeholder="Which source should have made it run?"
    bind:value={query}
    {onkeydown}
    {@attach (input) => input.focus()}
  />
  <div {id} role="listbox" aria-label="Likely sources">
    {#each shown as source, index (source.id)}
      <div {...box.option(index, () => onpick(source))} class="row" aria-label={source.name}>
        <NodeSummary node={source} />
      </div>
    {/each}
  </div>
  {#if matches.length === 0}
    <p class="muted">No node matches. Try fewer letters.</p>
  {:else if matches.length > shown.length}
    <p class="muted">Type to search {(matches.length - shown.length).toLocaleString('en')} more.</p>
  {/if}
</div>

<style>
  input {
    width: calc(100% - 16px);
    margin: 2px 8px 4px;
  }

  p {
    padding: 2px 8px 0;
  }
</style>
