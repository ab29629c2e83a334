<script lang="ts">
  import type { PageView, Point, Quad } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import Frame from './Frame.svelte';
  import { arrowStep, drag, isByKeyboard, takeFocus } from './pointer.ts';
  import { boundsOf, mapQuad, pointsText, quadOf, WHOLE, within } from './quads.ts';

  const CORNERS = ['Top left', 'Top right', 'Bottom right', 'Bottom left'];
  const SMALLEST = 0.01;
  const GUIDES = [1, 2, 3, 4, 5, 6, 7].map((line) => line / 8);

  /** The part of the page that is being cropped, corrected or lifted. */
  const { page }: { page: PageView } = $props();
  const { compose, viewport } = useStudio();
  const { sheet } = $derived(viewport);
  const outline = $derived(compose.tool === 'corners' ? compose.corners : quadOf(compose.region));

  function setRegion(corners: Quad): void {
    const box = boundsOf(mapQuad(corners, ([x, y]) => [within(x), within(y)]));
    if (Math.min(box.width, box.height) >= SMALLEST) compose.region = box;
  }

  /** A corner stops where it would put a dent in the page. */
  function moveCorner(at: number, [x, y]: Point, [across, down]: Point): void {
    const corners: Quad = [...compose.corners];
    corners[at] = [within(x + across), within(y + down)];
    const turnsRight = ([x0, y0]: Point, place: number): boolean => {
      const [next, last] = [corners[(place + 1) % 4], corners[(place + 3) % 4]];
      return (next[0] - x0) * (last[1] - y0) - (next[1] - y0) * (last[0] - x0) > SMALLEST;
    };
    if (corners.every(turnsRight)) compose.corners = corners;
  }

  function dragCorner(start: PointerEvent, at: number): void {
    const from = compose.corners[at];
    const move = ({ clientX, clientY }: PointerEvent): void =>
      moveCorner(at, from, [(clientX - start.clientX) / sheet.width, (clientY - start.clientY) / sheet.height]);
    drag(start, move, () => undefined);
  }

  function stepCorner(event: KeyboardEvent, at: number): void {
    const step = arrowStep(event, viewport.page);
    if (!step) return;
    event.preventDefault();
    moveCorner(at, compose.corners[at], step);
  }
</script>

<svg aria-hidden="true">
  <path class="outside" d="M{pointsText(quadOf(WHOLE), sheet)}z M{pointsText(outline, sheet)}z" />
  {#if compose.tool === 'corners'}
    <polygon points={pointsText(outline, sheet)} />
  {:else if compose.tool === 'crop' && compose.straighten !== 0}
    {#each GUIDES as place (place)}
      <path class="guide" d="M0 {place * sheet.height}H{sheet.width} M{place * sheet.width} 0V{sheet.height}" />
    {/each}
  {/if}
</svg>
{#if compose.tool === 'corners'}
  {#each compose.corners as [x, y], at (at)}
    <button
      type="button"
      {@attach at === 0 && takeFocus}
      aria-label="{CORNERS[at]} corner of the paper"
      aria-describedby="frame-keys"
      style:left="{x * 100}%"
      style:top="{y * 100}%"
      onpointerdown={(event) => dragCorner(event, at)}
      onkeydown={(event) => stepCorner(event, at)}
      onclick={(event) => isByKeyboard(event) && compose.apply(page)}
    ></button>
  {/each}
{:else}
  <Frame
    label={compose.tool === 'crop' ? 'Part to keep' : 'Box round the signature'}
    corners={outline}
    selected
    confined
    hollow={compose.region.width * compose.region.height > 0.98}
    onchange={setRegion}
    onopen={() => compose.apply(page)}
  />
{/if}

<style>
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    pointer-events: none;
  }

  .outside {
    fill: var(--backdrop);
    fill-rule: evenodd;
  }

  polygon,
  .guide {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.5;
  }

  .guide {
    stroke-width: 0.5;
    opacity: 0.6;
  }

  /* A ring, so that the paper's corner can be seen through it. */
  button {
    position: absolute;
    width: 1.9rem;
    height: 1.9rem;
    padding: 0;
    border: 2px solid var(--accent);
    border-radius: 50%;
    background: none;
    box-shadow: 0 0 0 1.5px var(--paper);
    translate: -50% -50%;
    cursor: move;
  }
</style>
