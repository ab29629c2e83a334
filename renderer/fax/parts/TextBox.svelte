<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';

  let { value = $bindable(), ...rest }: Omit<HTMLInputAttributes, 'value'> & { value: string } = $props();
</script>

<input type="text" dir="auto" autocomplete="off" spellcheck="false" {...rest} bind:value />

<style>
  input {
    width: 100%;
    min-width: 0;
    height: 2.15rem;
    padding: 0 0.5rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
    text-overflow: ellipsis;
  }

  input::placeholder {
    color: var(--muted);
    opacity: 0.85;
  }

  input[aria-invalid='true'] {
    border-color: var(--danger);
  }
</style>
