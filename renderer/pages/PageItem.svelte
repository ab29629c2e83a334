<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { PageView } from '../../main/ipc/contract.ts';
  import Still from '../controls/Still.svelte';
  import { shapeOf } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import { isWarning } from '../text/notes.ts';

  interface Props {
    page: PageView;
    index: number;
    /** Where dragged pages or files would land. */
    drop: 'before' | 'after' | undefined;
  }

  const BOX = { width: 8.6, height: 10.4 };
  const THINNEST = 0.5;

  const { page, index, drop }: Props = $props();
  const { pages, sizes, thumbnails } = useStudio();
  let inView = $state(false);

  const shape = $derived(shapeOf(page));
  const scale = $derived(Math.min(BOX.width / shape.width, BOX.height / shape.height));
  const measured = $derived(sizes.of(page));
  const size = $derived(measured?.report && formatBytes(measured.report.bytes));
  const warning = $derived(measured?.problem ?? measured?.report?.notes.find(isWarning)?.text);
  const origin = $derived(page.file.pageCount > 1 ? `${page.file.name}, page ${page.index + 1}` : page.file.name);

  function watchView(element: HTMLElement): () => void {
    const observer = new IntersectionObserver((entries) => (inView = entries[entries.length - 1].isIntersecting), {
      root: element.parentElement,
      rootMargin: '50% 0px',
    });
    observer.observe(element);
    return () => observer.disconnect();
  }

  $effect(() => (inView ? thumbnails.want(page) : undefined));
</script>

<div
  {@attach watchView}
  id="page-{page.id}"
  role="option"
  aria-selected={pages.selection.ids.has(page.id)}
  aria-label={[`Page ${index + 1}: ${origin}`, page.compose?.blank && 'Blank', size, warning]
    .filter(Boolean)
    .join('; ')}
  title={[origin, warning].filter(Boolean).join('\n')}
  class={['item', drop, pages.selection.current === page.id && 'current']}
  data-index={index}
  draggable="true"
>
  <div
    class="sheet"
    style:width="{Math.max(THINNEST, shape.width * scale)}rem"
    style:height="{Math.max(THINNEST, shape.height * scale)}rem"
  >
    {#if inView}<Still {page} />{/if}
    {#if page.compose?.blank}<span class="blank" data-text="Blank"></span>{/if}
  </div>
  <div class="caption">
    <span class="number" data-text={index + 1}></span>
    {#if measured?.problem}
      <span class="problem"><CircleAlert /></span>
    {:else}
      <span class="muted" data-text={size ?? '…'}></span>
      {#if warning}<span class="warning"><TriangleAlert /></span>{/if}
    {/if}
  </div>
</div>

<style>
  /* The item's label says these, in other words. */
  [data-text]::before {
    content: attr(data-text);
  }

  .item {
    position: relative;
    display: grid;
    justify-items: center;
    gap: 0.45rem;
    margin-bottom: 0.3rem;
    padding: 0.7rem 0 0.45rem;
    border-radius: 0.6rem;
    scroll-margin: 0.6rem;
  }

  .item:hover {
    background: var(--hover);
  }

  .item[aria-selected='true'] {
    background: var(--accent-wash);
  }

  :global(:focus-visible) > .current {
    outline: 2px solid var(--accent-text);
    outline-offset: -2px;
  }

  .sheet {
    position: relative;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .blank {
    position: absolute;
    top: 50%;
    left: 50%;
    padding: 0.1rem 0.6rem;
    border: 1px solid transparent;
    border-radius: 1rem;
    background: var(--label);
    color: var(--paper);
    font-size: var(--small);
    font-weight: 600;
    translate: -50% -50%;
  }

  .caption {
    display: flex;
    align-items: center;
    gap: 0.4rem;
    font-size: var(--small);
  }

  .number {
    min-width: 1.5rem;
    padding: 0 0.4rem;
    border-radius: 1rem;
    font-weight: 600;
    text-align: center;
  }

  [aria-selected='true'] .number {
    outline: 1px solid transparent;
    background: var(--accent);
    color: var(--on-accent);
  }

  .warning,
  .problem {
    display: flex;
    color: var(--warning);
  }

  .problem {
    color: var(--danger);
  }

  .before::before,
  .after::before {
    content: '';
    position: absolute;
    inset: -0.27rem 0.2rem auto;
    height: 0.23rem;
    border-radius: 1rem;
    background: var(--accent-text);
  }

  .after::before {
    inset: auto 0.2rem -0.27rem;
  }
</style>
