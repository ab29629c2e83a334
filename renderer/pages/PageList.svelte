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

  function gapAt({ clientY }: DragEvent): number {
    const items = [...(list?.children ?? [])];
    const found = items.findIndex((item) => {
      const { top, height } = item.getBoundingClientRect();
      return clientY < top + height / 2;
    });
    return found < 0 ? items.length : found;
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
      role="listbox"
      tabindex="0"
      aria-label="Pages"
      aria-multiselectable="true"
      aria-activedescendant={currentId}
      {onclick}
      {onkeydown}
      {ondragstart}
      {ondragover}
      {ondrop}
      ondragleave={() => (gap = undefined)}
      oncontextmenu={grab}
    >
      {#each pages.all.slice(0, room) as page, index (page.id)}
        <PageItem {page} {index} drop={dropMark(index)} />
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
