<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import Still from '../controls/Still.svelte';
  import { shapeOf } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  interface Props {
    page: PageView;
    checked: boolean;
    onchange: (checked: boolean) => void;
  }

  /** In rem. */
  const BOX = { width: 6.6, height: 8.6 };

  const { page, checked, onchange }: Props = $props();
  const { pages, thumbnails } = useStudio();
  const shape = $derived(shapeOf(page));
  const scale = $derived(Math.min(BOX.width / shape.width, BOX.height / shape.height));

  $effect(() => thumbnails.want(page));
</script>

<label>
  <span class="sheet" style:width="{shape.width * scale}rem" style:height="{shape.height * scale}rem">
    <Still {page} />
  </span>
  <span class="name">
    <input type="checkbox" {checked} onchange={({ currentTarget }) => onchange(currentTarget.checked)} />
    Page {pages.order.indexOf(page.id) + 1}
  </span>
</label>

<style>
  label {
    display: grid;
    place-content: end center;
    justify-items: center;
    gap: 0.45rem;
  }

  .sheet {
    position: relative;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .name {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }
</style>
