<script lang="ts">
  import CleanDialogs from '../clean/CleanDialogs.svelte';
  import type { PickMode } from '../state/selection.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import PageItem from './PageItem.svelte';
  import PageMenu from './PageMenu.svelte';

  const PAGES_TYPE = 'application/x-huefax-pages';
  /** Making hundreds of items in one go would stall the window. */
  const ITEMS_A_TURN = 25;

  const studio = useStudio();
  const { pages } = studio;
  let list: HTMLElement | undefined = $state();
  /** The place, from 0 to the number of pages, that a drag is over. */
  let gap: number | undefined = $state();
  /** How many pages may have an item so far. It grows until it is a turn ahead of the document. */
  let room = $state(ITEMS_A_TURN);
  let listHeight = $state(0);
  /** With half a list's height to spare on each side. */
  let firstInView = $state(0);
  let endOfView = $state(0);
  const listed = $derived(pages.all.slice(0, room));
  const currentPlace = $derived(pages.currentIndex < room ? pages.currentIndex : -1);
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

  /** How many items have their middles above a height in the window. */
  function countAbove(y: number): number {
    const items = list?.children ?? [];
    let [low, high] = [0, items.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const { top, height } = items[middle].getBoundingClientRect();
      if (y < top + height / 2) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  const gapAt = ({ clientY }: DragEvent): number => countAbove(clientY);

  function findInView(): void {
    if (!list) return;
    const { top, bottom } = list.getBoundingClientRect();
    firstInView = countAbove(top - listHeight / 2);
    endOfView = countAbove(bottom + listHeight / 2);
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
  $effect(() => list?.children.item(currentPlace)?.scrollIntoView({ block: 'nearest' }));
  $effect(() => {
    if (listed.length > 0) findInView();
  });
  $effect(() => {
    const wanted = pages.all.length + ITEMS_A_TURN;
    if (room === wanted) return;
    const turn = setTimeout(() => (room = Math.min(wanted, room + ITEMS_A_TURN)));
    return () => clearTimeout(turn);
  });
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
      onscroll={findInView}
      {onclick}
      {onkeydown}
      {ondragstart}
      {ondragover}
      {ondrop}
      ondragleave={() => (gap = undefined)}
      oncontextmenu={grab}
    >
      {#each listed as page, index (page.id)}
        <PageItem {page} {index} inView={index >= firstInView && index < endOfView} drop={dropMark(index)} />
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
    height: 100%;
    padding: 0.6rem 0;
    overflow: hidden auto;
    outline: none;
    scrollbar-gutter: stable both-edges;
  }
</style>
