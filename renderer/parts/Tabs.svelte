<script lang="ts" generics="Name extends string">
  interface Props {
    /** A tab's id is `{id}-{name}`, and its panel's `{id}-{name}-panel`. */
    id: string
    tabs: { name: Name; count?: number; tone?: string }[]
    selected: Name
  }

  let { id, tabs, selected = $bindable() }: Props = $props()

  // A shortcut or a link may select one that has been scrolled away.
  $effect(() => {
    const tab = document.getElementById(`${id}-${selected}`)
    tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  })

  function onkeydown(event: KeyboardEvent) {
    const index = tabs.findIndex(({ name }) => name === selected)
    const moves: Record<string, number> = {
      ArrowLeft: index - 1,
      ArrowRight: (index + 1) % tabs.length,
      Home: 0,
      End: -1,
    }
    const next = moves[event.key]
    if (next === undefined) return
    event.preventDefault()
    selected = tabs.at(next)!.name
    document.getElementById(`${id}-${selected}`)?.focus()
  }
</script>

<div role="tablist" aria-label="Views">
  {#each tabs as { name, count, tone } (name)}
    <button
      type="button"
      role="tab"
      id="{id}-{name}"
      aria-label={name}
      aria-describedby={count ? `${id}-${name}-count` : undefined}
      aria-controls="{id}-{name}-panel"
      aria-selected={name === selected}
      tabindex={name === selected ? 0 : -1}
      onclick={() => (selected = name)}
      {onkeydown}
    >
      {name}
      {#if count}
        <span
          id="{id}-{name}-count"
          style:color="var(--{tone})"
          style:background="var(--{tone}-fill)"
        >
          {count.toLocaleString('en')}
        </span>
      {/if}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    height: calc(var(--bar) - 1px);
    /* It scrolls, and does not leave the button before it alone on a line. */
    max-width: calc(100% - 24px);
    overflow-x: auto;
    scrollbar-width: none;
    /* A shadow on each side that has more. The covers over them scroll with the tabs. */
    background:
      linear-gradient(var(--chrome) 0 0) left / 12px 100% no-repeat local,
      linear-gradient(var(--chrome) 0 0) right / 12px 100% no-repeat local,
      linear-gradient(to right, var(--edge), transparent) left / 10px 100% no-repeat,
      linear-gradient(to left, var(--edge), transparent) right / 10px 100% no-repeat;
  }

  div::-webkit-scrollbar {
    display: none;
  }

  button {
    display: flex;
    align-items: center;
    gap: 5px;
    padding: 0 8px;
    color: var(--muted);
  }

  button:hover {
    background: var(--hover);
  }

  [aria-selected='true'] {
    color: var(--accent);
    box-shadow: inset 0 -2px var(--accent);
  }

  span {
    padding: 0 5px;
    border: 1px solid;
    border-radius: 8px;
    font-size: 10px;
    font-weight: 600;
  }
</style>
