<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';
  import { ARROWS, fractionsAt, keepInView } from './pointing.ts';
  import { partAt, type Spans } from './spans.ts';
  import { boxBetween, firstSymbol, outlinesOf, symbolAt, symbolBeside, symbolNear, symbolsIn } from './symbols.ts';
  import type { Box } from './symbols.ts';

  type Pointing = MouseEvent & { currentTarget: HTMLElement };

  /** In pixels of the screen. */
  const LEAST_DRAG = 4;
  const CLEARANCE = 2;
  const NEAR_MISS = 4;
  const LETTER_SQUARE_INCHES = 0.25;

  const { map }: { map: Spans } = $props();
  const { colour, viewport } = useStudio();
  const { tags } = colour;
  let pointed: number | undefined = $state();
  let press: { at: [number, number]; dragged: boolean } | undefined;

  /** They stand clear of the symbols, whose own colour must still be seen. */
  function outlines(indices: readonly number[]): string {
    const [across, down] = [CLEARANCE / viewport.sheet.width, CLEARANCE / viewport.sheet.height];
    const around = ({ x, y, width, height }: Box): Box => ({
      x: x - across,
      y: y - down,
      width: width + 2 * across,
      height: height + 2 * down,
    });
    return outlinesOf(indices.map((index) => around(tags.symbols[index].box)));
  }

  const lit = $derived(pointed !== undefined && pointed < tags.symbols.length ? tags.sameShape([pointed]) : []);
  const adds = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): boolean => shiftKey || ctrlKey || metaKey;

  /** A click inside or just beside a letter counts, but not one in the empty middle of a large frame. */
  function symbolUnder(event: Pointing): number | undefined {
    const point = fractionsAt(event);
    const boxed = symbolAt(tags.symbols, point);
    const box = boxed === undefined ? undefined : tags.symbols[boxed].box;
    const isSmall = box && box.width * map.inches.width * box.height * map.inches.height < LETTER_SQUARE_INCHES;
    const reach = [NEAR_MISS / viewport.sheet.width, NEAR_MISS / viewport.sheet.height] as const;
    return isSmall ? boxed : (partAt(map, ...point) ?? symbolNear(tags.symbols, point, reach));
  }

  function onpointerdown(event: PointerEvent & Pointing): void {
    if (event.button !== 0) return;
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
    press = { at: fractionsAt(event), dragged: false };
  }

  function onpointermove(event: Pointing): void {
    pointed = press ? undefined : symbolUnder(event);
    if (!press) return;
    const area = boxBetween(press.at, fractionsAt(event));
    press.dragged ||= Math.hypot(area.width * viewport.sheet.width, area.height * viewport.sheet.height) > LEAST_DRAG;
    if (press.dragged) tags.area = area;
  }

  function onpointerup(event: Pointing): void {
    if (!press) return;
    if (!press.dragged) tags.area = undefined;
    press = undefined;
    const index = symbolUnder(event);
    if (tags.area) tags.select([...(adds(event) ? tags.selected : []), ...symbolsIn(tags.symbols, tags.area)]);
    else if (!adds(event)) tags.select(index === undefined ? [] : [index], index);
    else if (index !== undefined) tags.toggle(index);
  }

  function ondblclick(event: Pointing): void {
    const index = symbolUnder(event);
    if (index === undefined) return;
    event.stopPropagation();
    tags.select([...(adds(event) ? tags.selected : []), ...tags.wordAt(index)], index);
  }

  function move(arrow: readonly [number, number], { shiftKey, ctrlKey, metaKey }: KeyboardEvent): void {
    const { symbols, cursor, selected } = tags;
    const next = cursor === undefined ? firstSymbol(symbols) : (symbolBeside(symbols, cursor, arrow) ?? cursor);
    if (next === undefined) return;
    tags.select(ctrlKey || metaKey ? selected : shiftKey ? [...selected, next] : [next], next);
    keepInView(viewport, symbols[next].box.x, symbols[next].box.y);
  }

  function onkeydown(event: KeyboardEvent): void {
    const { cursor } = tags;
    const arrow = event.altKey ? undefined : ARROWS[event.key];
    if (arrow) move(arrow, event);
    else if (event.key === ' ' && cursor !== undefined) tags.toggle(cursor);
    else if (event.key === 'Enter' && cursor !== undefined) tags.select([...tags.selected, ...tags.wordAt(cursor)]);
    else if (event.key === 'Escape') tags.select([]);
    // Here it would take the page away, which nobody who has selected symbols means.
    else if (event.key !== 'Delete' && event.key !== 'Backspace') return;
    tags.area = undefined;
    event.preventDefault();
  }
</script>

<!-- The application role hands the arrow keys to this surface, which no widget role describes. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
<div
  role="application"
  tabindex="0"
  aria-label="Symbols. The arrow keys select one, Shift adds to the selection, and Enter selects its word."
  {onpointerdown}
  {onpointermove}
  {onpointerup}
  onpointercancel={() => (press = undefined)}
  onpointerleave={() => (pointed = undefined)}
  {ondblclick}
  {onkeydown}
>
  <svg viewBox="0 0 1000 1000" preserveAspectRatio="none" aria-hidden="true">
    <path class="lit" d={outlines(lit)} />
    <path class="selected" d={outlines(tags.selected)} />
    {#if tags.cursor !== undefined}<path class="cursor" d={outlines([tags.cursor])} />{/if}
    {#if tags.area}<path class="area" d={outlinesOf([tags.area])} />{/if}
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
  }

  path {
    fill: none;
    stroke: var(--accent);
    vector-effect: non-scaling-stroke;
  }

  .lit {
    fill: var(--accent);
    fill-opacity: 0.15;
  }

  .selected {
    fill: var(--accent);
    fill-opacity: 0.22;
    stroke: none;
  }

  div:focus-visible .cursor {
    stroke-width: 1.5;
  }

  div:not(:focus-visible) .cursor {
    display: none;
  }

  .area {
    stroke-dasharray: 4 3;
  }
</style>
