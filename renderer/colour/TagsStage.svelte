<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import type { Image } from '../state/images.ts';
  import { shapeOf } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import Paper from '../viewer/Paper.svelte';
  import Sheet from '../viewer/Sheet.svelte';
  import PartsCanvas from './PartsCanvas.svelte';
  import SideBySide from './SideBySide.svelte';
  import type { Spans } from './spans.ts';
  import Spotlight from './Spotlight.svelte';
  import { outlinesOf } from './symbols.ts';
  import SymbolSurface from './SymbolSurface.svelte';
  import TagsColumn from './TagsColumn.svelte';

  const SETTLE_MS = 300;

  const { page, original }: { page: PageView; original: Image | undefined } = $props();
  const { colour, viewport } = useStudio();
  const { tags, palette } = colour;
  const shown = $derived(tags.shown);
  const colours = $derived(
    new Map(tags.all.flatMap(({ symbols, hex }) => symbols.map((index) => [index, hex] as const))),
  );

  // An edit is painted alone at first, since painting every symbol again would hold it up.
  let settled: { map: Spans; colours: ReadonlyMap<number, string> } | undefined = $state.raw();
  const painted = $derived(settled && settled.map === shown?.map ? settled.colours : colours);
  const fresh = $derived(
    new Map([...[...colours].filter(([index, hex]) => painted.get(index) !== hex), ...tags.anticipated]),
  );
  $effect(() => {
    const next = shown && { map: shown.map, colours };
    const timer = setTimeout(() => (settled = next), SETTLE_MS);
    return () => clearTimeout(timer);
  });
</script>

<SideBySide label="Tags">
  <Paper shape={shown?.map.inches ?? original ?? shapeOf(page)} source={tags.slot} doing="Finding the symbols…">
    {#if original}<div class="faded"><Sheet image={original} alt="" /></div>{/if}
    {#if shown}
      {@const { map } = shown}
      <PartsCanvas {map} colours={painted} name="tags" />
      <PartsCanvas {map} colours={fresh} name="edits" />
      <svg
        viewBox="0 0 1000 1000"
        preserveAspectRatio="none"
        aria-hidden="true"
        stroke-opacity={Math.min(0.7, viewport.zoom * 0.35)}
      >
        {#each tags.all as { symbols, hex }, at (at)}
          <path d={outlinesOf(symbols.map((index) => tags.symbols[index].box))} stroke={hex} />
        {/each}
      </svg>
      {#if tags.pointedTag}
        {@const { symbols, hex, lab } = tags.pointedTag}
        <Spotlight map={shown.map} parts={symbols} {hex} lightness={lab[0]} />
      {:else if palette.shown && palette.pointed}
        {@const { parts, hex, lab } = palette.pointed}
        <Spotlight map={palette.shown.map} {parts} {hex} lightness={lab[0]} />
      {/if}
      {#each shown.regions as { box, as }, at (at)}
        <div
          class="region"
          style:left="{box.x * 100}%"
          style:top="{box.y * 100}%"
          style:width="{box.width * 100}%"
          style:height="{box.height * 100}%"
        >
          <span>{as === 'text' ? 'Text' : 'Picture'}</span>
        </div>
      {/each}
      <SymbolSurface map={shown.map} />
    {/if}
  </Paper>
  {#snippet side()}{#if shown}<TagsColumn />{/if}{/snippet}
</SideBySide>

<style>
  .faded,
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }

  .faded {
    opacity: 0.22;
  }

  path {
    fill: none;
    shape-rendering: crispEdges;
    vector-effect: non-scaling-stroke;
  }

  .region {
    position: absolute;
    border: 1px dashed var(--accent);
  }

  .region span {
    position: absolute;
    padding: 0 0.3rem;
    background: var(--accent);
    color: var(--on-accent);
    font-size: var(--small);
  }
</style>
