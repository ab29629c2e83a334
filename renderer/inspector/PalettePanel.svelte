<script lang="ts">
  import type { Swatch } from '../../main/ipc/contract.ts';
  import type { PagePictures } from '../state/page-pictures.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { colourWord, countOf, formatShare } from '../text/format.ts';
  import ColourCount from './ColourCount.svelte';
  import Section from './Section.svelte';

  /** The rest, mostly the shades of a picture, are shown as a grid. */
  const MOST_LISTED = 12;
  const MOST_SHOWN = 256;

  const { fax }: { fax: PagePictures['fax'] } = $props();
  const { settings } = useStudio();
  const preview = $derived(fax.shown?.result);
  const palette = $derived(preview?.palette ?? []);
  const countField = $derived(settings.choices.fields.find(({ key }) => key === 'colours'));

  const hexOf = ({ rgb }: Swatch): string =>
    `#${rgb.map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;
  const labOf = ({ lab: [l, a, b] }: Swatch): string => `L* ${Math.round(l)}, a* ${Math.round(a)}, b* ${Math.round(b)}`;
</script>

{#if countField}
  <Section title="Number of colours"><ColourCount field={countField} found={palette.length} /></Section>
{/if}
<Section title="Colours on this page">
  {#if palette.length > 0}
    <ul aria-label="Palette" aria-busy={fax.pending}>
      {#each palette.slice(0, MOST_LISTED) as swatch, at (at)}
        <li title="{hexOf(swatch)} · {labOf(swatch)}">
          <span class="chip" style:background={hexOf(swatch)}></span>
          <span class="name">{swatch.name}</span>
          <span class="muted">{formatShare(swatch.share)}</span>
        </li>
      {/each}
    </ul>
    {#if palette.length > MOST_LISTED}
      <p class="muted">And {countOf(palette.length - MOST_LISTED, 'rarer colour')}</p>
      <ul class="rarer" aria-label="Rarer colours" aria-busy={fax.pending}>
        {#each palette.slice(MOST_LISTED, MOST_SHOWN) as swatch, at (at)}
          {@const label = `${swatch.name}, ${formatShare(swatch.share)}`}
          <li
            class="chip"
            aria-label={label}
            title="{label} · {hexOf(swatch)} · {labOf(swatch)}"
            style:background={hexOf(swatch)}
          ></li>
        {/each}
      </ul>
    {/if}
  {:else if fax.pending}
    <p class="muted">Finding the inks…</p>
  {:else if preview}
    <p class="muted">
      This page goes in {colourWord([preview.colour])}, with no palette. The Coding panel has the other choices.
    </p>
  {:else}
    <p class="muted">This page could not be coded.</p>
  {/if}
</Section>

<style>
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.4rem;
    padding: 0;
  }

  ul[aria-busy='true'] {
    opacity: 0.5;
  }

  li {
    display: flex;
    align-items: center;
    gap: 0.65rem;
    white-space: nowrap;
  }

  .chip {
    flex: none;
    width: 1.7rem;
    height: 1.7rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    forced-color-adjust: none;
  }

  .rarer {
    grid-template-columns: repeat(12, 1fr);
    gap: 0.2rem;
  }

  .rarer .chip {
    width: auto;
    height: 1.35rem;
    border-radius: 0.25rem;
  }

  .name {
    flex: 1;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
