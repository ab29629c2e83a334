<script lang="ts">
  import type { Point } from '../../../main/ipc/contract.ts';
  import { drag } from '../pointer.ts';
  import { pointsText, smoothed } from '../quads.ts';

  interface Props {
    /** In pixels of the pad. */
    strokes: Point[][];
    pen: number;
    colour: string;
  }

  let { strokes = $bindable(), pen, colour }: Props = $props();

  function onpointerdown(start: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, top } = start.currentTarget.getBoundingClientRect();
    const before = strokes;
    const points: Point[] = [];
    const move = ({ clientX, clientY }: PointerEvent): void => {
      points.push([clientX - left, clientY - top]);
      strokes = [...before, smoothed(points)];
    };
    if (drag(start, move, () => undefined)) move(start);
  }
</script>

<div role="img" aria-label="Pad to draw a signature on" {onpointerdown}>
  <svg aria-hidden="true">
    {#each strokes as stroke, at (at)}
      <polyline points={pointsText(stroke, { width: 1, height: 1 })} stroke={colour} stroke-width={pen} />
    {/each}
  </svg>
</div>

<style>
  div,
  svg {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    cursor: crosshair;
    touch-action: none;
  }

  polyline {
    fill: none;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>
