<script lang="ts">
  import { untrack } from 'svelte'
  import { useActions } from '../actions/actions.svelte.ts'
  import { counted } from '../look/value-text.ts'
  import { useSession } from '../session/context.ts'
  import type { Column } from '../tables/column.ts'
  import { countText } from '../tables/duration-text.ts'
  import Empty from '../tables/Empty.svelte'
  import FilterField from '../tables/FilterField.svelte'
  import Grid from '../tables/Grid.svelte'
  import { ListWindow } from '../tables/list-window.svelte.ts'
  import '../tables/tables.css'
  import { useCursor, useViewAnswer } from '../tables/view-answer.svelte.ts'
  import {
    filterRules,
    RULE_STATES,
    type RuleRow,
    ruleRows,
    type RuleState,
    ruleState,
  } from './rule-rows.ts'
  import RuleCells from './RuleCells.svelte'

  const COLUMNS: Column[] = [
    { title: 'Rule or trigger', width: 'minmax(120px, 1.7fr)' },
    { title: 'State', width: '88px' },
    { title: 'Reason', width: 'minmax(140px, 3.3fr)' },
    { title: 'Transition', width: 'minmax(70px, 1fr)' },
    { title: 'After', width: 'minmax(80px, 1.3fr)' },
  ]

  const { shown }: { shown: boolean } = $props()
  const session = useSession()
  const cursor = useCursor(() => shown)
  const list = new ListWindow(false)
  let text = $state('')
  let wanted = $state<RuleState | ''>('')
  let grid = $state<{ reveal(index: number): void }>()
  // This is paced in a large graph, unlike the graph's own shape.
  const visible = $derived(shown ? session().visible : undefined)
  const all = $derived(
    visible ? untrack(() => ruleRows(session().view.graph, session().internals)) : [],
  )
  /** The nodes change in place, so what reads their state follows the session. */
  const current = () => (session(), all)
  const rows = $derived(text || wanted ? filterRules(current(), text, wanted) : all)
  const active = $derived(current().filter(({ rule }) => ruleState(rule) === 'active').length)
  const rules = $derived(all.filter(({ rule }) => rule.kind === 'rule').length)
  const summary = $derived([
    rows !== all && `${countText(rows.length)} shown`,
    rules > 0 && `${countText(active)} of ${counted(rules, 'rule')} active`,
    all.length > rules && counted(all.length - rules, 'trigger'),
  ])
  const occasions = useViewAnswer('occasions', () => {
    const { offset = 0, limit, at } = list.paging(cursor.at)
    const nodes = rows.slice(offset, offset + limit).map(({ node }) => node)
    return nodes.length ? { nodes, at } : undefined
  })
  const picked = $derived(session().selection.node?.id)

  /** The answer may lag behind the cursor, and must not tell of what is yet to come. */
  const occasionOf = (row: RuleRow) =>
    occasions.value?.found.find(({ node, seq }) => node === row.node && seq <= (cursor.at ?? seq))

  $effect(() => {
    const [node, target] = [picked, grid]
    const index = untrack(() => rows.findIndex((row) => row.node === node))
    if (index < 0) return
    // After the list has taken its length.
    const frame = requestAnimationFrame(() => target?.reveal(index))
    return () => cancelAnimationFrame(frame)
  })

  const common = { group: 'Rules', tab: 'Rules' }
  useActions(() => [
    { ...common, title: 'Show active rules', run: () => (wanted = 'active') },
    { ...common, title: 'Show all rules and triggers', run: () => (text = wanted = '') },
  ])
</script>

{#if shown}
  <section class="table-view" aria-label="Rules and triggers">
    <header class="bar">
      <FilterField label="Filter rules" by="name, kind, owner, reason or transition" bind:text />
      <select class="field" aria-label="Rule state" bind:value={wanted}>
        <option value="">All states</option>
        {#each Object.keys(RULE_STATES) as name (name)}<option>{name}</option>{/each}
      </select>
      <span class="fill muted clip">{summary.filter(Boolean).join(', ')}</span>
    </header>
    {#if rows.length}
      <Grid
        bind:this={grid}
        label="Rules"
        columns={COLUMNS}
        page={{ rows, offset: 0, total: rows.length, cursor: -1, leftOut: 0, read: 1, gaps: 0 }}
        {list}
        {picked}
        onpick={() => {}}
        moment={(row: RuleRow) => occasionOf(row)?.seq}
      >
        {#snippet cells(row: RuleRow)}
          <RuleCells {row} cause={occasionOf(row)?.cause?.text} />
        {/snippet}
      </Grid>
    {:else if all.length}
      <Empty title="No rule or trigger matches">Try fewer letters, or another state.</Empty>
    {:else if cursor.at !== undefined && cursor.at < session().view.present.seq}
      <Empty title="No rules or triggers at this moment">
        Move the time cursor to after the app has created one.
      </Empty>
    {:else}
      <Empty title="No rules or triggers{session().live ? ' yet' : ''}">
        This tab shows which rules are active, and what keeps the others off. Make one with
        <code>createRule</code> or <code>createTrigger</code> from
        <code>ripplescope/core/app</code>, or report your own with <code>ripplescope/agent</code>.
      </Empty>
    {/if}
  </section>
{/if}
