<script lang="ts">
  import type { Point, Quad } from '../../main/ipc/contract.ts';
  import type { Shape } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { arrowStep, drag, isArrow, isByKeyboard } from './pointer.ts';
  import { alongSides, moved, sidesOf, stretched, transformOnto } from './quads.ts';

  interface Props {
    label: string;
    corners: Quad;
    selected: boolean;
    keepsShape?: boolean;
    /** It cannot be moved over the page's edge. */
    confined?: boolean;
    /** The pointer passes through all but its handles. */
    hollow?: boolean;
    onselect?: () => void;
    onchange: (corners: Quad) => void;
    /** The pointer or the key was let go. */
    onsettle?: () => void;
    /** Enter, or a double click. */
    onopen?: () => void;
  }

  /** Which way each handle pulls, across and down. */
  const CORNER_HANDLES: Point[] = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  const SIDE_HANDLES: Point[] = [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
  ];
  const SMALLEST_INCHES = 0.06;
  const LARGEST_PAGES = 2;
  /** A click that wanders no further than this many pixels moves nothing. */
  const STEADY = 3;

  const { label, corners, selected, keepsShape = false, confined = false, hollow = false, ...on }: Props = $props();
  const { viewport } = useStudio();
  const size = $derived(sidesOf(corners, viewport.sheet));

  function pulled(from: Quad, [pullX, pullY]: Point, step: Point): Quad {
    const [u, v] = alongSides(from, step);
    const inches = sidesOf(from, viewport.page);
    const longest = LARGEST_PAGES * Math.max(viewport.page.width, viewport.page.height);
    const bounded = (factor: number, { width, height }: Shape): number =>
      Math.max(
        Math.min(1, SMALLEST_INCHES / Math.min(width, height)),
        Math.min(factor, longest / Math.max(width, height)),
      );
    const [across, down] = [1 + u * pullX, 1 + v * pullY];
    const fixed = pullX < 0 ? (pullY < 0 ? 2 : 1) : pullY < 0 ? 3 : 0;
    if (!keepsShape) {
      const alone = (factor: number, length: number): number => bounded(factor, { width: length, height: length });
      return stretched(from, [alone(across, inches.width), alone(down, inches.height)], fixed);
    }
    // The corner goes to the point on its diagonal that is nearest the pointer.
    const [wide, tall] = [inches.width ** 2, inches.height ** 2];
    const factor = bounded((across * wide + down * tall) / (wide + tall), inches);
    return stretched(from, [factor, factor], fixed);
  }

  function follow(start: PointerEvent, change: (from: Quad, step: Point) => Quad): void {
    const from = corners;
    let hasMoved = false;
    const move = ({ clientX, clientY }: PointerEvent): void => {
      const [x, y] = [clientX - start.clientX, clientY - start.clientY];
      hasMoved ||= Math.hypot(x, y) >= STEADY;
      if (hasMoved) on.onchange(change(from, [x / viewport.sheet.width, y / viewport.sheet.height]));
    };
    if (drag(start, move, () => on.onsettle?.())) on.onselect?.();
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = arrowStep(event, viewport.page);
    if (!step) return;
    event.preventDefault();
    if (!event.shiftKey) {
      on.onchange(moved(corners, step, confined));
      return;
    }
    // Right and down enlarge it, whichever way it has been turned.
    const [u, v] = alongSides(corners, [Math.abs(step[0]), Math.abs(step[1])]);
    const [along, sign] = [Math.abs(u * size.width) > Math.abs(v * size.height), Math.sign(step[0] + step[1])];
    const [a, b, c, d] = corners;
    const [to, part] = keepsShape ? [c, Math.min(0.1, Math.hypot(u, v))] : along ? [b, Math.abs(u)] : [d, Math.abs(v)];
    on.onchange(pulled(corners, [1, 1], [(to[0] - a[0]) * part * sign, (to[1] - a[1]) * part * sign]));
  }

  function focusWhenSelected(button: HTMLElement): void {
    if (selected) button.focus({ preventScroll: true });
  }
</script>

<button
  type="button"
  {@attach focusWhenSelected}
  aria-label={label}
  aria-describedby="frame-keys"
  class={{ selected, hollow }}
  style:width="{size.width}px"
  style:height="{size.height}px"
  style:transform={transformOnto(corners, viewport.sheet, size)}
  onfocus={() => on.onselect?.()}
  onblur={() => on.onsettle?.()}
  onpointerdown={(event) => follow(event, (from, step) => moved(from, step, confined))}
  onclick={(event) => isByKeyboard(event) && on.onopen?.()}
  ondblclick={(event) => {
    event.stopPropagation();
    on.onopen?.();
  }}
  {onkeydown}
  onkeyup={(event) => isArrow(event) && on.onsettle?.()}
>
  {#if selected}
    {#each keepsShape ? CORNER_HANDLES : [...SIDE_HANDLES, ...CORNER_HANDLES] as pull (pull)}
      <span
        role="presentation"
        class={{ side: pull.includes(0), flat: pull[0] === 0 }}
        data-pull={pull.join()}
        style:left="calc({50 + 50 * pull[0]}% + {pull[0] * 2}px)"
        style:top="calc({50 + 50 * pull[1]}% + {pull[1] * 2}px)"
        style:cursor="{['n', '', 's'][pull[1] + 1]}{['w', '', 'e'][pull[0] + 1]}-resize"
        onpointerdown={(event) => follow(event, (from, step) => pulled(from, pull, step))}
      ></span>
    {/each}
  {/if}
</button>

<style>
  button {
    position: absolute;
    top: 0;
    left: 0;
    padding: 0;
    border: 0;
    background: none;
    outline-offset: 1px;
    transform-origin: 0 0;
    cursor: move;
  }

  button:hover {
    outline: 1px dashed var(--accent);
  }

  button.selected {
    outline: 1.5px solid var(--accent);
  }

  .hollow {
    pointer-events: none;
  }

  span {
    position: absolute;
    width: 0.7rem;
    height: 0.7rem;
    border: 1.5px solid var(--accent);
    border-radius: 50%;
    background: var(--paper);
    translate: -50% -50%;
    pointer-events: auto;
  }

  /* The sides can be dragged along their whole length, and need no knob. */
  .side {
    width: 6px;
    height: 100%;
    border: 0;
    border-radius: 0;
    background: none;
  }

  .side.flat {
    width: 100%;
    height: 6px;
  }
</style>
