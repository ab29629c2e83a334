<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children: Snippet } = $props();
  let open = $state(false);
</script>

<details bind:open>
  <summary><ChevronRight aria-hidden="true" />{title}</summary>
  {#if open}<div>{@render children()}</div>{/if}
</details>

<style>
  summary {
    display: flex;
    align-items: center;
    gap: 0.3rem;
    width: fit-content;
    border-radius: var(--radius);
    color: var(--accent-text);
  }

  [open] summary :global(svg) {
    rotate: 90deg;
  }

  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6rem;
    margin-top: 0.6rem;
  }
</style>
