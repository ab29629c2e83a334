<script lang="ts">
  import type { Art, Box, PageView, Point } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import MarkArt from './MarkArt.svelte';
  import { drag, isByKeyboard, placeIn } from './pointer.ts';
  import { boundsOf, boxAround, drawingOf, quadOf, smoothed, within } from './quads.ts';

  const PEN_INCHES = 0.55 / 25.4;
  const TICK_INCHES: Point[] = [
    [-0.07, 0],
    [-0.02, 0.06],
    [0.08, -0.08],
  ];
  const BOX_INCHES = { width: 2, height: 0.3 };
  /** Less than this many pixels is a click, not a box. */
  const SMALLEST_DRAG = 4;
  const SMALLEST_REGION = 0.01;
  const LABELS: Partial<Record<string, string>> = {
    text: 'Put text in the middle of the page',
    highlight: 'Put a highlight in the middle of the page',
    redact: 'Put a redaction in the middle of the page',
    pen: 'Put a tick in the middle of the page',
    place: 'Put it in the middle of the page',
  };

  /** Takes the pointer, and Enter, for the tool in hand. */
  const { page }: { page: PageView } = $props();
  const { compose, viewport } = useStudio();
  const { marks, typing } = compose;
  let sketch: { art: Art; box: Box } | undefined = $state.raw();

  const forRegion = $derived(compose.tool === 'crop' || compose.tool === 'lift');
  const boxArt = $derived<Art>(
    compose.tool === 'redact' ? { kind: 'redaction' } : { kind: 'highlight', colour: compose.highlightColour },
  );

  function strokeOf(inches: Point[]): { art: Art; box: Box } {
    const { drawing, box } = drawingOf([inches], PEN_INCHES, compose.penColour);
    const { width, height } = page.seen;
    return {
      art: drawing,
      box: { x: box.x / width, y: box.y / height, width: box.width / width, height: box.height / height },
    };
  }

  const inInches = ([x, y]: Point): Point => [x * page.seen.width, y * page.seen.height];

  function putAt(point: Point): void {
    const { tool, held } = compose;
    if (tool === 'text') {
      typing.begin(page, point);
    } else if (held) {
      compose.putDown();
      marks.selectedId = marks.add(page, held.art, quadOf(boxAround(point, held, page.seen)), held.signature);
    } else if (tool === 'pen') {
      const [x, y] = inInches(point);
      const { art, box } = strokeOf(TICK_INCHES.map(([across, down]) => [x + across, y + down]));
      marks.selectedId = marks.add(page, art, quadOf(box));
    } else {
      marks.selectedId = marks.add(page, boxArt, quadOf(boxAround(point, BOX_INCHES, page.seen)));
    }
  }

  /** Of the part that is in view. */
  function middle(): Point {
    const { sheet, frame } = viewport;
    return [(frame.width / 2 - sheet.x) / sheet.width, (frame.height / 2 - sheet.y) / sheet.height];
  }

  function onpointerdown(start: PointerEvent & { currentTarget: HTMLElement }): void {
    const { tool } = compose;
    const surface = start.currentTarget;
    if (tool === 'text' || tool === 'place') {
      if (start.button === 0) start.stopPropagation();
      return;
    }
    const placeOf = (event: PointerEvent): Point => {
      const [x, y] = placeIn(surface, event);
      return [within(x), within(y)];
    };
    const points = [placeOf(start)];
    const move = (event: PointerEvent): void => {
      points.push(placeOf(event));
      const box = boundsOf([points[0], points[points.length - 1]]);
      const isBox = Math.min(box.width * viewport.sheet.width, box.height * viewport.sheet.height) >= SMALLEST_DRAG;
      if (tool === 'pen') sketch = strokeOf(smoothed(points.map(inInches)));
      else if (!forRegion) sketch = isBox ? { art: boxArt, box } : undefined;
      else if (isBox && Math.min(box.width, box.height) >= SMALLEST_REGION) compose.region = box;
    };
    const end = (): void => {
      const id = sketch && marks.add(page, sketch.art, quadOf(sketch.box));
      marks.selectedId = tool === 'pen' ? undefined : id;
      sketch = undefined;
    };
    if (drag(start, move, end)) move(start);
  }

  function onclick(event: MouseEvent & { currentTarget: HTMLElement }): void {
    if (isByKeyboard(event) && forRegion) compose.apply(page);
    else if (isByKeyboard(event)) putAt(middle());
    else if (compose.tool === 'text' || compose.held) putAt(placeIn(event.currentTarget, event));
  }

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { held } = compose;
    if (held) sketch = { art: held.art, box: boxAround(placeIn(event.currentTarget, event), held, page.seen) };
  }

  function focusWhenTaken(button: HTMLElement): void {
    // After a dialog has given the focus back to whatever opened it.
    if (compose.takings > 0 && !forRegion) queueMicrotask(() => button.focus({ preventScroll: true }));
  }
</script>

<button
  type="button"
  {@attach focusWhenTaken}
  class={compose.tool}
  aria-label={LABELS[compose.tool] ?? 'Use the box as it is'}
  tabindex={forRegion ? -1 : 0}
  {onpointerdown}
  {onpointermove}
  onpointerleave={() => compose.held && (sketch = undefined)}
  {onclick}
  ondblclick={(event) => event.stopPropagation()}
></button>
{#if sketch}
  <div><MarkArt art={sketch.art} corners={quadOf(sketch.box)} sheet={viewport.sheet} /></div>
{/if}

<style>
  button {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    border: 0;
    background: none;
    cursor: crosshair;
  }

  .text {
    cursor: text;
  }

  .place {
    cursor: copy;
  }

  div {
    display: contents;
  }
</style>
