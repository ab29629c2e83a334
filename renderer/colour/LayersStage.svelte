<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { LayersView, PageView } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import Section from '../inspector/Section.svelte';
  import { imageOf, release, type Image } from '../state/images.ts';
  import { shapeOf } from '../state/page-shape.ts';
  import { Slot } from '../state/slot.svelte.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import Paper from '../viewer/Paper.svelte';
  import Sheet from '../viewer/Sheet.svelte';
  import Row from './Row.svelte';
  import SideBySide from './SideBySide.svelte';

  const LAYERS = [
    { id: 'mask', name: 'Mask', names: /^(mask|ink)/ },
    { id: 'foreground', name: 'Foreground', names: /^(foreground|tags)/ },
    { id: 'background', name: 'Background', names: /^background/ },
  ] as const;

  const { page }: { page: PageView } = $props();
  const { client, colour, settings, sizes } = useStudio();
  let chosen = $state(0);

  let held: readonly Image[] = [];
  onDestroy(() => held.forEach(release));
  const slot = new Slot<LayersView & { images: Image[] }>(
    () => {
      const request = colour.asked;
      if (!request) return undefined;
      return colour.about(async (signal) => {
        const view = await client.call('layers', { ...request, chosen: sizes.of(page)?.report?.coding }, { signal });
        const images = await Promise.all(LAYERS.map(({ id }) => imageOf(view[id])));
        if (!signal.aborted) held = images;
        return { ...view, images };
      });
    },
    ({ images }) => images.forEach(release),
  );
  const view = $derived(slot.shown?.result);
  const image = $derived(view?.images[chosen]);

  const codingName = (coding: string): string => (coding === 't45' ? 'T.45' : settings.codingLabel(coding));

  function costOf(names: RegExp): string {
    const pieces = view?.layers.filter(({ name }) => names.test(name)) ?? [];
    const codings = pieces.map(({ coding }) => codingName(coding)).filter((name, at, all) => all.indexOf(name) === at);
    const bytes = pieces.reduce((sum, piece) => sum + piece.bytes, 0);
    return pieces.length === 0 ? 'Flat colour' : `${codings.join(', ')} · ${formatBytes(bytes)}`;
  }
</script>

<SideBySide label="Layers">
  <Paper shape={image ?? shapeOf(page)} source={slot} doing="Separating…">
    {#if view && image}
      <Sheet {image} alt={LAYERS[chosen].name} />
      {#each view.stripes.starts as start, at (at)}
        <span class={['stripe', view.stripes.along]} style:--start="{start * 100}%"></span>
      {/each}
    {/if}
  </Paper>
  {#snippet side()}
    {#if view}
      <Section title="Layers">
        <ul aria-label="Layers" aria-busy={slot.pending}>
          {#each LAYERS as { name, names }, at (name)}
            <li>
              <Row aria-pressed={at === chosen} onclick={() => (chosen = at)}>
                <img
                  src={view.images[at].url}
                  alt=""
                  style:aspect-ratio={view.images[at].width / view.images[at].height}
                />
                <span class="name">{name}<br /><span class="muted">{costOf(names)}</span></span>
              </Row>
            </li>
          {/each}
        </ul>
        {#if !view.asExported}
          <Message kind="info">
            This page goes out without layers. These are the ones of {settings.codingLabel(view.coding)} in a {view.container}.
          </Message>
        {/if}
        {#if view.stripes.starts.length > 0}
          <p class="muted">The dashed lines part its {countOf(view.stripes.starts.length + 1, 'stripe')}.</p>
        {/if}
      </Section>
      <Section title="As coded">
        <table>
          <thead class="muted"><tr><th>Part</th><th>Coding</th><th>Bytes</th></tr></thead>
          <tbody>
            {#each view.layers as { name, coding, bytes }, at (at)}
              <tr><td>{name}</td><td>{codingName(coding)}</td><td>{bytes.toLocaleString('en-GB')}</td></tr>
            {/each}
          </tbody>
        </table>
      </Section>
    {/if}
  {/snippet}
</SideBySide>

<style>
  ul {
    margin: 0 -0.4rem;
    padding: 0;
    list-style: none;
  }

  img {
    width: 3.6rem;
    margin: 0.15rem 0.2rem 0.15rem 0;
    box-shadow: var(--sheet-shadow);
  }

  table {
    border-collapse: collapse;
    text-align: left;
  }

  th {
    font-weight: normal;
  }

  td:first-child::first-letter {
    text-transform: uppercase;
  }

  tr > :last-child {
    text-align: right;
  }

  .stripe {
    position: absolute;
    border: 0 dashed var(--accent);
  }

  .y {
    inset: var(--start) 0 auto;
    border-top-width: 1px;
  }

  .x {
    inset: 0 auto 0 var(--start);
    border-left-width: 1px;
  }
</style>
