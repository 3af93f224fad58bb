<script lang="ts">
  import { type Status, STATUSES } from '../look/status.ts'
  import StatusIcon from './StatusIcon.svelte'

  const { status, text }: { status: Status; text: string } = $props()
  const { tone } = $derived(STATUSES[status])
</script>

<span style:color="var(--{tone === 'idle' ? 'muted' : tone})"><StatusIcon {status} />{text}</span>

<style>
  span {
    display: flex;
    flex: none;
    align-items: center;
    gap: 5px;
  }
</style>
