<script lang="ts">
  import type { Header } from '../../../main/ipc/contract.ts';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { datesOf } from '../inks.ts';
  import Field from './Field.svelte';

  const { close }: { close: () => void } = $props();
  const studio = useStudio();
  const existing = studio.pages.document.compose?.header;
  let text = $state(existing?.text ?? datesOf(new Date())[0]);
  let numbered = $state(existing?.numbered ?? true);

  function set(header: Header | undefined): void {
    studio.edit(() => ({ kind: 'header', header }));
    // The Original view shows the page without its sheet.
    if (header && studio.view === 'original') studio.view = 'fax';
    close();
  }
</script>

<Modal
  title="Header line"
  width={34}
  onsubmit={() => set(numbered || text.trim() !== '' ? { text, numbered } : undefined)}
  oncancel={close}
>
  <p class="muted">
    One line at the top of every sheet, for your name, fax number or the date. It covers nothing: the page moves down to
    make room.
  </p>
  <Field label="Text" bind:value={text} maxlength={200} first />
  <label><input type="checkbox" bind:checked={numbered} /> Number the pages, as “Page 1 of 3”</label>
  {#snippet footer()}
    {#if existing}<button type="button" class="button apart" onclick={() => set(undefined)}>Remove</button>{/if}
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary">{existing ? 'Change' : 'Add header line'}</button>
  {/snippet}
</Modal>

<style>
  label {
    display: flex;
    align-items: center;
    gap: 0.45rem;
    margin-left: 4.6rem;
  }

  .apart {
    margin-right: auto;
  }
</style>
