<script lang="ts">
  import { countOf } from '../../main/words.ts';
  import CommandButton from '../controls/CommandButton.svelte';
  import ColourCount from '../inspector/ColourCount.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Fields from './Fields.svelte';

  const { colour, settings, notices } = useStudio();
  const { palette } = colour;
  let chooser: HTMLInputElement | undefined = $state();

  const { fields } = $derived(settings.choices);
  const count = $derived(fields.find(({ key }) => key === 'colours'));
  const bits = $derived(count && fields.find(({ key }) => key === 'bits'));
  const hasPictures = $derived(palette.swatches.some(({ kind }) => kind === 'picture'));

  function load(input: HTMLInputElement): void {
    const file = input.files?.item(0);
    if (file) notices.watch(palette.load(file).finally(() => (input.value = '')));
  }
</script>

{#if count}
  <ColourCount field={count} found={new Set(palette.present.map(({ hex }) => hex)).size} />
  {#if hasPictures || palette.edits.dither}
    <label class="check">
      <input
        type="checkbox"
        checked={palette.edits.dither ?? false}
        onchange={(event) => palette.edit({ kind: 'dither', on: event.currentTarget.checked })}
      />
      Dither pictures
    </label>
  {/if}
{/if}
<Fields>
  <label>
    <span class="muted">Palette for</span>
    <select
      value={palette.isShared ? 'document' : 'page'}
      onchange={(event) => palette.share(event.currentTarget.value === 'document')}
    >
      <option value="page">Each page</option>
      <option value="document">The document</option>
    </select>
  </label>
  {#if bits}
    <label>
      <span class="muted">T.43 table</span>
      <select
        value={bits.value === 12 ? '12' : '8'}
        onchange={(event) => notices.watch(settings.set('bits', event.currentTarget.value === '12' ? 12 : 8))}
      >
        <option value="8">8 bits</option>
        <option value="12">12 bits</option>
      </select>
    </label>
  {/if}
</Fields>
<div class="buttons">
  <button type="button" class="button" aria-label="Load a palette" onclick={() => chooser?.click()}>Load…</button>
  {#each ['gpl', 'act'] as const as format (format)}
    <button type="button" class="button" onclick={() => notices.watch(palette.save(format))}>Save .{format}</button>
  {/each}
  {#if palette.edits.table}
    <button type="button" class="button" onclick={() => palette.edit({ kind: 'use-palette' })}>
      Unload {countOf(palette.edits.table.length, 'colour')}
    </button>
  {/if}
  <CommandButton command="resetPalette" text="Reset palette" look="plain" />
</div>
<input bind:this={chooser} type="file" accept=".gpl,.act" hidden onchange={(event) => load(event.currentTarget)} />

<style>
  .check,
  .buttons {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .buttons {
    flex-wrap: wrap;
    gap: 0.4rem;
  }

  .buttons :global(.button) {
    flex: 1 1 auto;
    padding: 0 0.5rem;
  }
</style>
