<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import { isWarning } from '../text/notes.ts';
  import type { Place } from './list-layout.ts';
  import PageFace from './PageFace.svelte';

  interface Props {
    page: PageView;
    index: number;
    place: Place;
    /** Out of view it is an empty box with a label, and asks for no thumbnail. */
    inView: boolean;
    /** Where dragged pages or files would land. */
    drop: 'before' | 'after' | undefined;
  }

  const { page, index, place, inView, drop }: Props = $props();
  const { pages, sizes } = useStudio();
  const { top, height, sheet } = $derived(place);
  const measured = $derived(sizes.of(page));
  const size = $derived(measured?.report && formatBytes(measured.report.bytes));
  const warning = $derived(measured?.problem ?? measured?.report?.notes.find(isWarning)?.text);
  const origin = $derived(page.file.pageCount > 1 ? `${page.file.name}, page ${page.index + 1}` : page.file.name);
</script>

<div
  id="page-{page.id}"
  role="option"
  aria-selected={pages.selection.ids.has(page.id)}
  aria-posinset={index + 1}
  aria-setsize={pages.all.length}
  aria-label={[`Page ${index + 1}: ${origin}`, page.compose?.blank && 'Blank', size, warning]
    .filter(Boolean)
    .join('; ')}
  title={[origin, warning].filter(Boolean).join('\n')}
  class={['item', drop, pages.selection.current === page.id && 'current']}
  style:top="{top}rem"
  style:height="{height}rem"
  data-index={index}
  draggable="true"
>
  {#if inView}
    <PageFace {page} {index} {sheet} {size} trouble={measured?.problem ? 'problem' : warning ? 'warning' : undefined} />
  {/if}
</div>

<style>
  .item {
    position: absolute;
    inset-inline: 0;
    display: grid;
    justify-items: center;
    gap: 0.45rem;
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
