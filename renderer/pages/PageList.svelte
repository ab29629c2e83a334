<script lang="ts">
  import { untrack } from 'svelte';
  import CleanDialogs from '../clean/CleanDialogs.svelte';
  import { shapeOf } from '../state/page-shape.ts';
  import type { PickMode } from '../state/selection.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { countAbove, layOut } from './list-layout.ts';
  import PageItem from './PageItem.svelte';
  import PageMenu from './PageMenu.svelte';

  const PAGES_TYPE = 'application/x-huefax-pages';
  /** On each side of the view. Hundreds of items would stall the window at every edit. */
  const SPARE_ITEMS = 15;

  const studio = useStudio();
  const { pages } = studio;
  let list: HTMLElement | undefined = $state();
  /** The place, from 0 to the number of pages, that a drag is over. */
  let gap: number | undefined = $state();
  let listHeight = $state(0);
  /** The part of the list that shows, in rem. */
  let view = $state.raw({ top: 0, height: 0 });
  const { places, length } = $derived(layOut(pages.all.map(shapeOf)));
  /** With half a view to spare on each side. */
  const firstInView = $derived(countAbove(places, view.top - view.height / 2));
  const endOfView = $derived(countAbove(places, view.top + view.height * 1.5));
  /** The page on show always has an item, since a screen reader's focus is on it. */
  const isListed = (index: number): boolean =>
    index === pages.currentIndex || (index >= firstInView - SPARE_ITEMS && index < endOfView + SPARE_ITEMS);
  const listed = $derived(
    pages.all.flatMap((page, index) => (isListed(index) ? { page, index, place: places[index] } : [])),
  );
  const currentTop = $derived(places.at(pages.currentIndex)?.top);
  const currentId = $derived(`page-${pages.selection.current ?? ''}`);

  const itemOf = ({ target }: Event): HTMLElement | null =>
    target instanceof Element ? target.closest('[data-index]') : null;
  const isModified = (event: MouseEvent | KeyboardEvent): boolean => event.ctrlKey || event.metaKey;

  function onclick(event: MouseEvent): void {
    const item = itemOf(event);
    if (item) pages.goTo(Number(item.dataset.index), event.shiftKey ? 'range' : isModified(event) ? 'toggle' : 'only');
  }

  /** Dragging or right-clicking one of the selected pages means them all. */
  function grab(event: Event): void {
    const item = itemOf(event);
    if (item?.getAttribute('aria-selected') === 'false') pages.goTo(Number(item.dataset.index));
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.altKey) return;
    const at = pages.currentIndex;
    const targets: Partial<Record<string, number>> = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      Home: 0,
      End: Infinity,
      ' ': at,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const how: PickMode = event.shiftKey
      ? 'range'
      : event.key === ' '
        ? 'toggle'
        : isModified(event)
          ? 'focus'
          : 'only';
    pages.goTo(target, how);
  }

  function ondragstart(event: DragEvent): void {
    grab(event);
    event.dataTransfer?.setData(PAGES_TYPE, 'selected');
  }

  const pixelsARem = (): number => parseFloat(getComputedStyle(document.documentElement).fontSize);

  function gapAt({ clientY }: DragEvent): number {
    return countAbove(places, view.top + (clientY - (list?.getBoundingClientRect().top ?? 0)) / pixelsARem());
  }

  function followView(): void {
    const rem = pixelsARem();
    view = { top: (list?.scrollTop ?? 0) / rem, height: listHeight / rem };
  }

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.some((type) => type === PAGES_TYPE || type === 'Files')) return;
    event.preventDefault();
    gap = gapAt(event);
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault();
    gap = undefined;
    const before = pages.order.at(gapAt(event));
    if (event.dataTransfer?.types.includes(PAGES_TYPE)) studio.edit((ids) => ({ kind: 'move', pages: ids, before }));
    else studio.adding.files([...(event.dataTransfer?.files ?? [])], before);
  }

  function dropMark(index: number): 'before' | 'after' | undefined {
    if (gap === index) return 'before';
    return gap === pages.all.length && index === gap - 1 ? 'after' : undefined;
  }

  $effect(() => list?.focus());
  $effect(() => {
    if (currentTop !== undefined) list?.querySelector('.current')?.scrollIntoView({ block: 'nearest' });
    untrack(followView);
  });
  $effect(followView);
</script>

<nav aria-label="Document">
  <PageMenu>
    <div
      bind:this={list}
      bind:clientHeight={listHeight}
      role="listbox"
      tabindex="0"
      aria-label="Pages"
      aria-multiselectable="true"
      aria-activedescendant={currentId}
      style:--length="{length}rem"
      onscroll={followView}
      {onclick}
      {onkeydown}
      {ondragstart}
      {ondragover}
      {ondrop}
      ondragleave={() => (gap = undefined)}
      oncontextmenu={grab}
    >
      {#each listed as { page, index, place } (page.id)}
        <PageItem {page} {index} {place} inView={index >= firstInView && index < endOfView} drop={dropMark(index)} />
      {/each}
    </div>
  </PageMenu>
</nav>
<CleanDialogs />

<style>
  nav {
    min-height: 0;
    border-right: 1px solid var(--line);
  }

  div {
    position: relative;
    height: 100%;
    overflow: hidden auto;
    outline: none;
    scrollbar-gutter: stable both-edges;
  }

  div::before {
    content: '';
    display: block;
    height: var(--length);
  }
</style>
