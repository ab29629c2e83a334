<script lang="ts">
  import type { Image } from '../state/images.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  /** From this many screen pixels to one of the page's, they are drawn as squares. */
  const UNSMOOTHED_FROM = 1.8;

  const { image, alt }: { image: Image; alt: string } = $props();
  const { viewport } = useStudio();
  const magnification = $derived((viewport.sheet.width * devicePixelRatio) / image.pixelsWide);
</script>

<img src={image.url} {alt} draggable="false" class:unsmoothed={magnification >= UNSMOOTHED_FROM} />

<style>
  img {
    position: absolute;
    width: 100%;
    height: 100%;
  }

  .unsmoothed {
    image-rendering: pixelated;
  }
</style>
