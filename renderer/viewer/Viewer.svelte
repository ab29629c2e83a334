<script lang="ts">
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import Maximize from '@lucide/svelte/icons/maximize';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { Tabs } from 'bits-ui';
  import type { PageView, View } from '../../main/ipc/contract.ts';
  import LayersStage from '../colour/LayersStage.svelte';
  import TagsStage from '../colour/TagsStage.svelte';
  import EditStage from '../compose/EditStage.svelte';
  import CommandButton from '../controls/CommandButton.svelte';
  import Message from '../controls/Message.svelte';
  import Segments from '../controls/Segments.svelte';
  import type { PagePictures } from '../state/page-pictures.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { isWarning } from '../text/notes.ts';
  import Stage from './Stage.svelte';

  const VIEWS: Record<View, string> = {
    original: 'Original',
    fax: 'Fax',
    bw: 'Black & white',
    layers: 'Layers',
    tags: 'Tags',
  };

  const { page, pictures }: { page: PageView; pictures: PagePictures } = $props();
  const studio = useStudio();
  const { viewport, colour } = studio;

  const report = $derived(studio.view === 'bw' ? pictures.blackAndWhite.shown?.result : studio.sizes.of(page)?.report);
  const notes = $derived(report?.notes ?? []);
  const isCoded = $derived(studio.view === 'fax' || studio.view === 'bw');
  const showsChanges = $derived(colour.showsChanges && isCoded);

  function toggleChanges(): void {
    colour.showsChanges = !showsChanges;
    if (!isCoded) studio.view = 'fax';
  }
</script>

<main>
  <Tabs.Root class="viewer" value={studio.view} onValueChange={(view) => (studio.view = view as View)}>
    <div class="bar">
      <Segments label="View" tabs={VIEWS} />
      <CommandButton command="compare" icon={Columns2} pressed={studio.compare && isCoded} />
      <div class="zoom" role="group" aria-label="Zoom">
        <CommandButton command="zoomOut" icon={ZoomOut} />
        <CommandButton command="zoomToActual" text="{Math.round(viewport.zoom * 100)} %" />
        <CommandButton command="zoomIn" icon={ZoomIn} />
        <CommandButton command="zoomToFit" icon={Maximize} pressed={viewport.fitted} />
      </div>
    </div>
    <Tabs.Content class="stage" value={studio.view} tabindex={-1}>
      {#if studio.view === 'original'}<EditStage {page} />{:else if studio.view === 'layers'}<LayersStage
          {page}
        />{:else if studio.view === 'tags'}<TagsStage {page} original={pictures.original.shown?.image} />{:else}<Stage
          {page}
          {pictures}
        />{/if}
    </Tabs.Content>
    <div class="notes" aria-live="polite">
      {#each notes as note, at (at)}
        <div class="note">
          <Message kind={isWarning(note) ? 'warning' : 'info'}>
            {note.text}
            {#if note.kind === 'lossy' && showsChanges}Added pixels are red, and removed ones blue.{/if}
          </Message>
          {#if note.kind === 'lossy'}
            <button type="button" class="button" aria-pressed={showsChanges} onclick={toggleChanges}>
              Show changed pixels
            </button>
          {/if}
        </div>
      {/each}
    </div>
  </Tabs.Root>
</main>

<style>
  main {
    min-width: 0;
    min-height: 0;
  }

  main :global(.viewer) {
    display: grid;
    grid-template: auto 1fr auto / minmax(0, 1fr);
    height: 100%;
  }

  main :global(.stage) {
    position: relative;
    background: var(--stage);
  }

  .bar {
    display: flex;
    align-items: center;
    gap: 0.5rem;
    height: 3.3rem;
    padding: 0 0.7rem;
    border-bottom: 1px solid var(--line);
  }

  .zoom {
    display: flex;
    margin-left: auto;
  }

  .zoom :global(.button:not(.square)) {
    width: 4.6rem;
    padding: 0;
  }

  .note {
    display: flex;
    align-items: center;
    justify-content: space-between;
    gap: 0.8rem;
  }

  .notes:has(:global(*)) {
    display: grid;
    gap: 0.3rem;
    max-height: 7rem;
    padding: 0.55rem 0.9rem;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }
</style>
