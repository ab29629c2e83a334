<script lang="ts">
  /** Nothing here can be undone, so it asks first, in place. */
  const { question, onremove }: { question: string; onremove: () => void } = $props();
  let asking = $state(false);
  let button: HTMLElement | undefined = $state();

  function answer(remove: boolean): void {
    asking = false;
    button?.focus();
    if (remove) onremove();
  }
</script>

{#if asking}
  <span role="alert">{question}</span>
  <button type="button" class="button danger" onclick={() => answer(true)}>Remove</button>
{/if}
<button bind:this={button} type="button" class="button" onclick={() => (asking ? answer(false) : (asking = true))}>
  {asking ? 'Keep' : 'Remove…'}
</button>

<style>
  .danger {
    color: var(--danger);
  }
</style>
