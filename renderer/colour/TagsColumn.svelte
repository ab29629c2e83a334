<script lang="ts">
  import type { Tag } from '../../main/ipc/contract.ts';
  import { countOf, withFullStop } from '../../main/words.ts';
  import CommandButton from '../controls/CommandButton.svelte';
  import Section from '../inspector/Section.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import AreaFields from './AreaFields.svelte';
  import Chip from './Chip.svelte';
  import ColourEditor from './ColourEditor.svelte';
  import type { GivenColour } from './palette.svelte.ts';
  import Row from './Row.svelte';

  const MOST_RUNS_SHOWN = 200;

  const studio = useStudio();
  const { tags } = studio.colour;
  const { selected } = $derived(tags);
  const first = $derived(selected.length > 0 ? tags.tagOf[selected[0]] : undefined);
  const runs = $derived(tags.runs?.shown);

  const isWhole = (tag: Tag): boolean =>
    selected.length === tag.symbols.length && selected.every((index) => tags.tagOf[index] === tag);
</script>

<Section title={selected.length > 0 ? `${countOf(selected.length, 'symbol')} selected` : 'Selection'}>
  {#if first}
    <ColourEditor colour={first} onchange={(colour: GivenColour) => tags.recolourSelected(colour)} />
    <div class="buttons">
      <button type="button" class="button" onclick={() => tags.select(tags.sameShape(selected))}>Same shape</button>
      <button type="button" class="button" onclick={() => tags.select(tags.sameInk(selected))}>Same ink</button>
    </div>
  {:else}
    <p class="muted">Click a symbol, double-click a word, drag a rectangle or choose a tag. Then give it a colour.</p>
  {/if}
</Section>
<Section title={tags.shown?.origin === 'layers' || tags.shown?.origin === 'file' ? "The file's own tags" : 'Tags'}>
  <ul aria-label="Tags">
    {#each tags.all as tag, at (at)}
      <li>
        <Row
          aria-pressed={isWhole(tag)}
          onclick={() => tags.select(tag.symbols)}
          onpointermove={() => (tags.pointedTag = tag)}
          onpointerleave={() => (tags.pointedTag = undefined)}
        >
          <Chip hex={tag.mixed ? undefined : tag.hex} />
          <span class="name">{tag.name}</span>
          <span class="muted">
            {tag.symbols.length.toLocaleString('en-GB')}<span class="for-screen-readers"> symbols</span>
          </span>
        </Row>
      </li>
    {/each}
  </ul>
  {#if tags.all.length === 0}<p class="muted">This page has no symbols. Mark a region as text to find some.</p>{/if}
  {#if studio.can('resetTags')}<CommandButton command="resetTags" text="Reset tags" look="plain" />{/if}
</Section>
<Section title="Region"><AreaFields /></Section>
<Section title="T.45 runs">
  {#if runs?.result}
    <p class="muted">
      {countOf(runs.result.runs.length, 'run')} in {formatBytes(runs.result.bytes)}, as a fax TIFF holds them{tags.runs
        ?.pending
        ? ' (coding again…)'
        : ''}.
    </p>
    <ol aria-label="T.45 runs" aria-busy={tags.runs?.pending}>
      {#each runs.result.runs.slice(0, MOST_RUNS_SHOWN) as { length, name, hex, samples }, at (at)}
        <li title={name}>
          <Chip {hex} />
          <span class="length">{length.toLocaleString('en-GB')} ×</span>
          <span class="for-screen-readers">{name}</span>
          <span class="muted">({samples.join(', ')})</span>
        </li>
      {/each}
    </ol>
  {:else}
    <p class="muted">{runs?.problem ? withFullStop(runs.problem) : 'Coding…'}</p>
  {/if}
</Section>

<style>
  ul,
  ol {
    padding: 0;
    list-style: none;
  }

  ul {
    margin: 0 -0.4rem;
  }

  li {
    position: relative;
  }

  ol li,
  .buttons {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    --chip: 1rem;
  }

  .length {
    min-width: 3.6rem;
    text-align: right;
  }

  .buttons .button {
    flex: 1;
    padding: 0;
  }
</style>
