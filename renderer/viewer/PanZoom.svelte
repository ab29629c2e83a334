<script lang="ts">
  import type { Snippet } from 'svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import type { Point } from '../state/viewport.svelte.ts';

  const KEY_PANS: Partial<Record<string, Point>> = {
    ArrowLeft: { x: 80, y: 0 },
    ArrowRight: { x: -80, y: 0 },
    ArrowUp: { x: 0, y: 80 },
    ArrowDown: { x: 0, y: -80 },
  };
  const LINE_PIXELS = 30;
  /** A flick of a touchpad is many wheel events, and should turn one page. */
  const PAGE_TURN_PAUSE_MS = 250;

  const { label, children }: { label: string; children: Snippet } = $props();
  const { viewport, pages } = useStudio();
  let frame: HTMLElement | undefined = $state();
  let [width, height] = $state([0, 0]);
  let dragFrom: Point | undefined = $state.raw();
  let lastWheel = 0;

  $effect(() => {
    if (width > 0 && height > 0) viewport.frame = { width, height };
  });

  function pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = frame?.getBoundingClientRect() ?? { left: 0, top: 0 };
    return { x: clientX - left, y: clientY - top };
  }

  function onwheel(event: WheelEvent): void {
    event.preventDefault();
    const [x, y] = [event.deltaX, event.deltaY].map((delta) => (event.deltaMode === 0 ? delta : delta * LINE_PIXELS));
    // A pinch arrives as Ctrl and the wheel, in small steps.
    if (event.ctrlKey || event.metaKey)
      viewport.zoomTo(viewport.zoom * Math.exp(-Math.max(-25, Math.min(y, 25)) / 100), pointOf(event));
    else if (viewport.canPan) viewport.panBy(event.shiftKey ? -x - y : -x, event.shiftKey ? 0 : -y);
    else if (y !== 0 && event.timeStamp - lastWheel > PAGE_TURN_PAUSE_MS) pages.goTo(pages.currentIndex + Math.sign(y));
    lastWheel = event.timeStamp;
  }

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.button > 1 || !viewport.canPan) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    dragFrom = pointOf(event);
  }

  function onpointermove(event: PointerEvent): void {
    if (!dragFrom) return;
    const to = pointOf(event);
    viewport.panBy(to.x - dragFrom.x, to.y - dragFrom.y);
    dragFrom = to;
  }

  function onkeydown(event: KeyboardEvent): void {
    const pan = KEY_PANS[event.key];
    if (!pan || event.altKey || event.defaultPrevented) return;
    event.preventDefault();
    if (viewport.canPan) viewport.panBy(pan.x, pan.y);
    else pages.goTo(pages.currentIndex - Math.sign(pan.x + pan.y));
  }

  function ondblclick(event: MouseEvent): void {
    if (viewport.fitted) viewport.zoomTo(viewport.zoom * 3, pointOf(event));
    else viewport.fit();
  }
</script>

<!-- No role names a surface that pans and zooms; like a scrolling region, it takes the focus for its keys. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="group"
  tabindex="0"
  aria-label={label}
  class={['surface', viewport.canPan && 'loose', dragFrom && 'held']}
  {onwheel}
  {onpointerdown}
  {onpointermove}
  onlostpointercapture={() => (dragFrom = undefined)}
  {onkeydown}
  {ondblclick}
>
  <div class="frame" bind:this={frame} bind:clientWidth={width} bind:clientHeight={height}>{@render children()}</div>
</div>

<style>
  .surface {
    position: absolute;
    inset: 0;
    overflow: clip;
    outline-offset: -2px;
    touch-action: none;
  }

  .loose {
    cursor: grab;
  }

  .held {
    cursor: grabbing;
  }

  .frame {
    position: absolute;
    inset: 2.3rem 1.5rem 1.5rem;
  }
</style>
