<script lang="ts">
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { progressText } from '../text/format.ts';
  import PasswordDialog from './PasswordDialog.svelte';
  import RecoveryDialog from './RecoveryDialog.svelte';

  const { documents, printing, pages } = useStudio();
  const name = $derived(pages.document.name);
</script>

{#if documents.answerUnsaved}
  {@const answer = documents.answerUnsaved}
  <Modal
    title={name === undefined ? 'Save these pages first?' : 'Save your changes first?'}
    width={30}
    onsubmit={() => answer('save')}
    oncancel={() => answer('cancel')}
  >
    <p class="selectable">
      {#if name !== undefined}<strong>{name}</strong> has changed.{/if}
      Your edits are lost if you don’t save them. The files that you added stay as they were.
    </p>
    {#snippet footer()}
      <button type="button" class="button apart" onclick={() => answer('discard')}>Don’t save</button>
      <button type="button" class="button" onclick={() => answer('cancel')}>Cancel</button>
      <button class="button primary" data-first-focus>Save</button>
    {/snippet}
  </Modal>
{:else if documents.locked}
  {#each [documents.locked] as locked (locked)}<PasswordDialog name={locked.name} unlock={locked.unlock} />{/each}
{:else if documents.leftWork.length > 0}
  <RecoveryDialog />
{:else if printing.progress}
  <Modal title="Preparing to print" width={26} onsubmit={() => undefined} oncancel={() => printing.cancel()}>
    <p class="muted" role="status">{progressText(printing.progress)}</p>
    <progress aria-label="Pages prepared" value={printing.progress.done + 0.5} max={printing.progress.total}></progress>
    {#snippet footer()}
      <button type="button" class="button" onclick={() => printing.cancel()}>Cancel</button>
    {/snippet}
  </Modal>
{/if}

<style>
  .apart {
    margin-right: auto;
  }

  progress {
    width: 100%;
  }
</style>
