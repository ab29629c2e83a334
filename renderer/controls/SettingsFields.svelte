<script lang="ts">
  import type { Field } from '../../main/ipc/contract.ts';
  import { keyOf } from '../state/settings.svelte.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  const { columns = 1 }: { columns?: number } = $props();
  const { settings, notices } = useStudio();
  const id = $props.id();

  async function choose({ key, choices }: Field, select: HTMLSelectElement): Promise<void> {
    await settings.set(key, choices.find(({ value }) => keyOf(value) === select.value)?.value);
    // A choice that does not go with the others is dropped, and the control must not go on showing it.
    select.value = keyOf(settings.choices.fields.find((field) => field.key === key)?.value);
  }
</script>

<div class="fields" style:grid-template-columns="repeat({columns}, auto minmax(0, 1fr))">
  {#each settings.choices.fields as field (field.key)}
    {@const current = keyOf(field.value)}
    <label class="muted" for="{id}-{field.key}">{field.label}</label>
    <select
      id="{id}-{field.key}"
      value={current}
      title={field.choices.find(({ value }) => keyOf(value) === current)?.label}
      onchange={(event) => notices.watch(choose(field, event.currentTarget))}
    >
      {#each field.choices as { value, label }, at (at)}
        <option value={keyOf(value)}>{label}</option>
      {/each}
      {#if !field.choices.some(({ value }) => keyOf(value) === current)}
        <option value={current} disabled>Custom</option>
      {/if}
    </select>
  {/each}
</div>

<style>
  .fields {
    display: grid;
    align-items: center;
    gap: 0.5rem 0.8rem;
  }

  label {
    max-width: 7rem;
  }
</style>
