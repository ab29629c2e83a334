<script lang="ts">
  import { countOf } from '../../main/words.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { clamp } from '../state/viewport.svelte.ts';
  import { symbolsIn, type Box } from './symbols.ts';

  const SIDES = [
    { key: 'x', name: 'Left', along: 'width' },
    { key: 'y', name: 'Top', along: 'height' },
    { key: 'width', name: 'Width', along: 'width' },
    { key: 'height', name: 'Height', along: 'height' },
  ] as const;
  const FIRST: Box = { x: 0, y: 0, width: 0.25, height: 0.25 };

  const { colour } = useStudio();
  const { tags } = colour;
  const regions = $derived(tags.shown?.regions ?? []);
  const millimetres = (along: 'width' | 'height'): number => (tags.shown?.map.inches[along] ?? 1) * 25.4;

  function set(key: keyof Box, fraction: number): void {
    if (Number.isNaN(fraction)) return;
    const { x, y, width, height }: Box = { ...(tags.area ?? FIRST), [key]: clamp(fraction, 0, 0.999) };
    tags.area = { x, y, width: Math.min(width, 1 - x), height: Math.min(height, 1 - y) };
    tags.select(symbolsIn(tags.symbols, tags.area));
  }
</script>

<p class="muted">Drag a rectangle, or type it in millimetres, and say what is in it.</p>
<div class="pairs">
  {#each SIDES as { key, name, along } (key)}
    <label>
      <span class="muted">{name}</span>
      <input
        type="number"
        min="0"
        value={tags.area && Math.round(tags.area[key] * millimetres(along))}
        onchange={(event) => set(key, event.currentTarget.valueAsNumber / millimetres(along))}
      />
    </label>
  {/each}
  {#each ['text', 'picture'] as const as kind (kind)}
    <button type="button" class="button" disabled={!tags.area} onclick={() => tags.markArea(kind)}>
      Mark as {kind}
    </button>
  {/each}
</div>
{#if regions.length > 0}
  <button type="button" class="button" onclick={() => colour.edit({ kind: 'reset-regions' })}>
    Clear {countOf(regions.length, 'region')}
  </button>
{/if}

<style>
  .pairs {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    gap: 0.4rem 0.5rem;
  }

  label {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }

  input {
    width: 3.2rem;
    height: 2rem;
    padding: 0 0.3rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
  }

  .pairs .button {
    padding: 0;
    font-size: var(--small);
  }
</style>
