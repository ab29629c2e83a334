<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children }: { children: Snippet } = $props();
</script>

<div class="muted">{@render children()}</div>

<style>
  div {
    display: grid;
    justify-items: center;
    gap: 0.6rem;
    max-width: 26rem;
    margin: auto;
    padding: 1rem;
    text-align: center;
  }
</style>
