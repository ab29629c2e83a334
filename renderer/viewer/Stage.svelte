<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import PartsCanvas from '../colour/PartsCanvas.svelte';
  import Picker from '../colour/Picker.svelte';
  import Spotlight from '../colour/Spotlight.svelte';
  import Still from '../controls/Still.svelte';
  import type { PagePictures } from '../state/page-pictures.ts';
  import { shapeOf } from '../state/page-shape.ts';
  import { PictureSlot } from '../state/picture-slot.svelte.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import Divider from './Divider.svelte';
  import Paper from './Paper.svelte';
  import Sheet from './Sheet.svelte';

  /** The Fax and Black & white views. */
  const { page, pictures }: { page: PageView; pictures: PagePictures } = $props();
  const studio = useStudio();
  const { viewport, colour } = studio;
  const { palette } = colour;

  const slot = $derived(studio.view === 'bw' ? pictures.blackAndWhite : pictures.fax);
  const changes = new PictureSlot(() => {
    const picture = colour.showsChanges ? slot.shown?.result?.changes : undefined;
    return (
      picture && { subject: colour.subject, key: slot.shown?.key ?? '', fetch: () => Promise.resolve({ picture }) }
    );
  });
  const changed = $derived(changes.shown?.image);
  const caption = $derived(studio.view === 'bw' ? 'In black and white' : 'As it will arrive');
  const image = $derived(changed ?? slot.shown?.image);
  const original = $derived(pictures.original.shown?.image);
  const compares = $derived(studio.compare && !changed && !colour.picking);
  const sheet = $derived(viewport.sheet);

  // Until the page has been coded again, the edited inks are painted over its last picture.
  const foreseen = $derived.by(() => {
    const { touched = [], parts = [] } = studio.view === 'fax' && slot.pending ? (palette.shown ?? {}) : {};
    return new Map([
      ...touched.map((part) => [part, parts[part].hex] as const),
      ...(studio.view === 'fax' ? palette.anticipated : []),
    ]);
  });

  // The divider keeps to the part of the page that is in view, however far that is zoomed.
  const visible = $derived({
    x: Math.max(0, sheet.x),
    y: Math.max(0, sheet.y),
    width: Math.min(sheet.width, viewport.frame.width),
    height: Math.min(sheet.height, viewport.frame.height),
  });
  const { split } = $derived(colour);
  const cut = $derived(split === 0 ? 0 : split === 1 ? sheet.width : visible.x + visible.width * split - sheet.x);
</script>

<Paper
  shape={image ?? original ?? shapeOf(page)}
  source={slot}
  doing="Coding…"
  prompt={colour.picking && `${colour.picking.prompt}, or press Escape`}
>
  {#if image}
    <Sheet {image} alt={changed ? 'The pixels that lossy symbols changed' : caption} />
  {:else if original}
    <Sheet image={original} alt="Original" />
  {:else}
    <Still {page} />
  {/if}
  {#if palette.shown && (image ?? original)}<PartsCanvas map={palette.shown.map} colours={foreseen} name="edits" />{/if}
  {#if image && original && (compares || colour.picking)}
    <div class="original" style:clip-path={compares ? `inset(0 ${sheet.width - cut}px 0 0)` : undefined}>
      <Sheet image={original} alt="Original" />
    </div>
  {/if}
  {#if palette.shown && palette.pointed}
    {@const { parts, hex, lab } = palette.pointed}
    <Spotlight map={palette.shown.map} {parts} {hex} lightness={lab[0]} />
  {/if}
  {#if colour.picking && original}<Picker picking={colour.picking} {original} />{/if}

  {#snippet above()}
    {#if image && original && compares}
      <div
        class="visible"
        style:left="{visible.x}px"
        style:top="{visible.y}px"
        style:width="{visible.width}px"
        style:height="{visible.height}px"
      >
        <Divider
          bind:split={colour.split}
          rightLabel={caption}
          above={visible.y - sheet.y}
          below={sheet.y + sheet.height - visible.y - visible.height}
        />
      </div>
    {/if}
  {/snippet}
</Paper>

<style>
  .original {
    position: absolute;
    inset: 0;
  }

  .visible {
    position: absolute;
    pointer-events: none;
  }
</style>
