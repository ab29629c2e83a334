<script lang="ts">
  import type { HTMLButtonAttributes } from 'svelte/elements';

  /** One line of a list to choose from. */
  const { children, ...attributes }: HTMLButtonAttributes = $props();
</script>

<button type="button" {...attributes}>{@render children?.()}</button>

<style>
  button {
    display: flex;
    align-items: center;
    gap: 0.55rem;
    width: 100%;
    padding: 0.25rem 0.4rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    outline-offset: -2px;
    text-align: left;
    white-space: nowrap;
  }

  button:hover {
    background: var(--hover);
  }

  button[aria-pressed='true'] {
    background: var(--accent-wash);
    box-shadow: inset 0 0 0 1px var(--accent-text);
  }

  button :global(.name) {
    flex: 1;
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
