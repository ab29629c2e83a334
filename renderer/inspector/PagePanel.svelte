<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { formatSeconds, withFullStop } from '../../main/words.ts';
  import CleanPanel from '../clean/CleanPanel.svelte';
  import Adjustments from '../compose/Adjustments.svelte';
  import CommandButton from '../controls/CommandButton.svelte';
  import Message from '../controls/Message.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { colourWord, formatBytes, formatDpi, formatMillimetres } from '../text/format.ts';
  import Section from './Section.svelte';

  const TURNS = [undefined, '90° right', '180°', '90° left'];

  const { page }: { page: PageView } = $props();
  const { sizes, settings, pages, compose } = useStudio();
  const { file, facts } = $derived(page);
  const measured = $derived(sizes.of(page));
  const report = $derived(measured?.report);
</script>

<Section title={pages.selected.length > 1 ? `Adjust ${pages.selected.length} pages` : 'Adjust'}>
  <Adjustments {page} />
</Section>
<Section title="Clean-up">
  <CleanPanel {page} />
</Section>
<Section title="Compose">
  <div class="buttons">
    <CommandButton command="coverPage" text="Cover page…" look="plain" />
    <CommandButton command="headerLine" text="Header line…" look="plain" />
    <CommandButton command="duplicate" text="Duplicate" look="plain" />
    <CommandButton command="insertBlank" text="Blank page" look="plain" />
    <CommandButton command="interleave" text="Interleave…" look="plain" />
    <CommandButton command="toolCorners" text="Correct photo" look="plain" />
  </div>
</Section>
{#if compose.redactedPages.length > 0}
  <Section title="Redaction">
    <Message kind="warning">
      Exports lose what is under the boxes, but the .huefax document still holds the original.
    </Message>
    <CommandButton command="makePermanent" text="Make redactions permanent…" look="plain" />
  </Section>
{/if}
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

<style>
  .buttons {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.4rem;
  }
</style>
