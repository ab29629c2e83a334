<script lang="ts">
  import Bold from '@lucide/svelte/icons/bold';
  import type { Art, PageView } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { HIGHLIGHTS, INKS } from './inks.ts';
  import Inks from './Inks.svelte';
  import { quadOf, WHOLE, within } from './quads.ts';
  import type { TextStyle } from './typing.svelte.ts';

  const FONTS = { sans: 'Sans', serif: 'Serif', mono: 'Typewriter', hand: 'Handwriting' };
  const HINTS: Partial<Record<string, string>> = {
    text: 'Click where it goes.',
    highlight: 'Drag over what matters, or press Enter.',
    pen: 'Draw on the page, or press Enter for a tick.',
    redact: 'Drag over what must not be seen, or press Enter.',
    place: 'Click where it goes, or press Enter.',
    corners: 'Drag each ring to a corner of the paper.',
    lift: 'Drag a box round the signature.',
  };
  const MOST_DEGREES = 45;

  const { page }: { page: PageView } = $props();
  const studio = useStudio();
  const { compose, pages, notices } = studio;
  const { marks, typing } = compose;
  const { tool } = $derived(compose);
  const { selected } = $derived(marks);
  const art = $derived(selected?.art);
  const forText = $derived(art ? art.kind === 'text' && !selected?.signature : tool === 'text');
  const forRegion = $derived(tool === 'crop' || tool === 'corners' || tool === 'lift');
  const warns = $derived(
    art
      ? art.kind === 'redaction'
      : (tool === 'select' || tool === 'redact') && marks.shown.some((mark) => mark.art.kind === 'redaction'),
  );

  $effect(() => {
    if (selected && forText) notices.watch(typing.adopt(page, selected));
  });

  const restyle = (changes: Partial<TextStyle>): void => typing.restyle(page, changes);
  const change = (changed: Art): void => selected && marks.put(page, { ...selected, art: changed });

  /** What is not a number leaves things as they were. */
  function numberIn(input: HTMLInputElement, before: number): number {
    const value = within(Number.isNaN(input.valueAsNumber) ? before : input.valueAsNumber, +input.min, +input.max);
    input.valueAsNumber = value;
    return value;
  }

  function reset(): void {
    [compose.region, compose.straighten, compose.corners] = [WHOLE, 0, quadOf(WHOLE)];
  }
</script>

{#if tool !== 'select' || selected !== undefined || warns}
  <div class="tool-options" role="group" aria-label="Tool options">
    {#if forText}
      {@const { font, points, bold, colour } = typing.style}
      <select
        aria-label="Font"
        value={font}
        onchange={({ currentTarget }) => restyle({ font: currentTarget.value as TextStyle['font'] })}
      >
        {#each Object.entries(FONTS) as [value, label] (value)}<option {value}>{label}</option>{/each}
      </select>
      <input
        type="number"
        aria-label="Size in points"
        min="4"
        max="200"
        step="any"
        value={points}
        onchange={({ currentTarget }) => restyle({ points: numberIn(currentTarget, points) })}
      />
      <button
        type="button"
        class="button quiet square"
        aria-label="Bold"
        aria-pressed={bold}
        onclick={() => restyle({ bold: !bold })}
      >
        <Bold aria-hidden="true" />
      </button>
      <Inks inks={INKS} value={colour} onchange={(ink: string) => restyle({ colour: ink })} />
    {:else if art && 'colour' in art}
      <Inks
        inks={art.kind === 'highlight' ? HIGHLIGHTS : INKS}
        value={art.colour}
        onchange={(colour: string) => {
          if (art.kind === 'highlight') compose.highlightColour = colour;
          change({ ...art, colour });
        }}
      />
    {:else if art?.kind === 'picture'}
      <label>
        <input
          type="checkbox"
          checked={art.seeThrough}
          onchange={({ currentTarget }) => change({ ...art, seeThrough: currentTarget.checked })}
        />
        Make white transparent
      </label>
    {:else if !art && tool === 'pen'}
      <Inks inks={INKS} value={compose.penColour} onchange={(ink: string) => (compose.penColour = ink)} />
    {:else if !art && tool === 'highlight'}
      <Inks
        inks={HIGHLIGHTS}
        value={compose.highlightColour}
        onchange={(ink: string) => (compose.highlightColour = ink)}
      />
    {:else if tool === 'crop'}
      <label>Straighten <input type="range" min="-10" max="10" step="0.1" bind:value={compose.straighten} /></label>
      <input
        type="number"
        aria-label="Degrees clockwise"
        min={-MOST_DEGREES}
        max={MOST_DEGREES}
        step="0.1"
        value={compose.straighten}
        onchange={({ currentTarget }) => (compose.straighten = numberIn(currentTarget, compose.straighten))}
      />
    {/if}

    <p class:muted={!warns}>
      {#if warns}The .huefax document still holds what is under the boxes.
      {:else if typing.entry}Shift+Enter starts a new line.
      {:else if selected}{forText ? 'Enter edits it.' : 'Drag it, or use the arrow keys; Shift resizes.'}
      {:else}{HINTS[tool] ?? ''}{/if}
    </p>

    {#if warns}
      <button type="button" class="button" onclick={() => studio.run('makePermanent')}>Make permanent…</button>
    {/if}
    {#if forRegion}
      {#if tool === 'crop'}
        <button type="button" class="button quiet" onclick={() => studio.run('toolCorners')}>Corners</button>
      {/if}
      {#if tool !== 'lift'}<button type="button" class="button quiet" onclick={reset}>Reset</button>{/if}
      <button type="button" class="button" onclick={() => compose.take('select')}>Cancel</button>
      <button type="button" class="button primary" onclick={() => compose.apply(page)}>
        {tool === 'lift' ? 'Lift' : 'Apply'}{tool === 'crop' && pages.selected.length > 1
          ? ` to ${pages.selected.length}`
          : ''}
      </button>
    {:else if selected}
      <button type="button" class="button" onclick={() => marks.remove(page, selected.id)}>Remove</button>
    {/if}
  </div>
{/if}

<style>
  .tool-options {
    position: absolute;
    inset: 0 0 auto;
    display: flex;
    align-items: center;
    gap: 0.45rem;
    height: 2.5rem;
    padding: 0 0.7rem;
    border-bottom: 1px solid var(--line);
    background: var(--chrome);
    font-size: var(--small);
  }

  p {
    flex: 1;
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    white-space: nowrap;
  }

  .button,
  select,
  input[type='number'] {
    flex: none;
    height: 1.9rem;
  }

  .button:not(.square) {
    padding: 0 0.7rem;
  }

  .square {
    width: 1.9rem;
  }

  select {
    width: 8.2rem;
  }

  input[type='number'] {
    width: 4.4rem;
    padding: 0 0.1rem 0 0.4rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
  }

  input[type='range'] {
    width: 8rem;
  }
</style>
