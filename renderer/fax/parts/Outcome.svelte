<script lang="ts">
  import Message from '../../controls/Message.svelte';
  import type { Task } from '../task.svelte.ts';

  const { task }: { task: Task } = $props();
</script>

{#if task.outcome}
  {#key task.outcome}
    <div role="alert" {@attach (alert: HTMLElement) => alert.scrollIntoView({ block: 'nearest' })}>
      <Message kind={task.outcome.kind}>{task.outcome.text}</Message>
    </div>
  {/key}
{/if}
