<script lang="ts">
  import { SvelteSet } from 'svelte/reactivity';
  import { countOf } from '../../main/words.ts';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import BlankChoice from './BlankChoice.svelte';

  const { close }: { close: () => void } = $props();
  const studio = useStudio();
  // Only those that were shown: a scanner may bring more while the dialog is open.
  const marked = studio.compose.cleaning.blankPages;
  const chosen = new SvelteSet(marked.map(({ id }) => id));

  function remove(): void {
    const pages = [...chosen];
    if (pages.length > 0) studio.edit(() => ({ kind: 'remove', pages }));
    close();
  }
</script>

<Modal title="Remove the blank pages?" width={36} onsubmit={remove} oncancel={close}>
  <p>Nothing was found on {marked.length === 1 ? 'this page' : 'these pages'}. Untick any that you want to keep.</p>
  <div class="pages">
    {#each marked as page (page.id)}
      <BlankChoice
        {page}
        checked={chosen.has(page.id)}
        onchange={(checked) => (checked ? chosen.add(page.id) : chosen.delete(page.id))}
      />
    {/each}
  </div>
  <p class="muted">If you scanned fronts and backs apart, interleave them first. Undo brings the pages back.</p>
  {#snippet footer()}
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary" disabled={chosen.size === 0}>Remove {countOf(chosen.size, 'page')}</button>
  {/snippet}
</Modal>

<style>
  .pages {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(7.4rem, 1fr));
    gap: 0.8rem 0.4rem;
    max-height: 25rem;
    padding: 0.6rem;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--well);
  }
</style>
