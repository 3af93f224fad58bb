<script lang="ts">
  import X from '@lucide/svelte/icons/x'
  import { tick, untrack } from 'svelte'
  import type { GraphNode } from '../../trace/graph.ts'
  import IconButton from '../parts/IconButton.svelte'
  import { isJudged } from '../rules/rule-rows.ts'
  import { useAnswer } from '../session/answer.svelte.ts'
  import { useSession } from '../session/context.ts'
  import { canBeSource } from '../../trace/explain/likely-sources.ts'
  import SourcePicker from './SourcePicker.svelte'

  const { node }: { node: GraphNode } = $props()
  const session = useSession()
  /** As they were when the picker opened. */
  let sources = $state.raw<GraphNode[]>()
  let source = $state.raw<GraphNode>()
  let opener = $state<HTMLElement>()
  const cursor = $derived(session().view.replay.cursor?.graph.seq)
  // At the record that shows the answer, the answer stays.
  let held = $state.raw<{ at: number; seq: number }>()
  const at = $derived(held && held.seq === cursor ? held.at : cursor)
  /** Its verdict is an answer with no source. */
  const judged = $derived(isJudged(node))
  const whyNot = useAnswer(
    'why-not',
    () =>
      source || judged
        ? { run: session().run?.id ?? '', node: node.id, source: source?.id, at }
        : undefined,
    {
      subject: () => (session().view.replay.playing ? `${source?.id}` : undefined),
      revision: () => at ?? session().view.present.seq,
    },
  )
  const invitation = $derived(
    judged ? 'Ask about one source…' : 'Expected it to run? Pick a source…',
  )
  const stop = $derived(!source || whyNot.value?.reason === 'ran' ? undefined : whyNot.value?.node)

  $effect(() => {
    const lit = untrack(session)
    lit.light({ stop })
    return () => lit.light({ stop: undefined })
  })

  function choose() {
    source = held = undefined
    // A prop is read through a getter, which is too slow to call for every node.
    const reader = node
    sources = session().visible.nodes.filter((other) => canBeSource(other, reader))
  }

  async function onpick(picked: GraphNode | undefined) {
    source = picked
    sources = undefined
    await tick()
    opener?.focus()
  }

  function goTo(seq: number) {
    held = { at: at ?? session().view.graph.seq, seq }
    void session().goTo(seq)
  }
</script>

{#if sources}
  <SourcePicker {node} {sources} {onpick} />
{:else}
  <p class="question">
    <button bind:this={opener} type="button" class="link clip" onclick={choose}>
      {source ? `After ${source.name} changed` : invitation}
    </button>
    {#if source}<IconButton
        icon={X}
        label="Clear the source"
        onclick={() => onpick(undefined)}
      />{/if}
  </p>
  {#if whyNot.value}
    {@const { text, seq } = whyNot.value}
    <p
      class="answer"
      class:stopped={stop}
      {@attach (p) => source && p.scrollIntoView({ block: 'nearest' })}
    >
      {text}
      {#if seq}<button type="button" class="link" onclick={() => goTo(seq)}>Go there</button>{/if}
    </p>
  {:else if whyNot.error}
    <p class="failure">{whyNot.error}</p>
  {/if}
{/if}

<style>
  .question {
    display: flex;
    justify-content: space-between;
  }

  .answer {
    margin: 2px 8px;
    border-left: 2px solid var(--line);
    overflow-wrap: anywhere;
  }

  .stopped {
    border-left: 2px dashed var(--bad);
  }
</style>
