<script lang="ts">
  let { label, hint, checked = $bindable() }: { label: string; hint?: string; checked: boolean } = $props();
</script>

<label>
  <input type="checkbox" bind:checked />
  <span>{label}</span>
  {#if hint}<span class="hint muted">{hint}</span>{/if}
</label>

<style>
  label {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    column-gap: 0.5rem;
    width: fit-content;
  }

  .hint {
    grid-column: 2;
    font-size: var(--small);
  }
</style>
