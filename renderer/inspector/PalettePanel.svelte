<script lang="ts">
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import Plus from '@lucide/svelte/icons/plus';
  import { withFullStop } from '../../main/words.ts';
  import GamutPlot from '../colour/GamutPlot.svelte';
  import PaletteOptions from '../colour/PaletteOptions.svelte';
  import SwatchEditor from '../colour/SwatchEditor.svelte';
  import SwatchList from '../colour/SwatchList.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Section from './Section.svelte';

  const studio = useStudio();
  const { palette } = studio.colour;
  const { shown, selected } = $derived(palette);
  const problem = $derived(palette.slot?.shown?.problem);

  const pick = (): void => palette.pick('Pick an ink', (_, swatch) => palette.select(swatch));
  const add = (): void =>
    palette.pick('Pick the colour to add', (colour) => void palette.cut({ kind: 'add-ink', colour }));
</script>

<Section
  title={shown?.origin === 'file' || shown?.origin === 'layers' ? "The file's own colours" : 'Colours on this page'}
>
  {#if shown}
    <SwatchList />
    {#if studio.can('resetTags')}<p class="muted">Retagged symbols keep their own colours.</p>{/if}
  {:else}
    <p class="muted">{problem === undefined ? 'Finding the inks…' : withFullStop(problem)}</p>
  {/if}
</Section>
{#if shown}
  {#if selected}<Section title="Edit {selected.name.toLowerCase()}"><SwatchEditor swatch={selected} /></Section>{/if}
  <Section title="Palette">
    <div class="buttons">
      <button type="button" class="button" onclick={pick}><Crosshair aria-hidden="true" />Pick an ink</button>
      <button type="button" class="button" onclick={add}><Plus aria-hidden="true" />Add a colour</button>
    </div>
    <PaletteOptions />
  </Section>
  <Section title="a*b* plot"><GamutPlot cloud={shown.cloud} /></Section>
{/if}

<style>
  .buttons {
    display: flex;
    gap: 0.4rem;
  }

  .button {
    flex: 1;
    padding: 0 0.4rem;
  }
</style>
