<script lang="ts">
  import type { GraphNode } from '../../trace/graph.ts'
  import { statusOf } from '../look/status.ts'
  import { valueText } from '../look/value-text.ts'
  import { useSession } from '../session/context.ts'
  import KindIcon from './KindIcon.svelte'
  import { nameParts } from './name-parts.ts'
  import StatusIcon from './StatusIcon.svelte'

  /** `id` goes on the description, for the row's `aria-describedby`. */
  const { node, id }: { node: GraphNode; id?: string } = $props()
  const session = useSession()
  let copy: GraphNode | undefined
  // A copy, because the fold changes a node in place. Most frames leave most nodes as they were.
  const now = $derived.by(() => {
    const live = session().view.graph.nodes.get(node.id) ?? node
    const keys = Object.keys(live) as (keyof GraphNode)[]
    if (!copy || keys.some((key) => live[key] !== copy?.[key])) copy = { ...live }
    return copy
  })
  const keyed = $derived(nameParts(now.name)[1] !== '')
  const status = $derived(statusOf(now))
  const value = $derived(valueText(now))
</script>

<KindIcon kind={now.kind} />
<span class="clip name" class:muted={now.internal} class:keyed title="{now.name} ({now.kind})">
  <bdi dir="ltr">{now.name}</bdi>
</span>
<StatusIcon {status} />
<span class="clip mono muted value">{value}</span>
{#if id}<span {id} hidden>{now.kind}, {status}, {value}</span>{/if}

<style>
  .name {
    flex: 0 1 auto;
  }

  /* It is cut at its start, since siblings differ in their ends. */
  .keyed {
    direction: rtl;
  }

  .value {
    flex: 1 0 0;
    min-width: 48px;
    text-align: end;
  }
</style>
