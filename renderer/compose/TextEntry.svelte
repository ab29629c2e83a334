<script lang="ts">
  import type { Quad } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { POINTS_AN_INCH } from './marks.svelte.ts';
  import { takeFocus } from './pointer.ts';
  import { boundsOf } from './quads.ts';
  import { LINE_HEIGHT } from './typing.svelte.ts';

  /** The nearest that the system has to the fonts that the text will be printed in. */
  const FAMILIES = {
    sans: 'Arial, "Liberation Sans", sans-serif',
    serif: '"Times New Roman", "Liberation Serif", serif',
    mono: '"Courier New", "Liberation Mono", monospace',
    hand: 'cursive',
  };
  const LEAST_PIXELS = 12;

  const { corners }: { corners: Quad } = $props();
  const { compose, viewport } = useStudio();
  const { typing } = compose;
  const { x, y } = $derived(boundsOf(corners));
  const { font, bold, points, colour } = $derived(typing.style);
  const pixels = $derived((points / POINTS_AN_INCH) * (viewport.sheet.width / viewport.page.width));

  function onkeydown(event: KeyboardEvent): void {
    if (event.key.startsWith('Arrow')) event.stopPropagation();
    if (event.isComposing || (event.key !== 'Escape' && (event.key !== 'Enter' || event.shiftKey))) return;
    event.preventDefault();
    typing.finish(true);
    compose.take('select');
  }

  function onblur({ relatedTarget }: FocusEvent): void {
    const toStyle = relatedTarget instanceof Element && relatedTarget.closest('.tool-options');
    if (!toStyle && document.hasFocus()) typing.finish();
  }

  const stop = (event: Event): void => event.stopPropagation();
</script>

<div
  style:left="{x * 100}%"
  style:top="{y * 100}%"
  style:font="{bold ? 700 : 400}
  {Math.max(LEAST_PIXELS, pixels)}px/{LINE_HEIGHT}
  {FAMILIES[font]}"
  style:color={colour}
>
  <!-- An unseen copy of the text gives the box its size. -->
  <span aria-hidden="true">{typing.text}&nbsp;</span>
  <textarea
    {@attach takeFocus}
    bind:value={typing.text}
    aria-label="Text on the page"
    dir="auto"
    wrap="off"
    maxlength="10000"
    {onkeydown}
    {onblur}
    onpointerdown={stop}
    ondblclick={stop}></textarea>
</div>

<style>
  div {
    position: absolute;
    min-width: 5em;
    padding-right: 0.5em;
  }

  span {
    visibility: hidden;
    white-space: pre;
  }

  textarea {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    min-height: 0;
    padding: 0;
    overflow: hidden;
    border: 0;
    border-radius: 0;
    outline: 1.5px solid var(--accent);
    outline-offset: 1px;
    background: var(--paper);
    color: inherit;
    font: inherit;
    resize: none;
  }
</style>
