<script lang="ts">
  import PartsCanvas from './PartsCanvas.svelte';
  import type { Spans } from './spans.ts';

  interface Props {
    map: Spans;
    parts: readonly number[];
    hex: string;
    /** L*, which decides whether the rest of the page fades or darkens. */
    lightness: number;
  }

  const { map, parts, hex, lightness }: Props = $props();
  const colours = $derived(new Map(parts.map((part) => [part, hex])));
</script>

<div class:dark={lightness > 70}></div>
<PartsCanvas {map} {colours} name="lit" />

<style>
  div {
    position: absolute;
    inset: 0;
    background: var(--paper);
    opacity: 0.88;
    pointer-events: none;
  }

  .dark {
    background: var(--label);
    opacity: 1;
  }
</style>
