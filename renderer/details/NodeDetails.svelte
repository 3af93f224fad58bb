<script lang="ts">
  import type { GraphNode } from '../../trace/graph.ts'
  import { hasMembers } from '../graph/members.ts'
  import { useSession } from '../session/context.ts'
  import WhyChain from '../why/WhyChain.svelte'
  import WhyNot from '../why/WhyNot.svelte'
  import Calls from './Calls.svelte'
  import Evaluations from './Evaluations.svelte'
  import Facts from './Facts.svelte'
  import History from './History.svelte'
  import Members from './Members.svelte'
  import Neighbours from './Neighbours.svelte'
  import type { NodeTools } from './node-tools.svelte.ts'
  import Note from './Note.svelte'
  import RecentRecords from './RecentRecords.svelte'
  import Section from './Section.svelte'
  import Standing from './Standing.svelte'
  import ValueSection from './ValueSection.svelte'
  import ValueTreeView from './ValueTreeView.svelte'

  interface Props {
    node: GraphNode
    tools: NodeTools
    onpick: (id: number) => void
  }

  const { node, tools, onpick }: Props = $props()
  const session = useSession()
  const error = $derived(node.error)
  const collected = $derived(session().selection.collected)
  /**
   * Only calls give a task state to what is no task. A flow's steps are tasks that are
   * called, and a rule's calls are its evaluations.
   */
  const called = $derived(
    node.kind === 'task'
      ? session().view.graph.nodes.get(node.owner)?.kind === 'flow'
      : node.task !== undefined && node.kind !== 'rule',
  )
  /** Once seen, so that the history stays when the cursor goes back to before the first value. */
  let hasHistory = $state(false)

  $effect.pre(() => {
    if (node.value !== undefined) hasHistory = true
  })
</script>

{#if collected || node.disposedAt}
  <Note tone="stale">
    {#if node.disposedAt}Disposed at record {node.disposedAt.toLocaleString('en')}.{/if}
    {#if collected}Collected: this is how it was last seen.{/if}
  </Note>
{/if}
<ValueSection {node} {tools} />
<Standing {node} />
{#if hasMembers(node)}<Members {node} {onpick} />{/if}
{#if error !== undefined}
  <Section title="Last error"><ValueTreeView label="Last error" value={error} /></Section>
{/if}
{#if session().replayable}
  {#if called}<Section title="Calls" count={node.runs}><Calls id={node.id} /></Section>{/if}
  <Section title="Why"><WhyChain {node} /></Section>
  <Section title="Why not"><WhyNot {node} /></Section>
  {#if node.verdict}<Section title="Evaluations"><Evaluations {node} /></Section>{/if}
  {#if hasHistory}<Section title="History"><History {node} /></Section>{/if}
{/if}
<Section title="About"><Facts {node} /></Section>
<Neighbours {node} side="sources" title="Sources" empty="It reads no node." {onpick} />
<Neighbours {node} side="readers" title="Readers" empty="No node reads it." {onpick} />
<Section title="Recent records"><RecentRecords id={node.id} /></Section>
