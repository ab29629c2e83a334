<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    hint?: string;
    /** Given what ties the control to its label and hint. */
    children: Snippet<[{ id: string; 'aria-describedby': string | undefined }]>;
  }

  const { label, hint, children }: Props = $props();
  const id = $props.id();
</script>

<div class="labelled">
  <label class="muted" for={id}>{label}</label>
  <div class="control">{@render children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}</div>
  {#if hint}<p id="{id}-hint" class="muted">{hint}</p>{/if}
</div>

<style>
  .labelled {
    display: grid;
    grid-template-columns: var(--labels, 8.4rem) minmax(0, 1fr);
    align-items: baseline;
    gap: 0.15rem 0;
  }

  .control {
    display: flex;
    align-items: baseline;
    gap: 0.4rem;
  }

  .control :global(.button) {
    height: 2.15rem;
  }

  p {
    grid-column: 2;
    font-size: var(--small);
  }
</style>
