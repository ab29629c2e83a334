<script lang="ts">
  import Spinner from '../../controls/Spinner.svelte';
  import type { Image } from '../../state/images.ts';

  interface Props {
    alt: string;
    image: Image | undefined;
    pending: boolean;
    /** Said in place of a picture. */
    absence?: string;
  }

  /** A page in its true proportions, within a space the shape of A4. */
  const { alt, image, pending, absence }: Props = $props();
  const A4 = 210 / 297;
</script>

<div class="space" aria-busy={pending} style:aspect-ratio={A4}>
  {#if image}
    {@const shape = image.width / image.height}
    <img
      src={image.url}
      {alt}
      draggable="false"
      style:width="{100 * Math.min(1, shape / A4)}%"
      style:height="{100 * Math.min(1, A4 / shape)}%"
    />
  {:else}
    <p class="muted">
      {#if pending}<Spinner />{:else}{absence}{/if}
    </p>
  {/if}
</div>

<style>
  .space {
    position: relative;
  }

  img,
  p {
    position: absolute;
    inset: 0;
    margin: auto;
  }

  img {
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  [aria-busy='true'] img {
    opacity: 0.6;
  }

  p {
    display: grid;
    place-items: center;
    padding: 1.2rem;
    border: 1px dashed var(--control-line);
    border-radius: var(--radius);
    font-size: var(--small);
    text-align: center;
    overflow-wrap: anywhere;
  }
</style>
