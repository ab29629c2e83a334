<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** Of the list, in rem. */
    width?: number;
    side: Snippet;
    children: Snippet;
  }

  /** A list, and beside it what is picked there. The height is fixed, so that picking moves nothing. */
  const { width = 21, side, children }: Props = $props();
</script>

<div class="panes" style:--side="{width}rem">
  <div class="side">{@render side()}</div>
  <div class="detail">{@render children()}</div>
</div>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / var(--side) minmax(0, 1fr);
    gap: 1.2rem;
    height: min(37rem, 100vh - 14rem);
  }

  .side,
  .detail {
    display: flex;
    flex-direction: column;
    gap: 0.7rem;
  }

  /* Room for a focus ring inside the part that scrolls. */
  .detail {
    margin: -0.25rem -0.5rem;
    padding: 0.25rem 0.5rem;
    overflow-y: auto;
  }

  .detail :global(h3) {
    font-size: 1.1rem;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
</style>
