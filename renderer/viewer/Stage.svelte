<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';
  import Spinner from '../controls/Spinner.svelte';
  import Still from '../controls/Still.svelte';
  import type { PagePictures } from '../state/page-pictures.ts';
  import { shapeOf } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { withFullStop } from '../text/format.ts';
  import Divider from './Divider.svelte';
  import PanZoom from './PanZoom.svelte';
  import Sheet from './Sheet.svelte';

  const CAPTIONS = {
    original: 'Original',
    fax: 'As it will arrive',
    bw: 'In black and white',
    layers: 'Layers',
    tags: 'Tags',
  };

  const { page, pictures }: { page: PageView; pictures: PagePictures } = $props();
  const studio = useStudio();
  const { viewport } = studio;
  let split = $state(0.5);

  const slot = $derived(
    {
      original: pictures.source,
      fax: pictures.fax,
      bw: pictures.blackAndWhite,
      layers: pictures.fax,
      tags: pictures.fax,
    }[studio.view],
  );
  const image = $derived(slot.shown?.image);
  const original = $derived(pictures.original.shown?.image);
  const problem = $derived(slot.pending ? undefined : slot.shown?.problem);
  const sheet = $derived(viewport.sheet);

  // The divider keeps to the part of the page that is in view, however far that is zoomed.
  const visible = $derived({
    x: Math.max(0, sheet.x),
    y: Math.max(0, sheet.y),
    width: Math.min(sheet.width, viewport.frame.width),
    height: Math.min(sheet.height, viewport.frame.height),
  });
  const cut = $derived(split === 0 ? 0 : split === 1 ? sheet.width : visible.x + visible.width * split - sheet.x);

  $effect.pre(() => {
    viewport.page = (studio.view === 'original' ? undefined : (image ?? original)) ?? shapeOf(page);
  });
</script>

<PanZoom label="Page {studio.pages.currentIndex + 1}">
  {#if problem === undefined}
    <div
      class="sheet"
      style:left="{Math.round(sheet.x)}px"
      style:top="{Math.round(sheet.y)}px"
      style:width="{Math.round(sheet.width)}px"
      style:height="{Math.round(sheet.height)}px"
    >
      {#if image}
        <Sheet {image} alt={CAPTIONS[studio.view]} />
      {:else if !original}
        <Still {page} />
      {/if}
      {#if original}
        <div class="original" style:clip-path={image && `inset(0 ${sheet.width - cut}px 0 0)`}>
          <Sheet image={original} alt={CAPTIONS.original} />
        </div>
      {/if}
    </div>
    {#if image && original}
      <div
        class="visible"
        style:left="{visible.x}px"
        style:top="{visible.y}px"
        style:width="{visible.width}px"
        style:height="{visible.height}px"
      >
        <Divider
          bind:split
          rightLabel={CAPTIONS[studio.view]}
          above={visible.y - sheet.y}
          below={sheet.y + sheet.height - visible.y - visible.height}
        />
      </div>
    {/if}
  {/if}
</PanZoom>

{#if problem !== undefined}
  <div class="problem" role="alert">
    <Message kind="error">
      <strong>This page cannot be shown</strong>
      <p>{withFullStop(problem)}</p>
      <p>Your other pages are safe. Delete this one, or try other settings.</p>
    </Message>
  </div>
{:else if slot.pending}
  <div class="pending"><Spinner />{studio.view === 'original' ? 'Drawing…' : 'Coding…'}</div>
{/if}

<style>
  .sheet,
  .visible {
    position: absolute;
  }

  .sheet {
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .original {
    position: absolute;
    inset: 0;
  }

  .visible {
    pointer-events: none;
  }

  .pending,
  .problem {
    position: absolute;
    left: 50%;
    translate: -50%;
  }

  .pending {
    bottom: 2.2rem;
    display: flex;
    align-items: center;
    gap: 0.45rem;
    padding: 0.35rem 0.9rem 0.35rem 0.7rem;
    border-radius: 2rem;
    background: var(--label);
    color: var(--on-accent);
    pointer-events: none;
  }

  .problem {
    top: 38%;
    width: min(32rem, 90%);
    padding: 1.1rem;
    border-radius: 0.7rem;
    background: var(--raised);
    box-shadow: var(--sheet-shadow);
  }
</style>
