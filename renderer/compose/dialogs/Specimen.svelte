<script lang="ts">
  import type { Drawing } from '../../../main/ipc/contract.ts';
  import MarkArt from '../MarkArt.svelte';
  import { boxAround, quadOf } from '../quads.ts';

  /** A drawing as large as fits in its parent. */
  const { drawing, aspect }: { drawing: Drawing; aspect: number } = $props();
  let [width, height] = $state([0, 0]);
  const sheet = $derived({ width, height });
</script>

<span bind:clientWidth={width} bind:clientHeight={height}>
  {#if width > 0 && height > 0}
    <MarkArt art={drawing} corners={quadOf(boxAround([0.5, 0.5], { width: height * aspect, height }, sheet))} {sheet} />
  {/if}
</span>

<style>
  span {
    position: absolute;
    inset: 14% 8%;
  }
</style>
