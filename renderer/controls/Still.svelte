<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  /** A page's thumbnail, filling its parent. A turn shows at once, before the new picture comes. */
  const { page }: { page: PageView } = $props();
  const { thumbnails } = useStudio();
  const thumbnail = $derived(thumbnails.of(page));
  const turns = $derived((page.turns - (thumbnail?.turns ?? 0)) & 3);
</script>

<div>
  {#if thumbnail?.image}
    <img
      src={thumbnail.image.url}
      alt=""
      draggable="false"
      class:sideways={turns % 2 === 1}
      style:rotate="{turns * 90}deg"
    />
  {/if}
</div>

<style>
  div {
    position: absolute;
    inset: 0;
    container-type: size;
  }

  img {
    position: absolute;
    top: 50%;
    left: 50%;
    width: 100cqw;
    height: 100cqh;
    translate: -50% -50%;
  }

  .sideways {
    width: 100cqh;
    height: 100cqw;
  }
</style>
