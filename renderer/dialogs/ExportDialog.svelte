<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { countOf } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import SettingsFields from '../controls/SettingsFields.svelte';
  import Totals from '../controls/Totals.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { progressText } from '../text/format.ts';
  import { isWarning } from '../text/notes.ts';
  import PresetList from './PresetList.svelte';

  const WARNINGS_SHOWN = 3;
  /** Coding takes most of the time, and checking the rest. */
  const CODING_SHARE = 0.8;

  const { pages, settings, sizes, exporting, desktop } = useStudio();
  let onlySelected = $state(false);
  let cancelButton: HTMLElement | undefined = $state();

  const chosen = $derived(onlySelected ? pages.all.filter(({ id }) => pages.selection.ids.has(id)) : pages.all);
  const container = $derived(
    settings.catalogue.containers.find(({ id }) => id === settings.choices.settings.container),
  );
  const warnings = $derived(
    chosen.flatMap((page) =>
      (sizes.of(page)?.report?.notes ?? [])
        .filter(isWarning)
        .map(({ text }) => `Page ${pages.all.indexOf(page) + 1}: ${text}`),
    ),
  );
  const fraction = $derived.by(() => {
    const { step, done, total } = exporting.progress ?? { step: 'coding', done: 0, total: 1 };
    return step === 'checking' ? CODING_SHARE + ((1 - CODING_SHARE) * done) / total : (CODING_SHARE * done) / total;
  });

  // Everything else is disabled meanwhile, and the focus would be lost.
  $effect(() => {
    if (exporting.running) cancelButton?.focus();
  });
</script>

<Modal
  title="Export"
  width={43}
  onsubmit={() => void exporting.run(() => chosen.map(({ id }) => id))}
  oncancel={() => exporting.cancel()}
>
  <fieldset disabled={exporting.running}>
    <PresetList />
    {#if pages.selected.length < pages.all.length}
      <label class="scope">
        <input type="checkbox" bind:checked={onlySelected} />
        Only the {pages.selected.length === 1 ? 'selected page' : countOf(pages.selected.length, 'selected page')}
      </label>
    {/if}
    <details>
      <summary><ChevronRight aria-hidden="true" />More options</summary>
      <SettingsFields columns={2} />
    </details>
  </fieldset>
  {#if container && !container.multipage && chosen.length > 1}
    <Message kind="info">
      This type of file holds one page, so there will be {chosen.length} numbered files{desktop ? '' : ' in a ZIP'}.
    </Message>
  {/if}
  {#if warnings.length > 0}
    <Message kind="warning">
      {#each warnings.slice(0, WARNINGS_SHOWN) as warning, at (at)}<p>{warning}</p>{/each}
      {#if warnings.length > WARNINGS_SHOWN}<p>And {warnings.length - WARNINGS_SHOWN} more.</p>{/if}
    </Message>
  {/if}
  {#if exporting.problem !== undefined}
    <div role="alert" {@attach (alert: HTMLElement) => alert.scrollIntoView()}>
      <Message kind="error">
        <p>{exporting.problem}</p>
        <p>Your pages are safe.</p>
      </Message>
    </div>
  {/if}

  {#snippet footer()}
    <div class="status muted">
      {#if exporting.progress}
        <progress aria-label="Export" value={fraction}></progress>
        <span role="status">{progressText(exporting.progress)}</span>
      {:else}
        <Totals pages={chosen} brief />
      {/if}
    </div>
    <button bind:this={cancelButton} type="button" class="button" onclick={() => exporting.cancel()}>Cancel</button>
    <button class="button primary" disabled={exporting.running}>{desktop ? 'Export…' : 'Download'}</button>
  {/snippet}
</Modal>

<style>
  fieldset {
    display: grid;
    gap: 0.8rem;
    min-width: 0;
    padding: 0;
    border: 0;
  }

  fieldset:disabled {
    opacity: 0.6;
  }

  .scope,
  summary,
  .status {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  summary {
    width: fit-content;
    gap: 0.3rem;
    border-radius: var(--radius);
    color: var(--accent-text);
  }

  [open] summary {
    margin-bottom: 0.7rem;
  }

  [open] summary :global(svg) {
    rotate: 90deg;
  }

  .status {
    flex: 1;
    gap: 0.8rem;
    white-space: nowrap;
  }

  progress {
    width: 10rem;
  }
</style>
