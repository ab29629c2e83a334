<script lang="ts">
  import type { Snippet } from 'svelte';

  /** A page, with a column of controls beside it. */
  const { label, children, side }: { label: string; children: Snippet; side: Snippet } = $props();
</script>

<div class="both">
  <div class="page">{@render children()}</div>
  <section aria-label={label}>{@render side()}</section>
</div>

<style>
  .both {
    position: absolute;
    inset: 0;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 17rem;
  }

  .page {
    position: relative;
  }

  section {
    overflow-y: auto;
    border-left: 1px solid var(--line);
    background: var(--chrome);
  }
</style>
