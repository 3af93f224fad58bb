<script lang="ts">
  import type { RunState } from '../../trace/views/answers.ts'
  import StatusText from '../parts/StatusText.svelte'

  const { state }: { state: RunState } = $props()
</script>

<StatusText status={state === 'unknown' ? 'check' : state} text={state} />
