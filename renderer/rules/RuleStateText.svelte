<script lang="ts">
  import StatusText from '../parts/StatusText.svelte'
  import { RULE_STATES, type RuleState } from './rule-rows.ts'

  const { state }: { state: RuleState | 'passed' } = $props()
</script>

<StatusText status={state === 'passed' ? 'resolved' : RULE_STATES[state]} text={state} />
