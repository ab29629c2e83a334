<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import {
    colourWord,
    formatBytes,
    formatDpi,
    formatMillimetres,
    formatSeconds,
    withFullStop,
  } from '../text/format.ts';
  import Section from './Section.svelte';

  const TURNS = [undefined, '90° right', '180°', '90° left'];

  const { page }: { page: PageView } = $props();
  const { sizes, settings } = useStudio();
  const { file, facts } = $derived(page);
  const measured = $derived(sizes.of(page));
  const report = $derived(measured?.report);
</script>

<Section
  title="Original"
  facts={{
    File: file.name,
    Page: file.pageCount > 1 ? `${page.index + 1} of ${file.pageCount}` : undefined,
    Type: file.container.toUpperCase(),
    Size: facts.dpi && formatMillimetres(facts.width, facts.height, facts.dpi),
    Pixels: facts.scalable ? undefined : `${facts.width} × ${facts.height}`,
    Resolution: facts.scalable ? undefined : facts.dpi ? formatDpi(facts.dpi) : 'Not stated',
    Rotated: TURNS[page.turns],
  }}
/>
<Section
  title="As it will arrive"
  facts={report && {
    Size: formatMillimetres(report.width, report.height, report.dpi),
    Pixels: `${report.width} × ${report.height}`,
    Resolution: formatDpi(report.dpi),
    Coding: `${settings.codingLabel(report.coding)}, ${colourWord([report.colour])}`,
    Data: formatBytes(report.bytes),
    'Line time': `About ${formatSeconds(report.seconds)}`,
  }}
>
  {#if !measured}
    <p class="muted">Measuring…</p>
  {:else if measured.problem !== undefined}
    <Message kind="error">{withFullStop(measured.problem)}</Message>
  {/if}
</Section>
