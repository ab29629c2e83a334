<script lang="ts">
  import { untrack } from 'svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { clamp } from '../state/viewport.svelte.ts';
  import { paintParts, type Spans } from './spans.ts';

  /** Some parts of the page in flat colours, over its sheet. */
  const { map, colours, name }: { map: Spans; colours: ReadonlyMap<number, string>; name: 'edits' | 'lit' | 'tags' } =
    $props();
  const { viewport } = useStudio();
  let canvas: HTMLCanvasElement | undefined = $state();

  const step = $derived(clamp(Math.floor(map.width / (viewport.sheet.width * devicePixelRatio)), 1, 16));
  // One edit brings several answers from main, most of which say the same. A page of text is slow to paint.
  const spans = $derived(map);
  const content = $derived([...colours].sort(([one], [other]) => one - other).join());
  const patch = $derived(
    content === ''
      ? undefined
      : paintParts(
          spans,
          untrack(() => colours),
          step,
          name === 'edits',
        ),
  );

  $effect(() => {
    if (canvas && patch) canvas.getContext('2d')?.putImageData(new ImageData(patch.data, patch.columns), 0, 0);
  });
</script>

{#if patch}
  <canvas
    bind:this={canvas}
    aria-hidden="true"
    data-shows={name}
    width={patch.columns}
    height={patch.rows}
    style:left="{patch.left * 100}%"
    style:top="{patch.top * 100}%"
    style:width="{patch.width * 100}%"
    style:height="{patch.height * 100}%"
    style:image-rendering={viewport.sheet.width * devicePixelRatio > map.width * 1.8 ? 'pixelated' : undefined}
  ></canvas>
{/if}

<style>
  canvas {
    position: absolute;
    pointer-events: none;
  }
</style>
