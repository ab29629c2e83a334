<script lang="ts">
  import type { Art, Point, Quad } from '../../main/ipc/contract.ts';
  import type { Shape } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { GRID, pointsText, sidesOf, transformOnto } from './quads.ts';
  import { isSprited, type Sprite } from './sprites.ts';

  /** One mark, over a parent that is `sheet` pixels large. */
  const { art, corners, sheet }: { art: Art; corners: Quad; sheet: Shape } = $props();
  const { compose, notices } = useStudio();
  let sprite: Sprite | undefined = $state.raw();

  const size = $derived(sidesOf(corners, sheet));
  const transform = $derived(transformOnto(corners, sheet, size));

  function pathOf(paths: readonly (readonly number[])[]): string {
    const points = (path: readonly number[]): Point[] =>
      Array.from({ length: path.length >> 1 }, (_, at) => [path[2 * at] / GRID, path[2 * at + 1] / GRID]);
    return paths.map((path) => `M${pointsText(points(path), size)} h0`).join('');
  }

  $effect(() => {
    let wanted = true;
    if (isSprited(art)) notices.watch(compose.marks.sprites.of(art).then((made) => wanted && (sprite = made)));
    return () => (wanted = false);
  });
</script>

<svg aria-hidden="true" class:inked={art.kind === 'highlight' || (art.kind === 'picture' && art.seeThrough)}>
  {#if art.kind === 'highlight' || art.kind === 'redaction'}
    <polygon points={pointsText(corners, sheet)} fill={art.kind === 'highlight' ? art.colour : 'black'} />
  {:else if art.kind === 'outline'}
    <path {transform} d={pathOf(art.paths)} fill={art.colour} fill-rule="evenodd" />
  {:else if art.kind === 'strokes'}
    {@const pen = art.weight * Math.hypot(size.width, size.height)}
    <path {transform} d={pathOf(art.paths)} class="stroke" stroke={art.colour} stroke-width={pen} />
  {:else if sprite}
    {@const { url, width, height, bleed } = sprite}
    <image
      href={url}
      transform={transformOnto(corners, sheet, sprite)}
      x={-bleed}
      y={-bleed}
      width={width + 2 * bleed}
      height={height + 2 * bleed}
      preserveAspectRatio="none"
    />
  {/if}
</svg>

<style>
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }

  .inked {
    mix-blend-mode: multiply;
  }

  .stroke {
    fill: none;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
