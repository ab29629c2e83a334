<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import Still from '../controls/Still.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  /** In rem. */
  const BOX = { width: 5.4, height: 7.4 };

  /** Without a page, the place where one is missing. */
  const { page, turned = false }: { page: PageView | undefined; turned?: boolean } = $props();
  const { thumbnails } = useStudio();
  const { width, height } = $derived(page?.seen ?? BOX);
  const scale = $derived(Math.min(BOX.width / width, BOX.height / height));
</script>

<div
  class={[page ? 'sheet' : 'missing', { turned }]}
  style:width="{width * scale}rem"
  style:height="{height * scale}rem"
  {@attach () => page && thumbnails.want(page)}
>
  {#if page}<Still {page} />{/if}
</div>

<style>
  .sheet {
    position: relative;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .missing {
    border: 1px dashed var(--muted);
  }

  .turned {
    rotate: 180deg;
  }
</style>
