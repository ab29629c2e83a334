<script lang="ts">
  import { untrack } from 'svelte';
  import type { PageView } from '../../main/ipc/contract.ts';
  import Still from '../controls/Still.svelte';
  import { shapeOf } from '../state/page-shape.ts';
  import { PictureSlot } from '../state/picture-slot.svelte.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import Paper from '../viewer/Paper.svelte';
  import Sheet from '../viewer/Sheet.svelte';
  import MarkLayer from './MarkLayer.svelte';
  import RegionLayer from './RegionLayer.svelte';
  import TextEntry from './TextEntry.svelte';
  import ToolOptions from './ToolOptions.svelte';
  import ToolSurface from './ToolSurface.svelte';

  /** A4 at 150 and at 300 dpi. */
  const [LONG_SIDE, CLOSE_LONG_SIDE] = [1754, 3508];
  const A4_INCHES = 297 / 25.4;

  const { page }: { page: PageView } = $props();
  const { client, compose, pages, viewport } = useStudio();
  const { marks, typing } = compose;
  const { sheet } = $derived(viewport);
  const { tool } = $derived(compose);
  let root: HTMLElement | undefined = $state();
  let hadFocus = false;

  const stage = $derived(tool === 'crop' ? 'uncropped' : tool === 'corners' ? 'photograph' : 'page');
  const isClose = $derived(Math.max(sheet.width, sheet.height) * devicePixelRatio > LONG_SIDE);

  // Marks are drawn over it, so changing them fetches nothing.
  const backdrop = new PictureSlot(() => {
    const { corners, straighten, crop, whiten, despeckle, brightness, cover } = page.compose ?? {};
    const request = { recipe: page.recipe, stage, longSide: isClose ? CLOSE_LONG_SIDE : LONG_SIDE } as const;
    return {
      subject: JSON.stringify([page.original, page.turns, stage, corners, straighten, crop]),
      key: JSON.stringify([
        isClose,
        whiten,
        despeckle,
        brightness,
        cover,
        cover && pages.all.length,
        stage !== 'page' && page.recipe,
      ]),
      fetch: async (signal) => ({ picture: await client.call('backdrop', request, { signal }) }),
    };
  });
  const image = $derived(backdrop.shown?.image);
  const isReshaped = $derived(Boolean(page.compose?.crop ?? page.compose?.corners ?? page.compose?.straighten));

  const shape = $derived.by(() => {
    const scale = image && stage !== 'page' && isReshaped ? A4_INCHES / Math.max(image.width, image.height) : 0;
    return image && scale > 0 ? { width: image.width * scale, height: image.height * scale } : shapeOf(page);
  });

  const framing = $derived(JSON.stringify([page.id, page.turns, page.seen.crop, page.seen.corners]));
  $effect(() => {
    if (framing === '') return;
    untrack(() => {
      typing.finish();
      compose.startFrom(page);
    });
  });
  $effect(() => () => compose.putDown());

  function focusPage(): void {
    [...(root?.querySelectorAll<HTMLElement>('[tabindex="0"]') ?? [])].at(-1)?.focus({ preventScroll: true });
  }

  // When what had the focus is gone, the page takes it, so that the keyboard is never stranded.
  const controls = $derived([tool, marks.shown.length, marks.selectedId, typing.entry]);
  $effect(() => {
    if (controls.length > 0 && hadFocus && document.activeElement === document.body) focusPage();
  });

  function onkeydown(event: KeyboardEvent): void {
    if (event.defaultPrevented) return;
    const inField = event.target instanceof Element && event.target.matches('textarea, select, [type=number]');
    if (event.key === 'Escape') {
      focusPage();
      compose.take('select');
    } else if ((event.key === 'Delete' || event.key === 'Backspace') && !inField) {
      // With a tool in hand, the key is never meant for the whole page.
      if (marks.selected !== undefined || tool !== 'select') event.preventDefault();
      if (marks.selected) marks.remove(page, marks.selected.id);
    }
  }

  function onfocusin({ target }: FocusEvent): void {
    hadFocus = target instanceof Node && root?.contains(target) === true;
    const staysSelected = target instanceof Element && target.closest('.tool-options, .sheet > *');
    if (!staysSelected) marks.selectedId = undefined;
  }
</script>

<svelte:document {onfocusin} />

<div class="editor" bind:this={root} role="presentation" {onkeydown}>
  <Paper {shape} source={backdrop} doing="Drawing…" remedy="Undo the last step, or delete this page.">
    <div class="paper">
      <div style:rotate="{tool === 'crop' ? compose.straighten : 0}deg">
        {#if image}<Sheet {image} alt="Original" />{:else if stage === 'page' || !isReshaped}<Still {page} />{/if}
      </div>
    </div>
    {#if tool !== 'select' && tool !== 'corners'}<ToolSurface {page} />{/if}
    {#if stage === 'page' && tool !== 'lift'}<MarkLayer {page} />{:else}<RegionLayer {page} />{/if}
    {#if typing.entry}
      {#key typing.entry}<TextEntry corners={typing.entry.corners} />{/key}
    {/if}
  </Paper>
  <ToolOptions {page} />
  <p id="frame-keys" hidden>Arrow keys move it, by less with Ctrl. With Shift they resize a box.</p>
</div>

<style>
  /* The page starts lower than in the other views, to leave its handles clear of the tool's options. */
  .editor :global(.frame) {
    top: 3.6rem;
  }

  .paper,
  .paper > div {
    position: absolute;
    inset: 0;
    overflow: clip;
  }
</style>
