<script lang="ts">
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import BlankDialog from './BlankDialog.svelte';

  const { cleaning } = useStudio().compose;
</script>

{#if cleaning.progress}
  {@const { done, total } = cleaning.progress}
  <Modal title="Cleaning up" width={24} onsubmit={() => undefined} oncancel={() => cleaning.cancel()}>
    <p role="status">Page {Math.min(done + 1, total)} of {total}</p>
    <progress aria-label="Pages done" value={done} max={total}></progress>
    {#snippet footer()}
      <button type="button" class="button" onclick={() => cleaning.cancel()}>Cancel</button>
    {/snippet}
  </Modal>
{:else if cleaning.asking}
  <BlankDialog close={() => (cleaning.asking = false)} />
{/if}

<style>
  progress {
    width: 100%;
  }
</style>
