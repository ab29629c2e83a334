<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { countOf, formatSeconds } from '../../main/words.ts';
  import Comparison from '../colour/Comparison.svelte';
  import SettingsFields from '../controls/SettingsFields.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import Section from './Section.svelte';

  const { page }: { page: PageView } = $props();
  const { settings, sizes, notices } = useStudio();
  const { presets, codings } = settings.catalogue;
  const measured = $derived(sizes.of(page));
  const report = $derived(measured?.report);

  function choosePreset(id: string): void {
    const preset = presets.find((other) => other.id === id);
    if (preset) notices.watch(settings.replace(preset.settings));
  }
</script>

<Section title="Preset">
  <select
    aria-label="Preset"
    value={settings.preset?.id ?? ''}
    onchange={(event) => choosePreset(event.currentTarget.value)}
  >
    {#each presets as { id, label } (id)}<option value={id}>{label}</option>{/each}
    {#if !settings.preset}<option value="" disabled>Your own settings</option>{/if}
  </select>
</Section>
<Section title="Settings for all pages"><SettingsFields /></Section>
<Section
  title="This page"
  facts={report && {
    Coding: settings.codingLabel(report.coding),
    Data: countOf(report.bytes, 'byte'),
    'Line time': `About ${formatSeconds(report.seconds)}`,
  }}
>
  <p class="muted">
    {#if !measured}Measuring…
    {:else if report}{codings.find(({ id }) => id === report.coding)?.description}
    {:else}It cannot be coded with these settings.{/if}
  </p>
  {#if report?.choice}
    <p>Chosen because {report.choice.reason}.</p>
    {#if report.choice.rejected.length > 0}
      <details>
        <summary>Why not the others</summary>
        {#each report.choice.rejected as { coding, bytes, why }, at (at)}
          <p class="muted">
            {settings.codingLabel(coding)}{bytes === undefined ? '' : `, ${formatBytes(bytes)}`}: {why}.
          </p>
        {/each}
      </details>
    {/if}
  {/if}
  <Comparison {report} />
</Section>
