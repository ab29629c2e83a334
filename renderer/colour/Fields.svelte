<script lang="ts">
  import type { Snippet } from 'svelte';

  /** Two columns: names, and their controls. */
  const { children }: { children: Snippet } = $props();
</script>

<div>{@render children()}</div>

<style>
  div {
    display: grid;
    grid-template-columns: 7.4rem minmax(0, 1fr);
    align-items: center;
    gap: 0.45rem 0.5rem;
  }

  div > :global(label) {
    display: contents;
  }
</style>
