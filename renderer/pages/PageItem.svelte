<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { shapeOf } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import { isWarning } from '../text/notes.ts';
  import PageFace from './PageFace.svelte';

  interface Props {
    page: PageView;
    index: number;
    /** Out of view it is an empty box with a label, so that hundreds cost little. */
    inView: boolean;
    /** Where dragged pages or files would land. */
    drop: 'before' | 'after' | undefined;
  }

  const BOX = { width: 8.6, height: 10.4 };
  const THINNEST = 0.5;
  /** An item's padding, its caption and the gap above that. */
  const TRIMMINGS = 2.85;

  const { page, index, inView, drop }: Props = $props();
  const { pages, sizes } = useStudio();
  const sheet = $derived.by(() => {
    const { width, height } = shapeOf(page);
    const scale = Math.min(BOX.width / width, BOX.height / height);
    return { width: Math.max(THINNEST, width * scale), height: Math.max(THINNEST, height * scale) };
  });
  const measured = $derived(sizes.of(page));
  const size = $derived(measured?.report && formatBytes(measured.report.bytes));
  const warning = $derived(measured?.problem ?? measured?.report?.notes.find(isWarning)?.text);
  const origin = $derived(page.file.pageCount > 1 ? `${page.file.name}, page ${page.index + 1}` : page.file.name);
</script>

<div
  id="page-{page.id}"
  role="option"
  aria-selected={pages.selection.ids.has(page.id)}
  aria-label={[`Page ${index + 1}: ${origin}`, page.compose?.blank && 'Blank', size, warning]
    .filter(Boolean)
    .join('; ')}
  title={[origin, warning].filter(Boolean).join('\n')}
  class={['item', drop, pages.selection.current === page.id && 'current']}
  style:height="{sheet.height + TRIMMINGS}rem"
  data-index={index}
  draggable="true"
>
  {#if inView}
    <PageFace {page} {index} {sheet} {size} trouble={measured?.problem ? 'problem' : warning ? 'warning' : undefined} />
  {/if}
</div>

<style>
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
