<script lang="ts">
  import Totals from '../controls/Totals.svelte';
  import FaxStatus from '../fax/FaxStatus.svelte';
  import ScanStatus from '../scan/ScanStatus.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { progressText } from '../text/format.ts';

  const { pages, adding, settings, documents, scanning } = useStudio();
</script>

<footer>
  <span role="status">
    {#if pages.current}<Totals pages={pages.all} />{:else}<span class="muted">No pages</span>{/if}
  </span>
  {#if pages.document.autosaveProblem !== undefined}
    <span class="problem" role="alert" title={pages.document.autosaveProblem}>
      Autosave has failed, so save your work
    </span>
  {/if}
  {#if documents.saving}
    <span class="muted">Saving…</span>
  {:else if adding.progress}
    <span class="muted">{progressText(adding.progress)}</span>
    <progress aria-label="Adding files" value={adding.progress.done + 0.5} max={adding.progress.total}></progress>
    <button type="button" class="button" onclick={() => adding.cancel()}>Cancel</button>
  {:else if scanning.run}
    <ScanStatus run={scanning.run} />
  {:else if pages.current}
    {#if pages.selected.length > 1}<span class="muted">{pages.selected.length} selected ·</span>{/if}
    <span class="muted">{settings.preset?.label ?? 'Your own settings'}</span>
  {/if}
  <FaxStatus />
</footer>

<style>
  footer {
    display: flex;
    align-items: center;
    gap: 0.35rem;
    height: 2.3rem;
    padding: 0 0.9rem;
    border-top: 1px solid var(--line);
    font-size: var(--small);
    white-space: nowrap;
  }

  [role='status'] {
    display: flex;
    flex: 1;
  }

  .problem {
    margin-right: 0.8rem;
    color: var(--danger);
  }

  footer :global(progress) {
    width: 9rem;
    margin: 0 0.4rem;
  }

  footer :global(.button) {
    height: 1.7rem;
  }
</style>
