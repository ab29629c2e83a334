<script lang="ts">
  import type { Progress } from '../../../main/ipc/contract.ts';
  import { countOf } from '../../../main/words.ts';
  import Message from '../../controls/Message.svelte';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';

  const { close }: { close: () => void } = $props();
  const studio = useStudio();
  const { client, compose, pages, notices } = studio;
  const count = compose.redactedPages.length;
  const stop = new AbortController();
  let progress: Progress | undefined = $state.raw();

  async function destroy(): Promise<void> {
    progress = { step: 'coding', done: 0, total: 1 };
    const options = { signal: stop.signal, onProgress: (latest: Progress) => (progress = latest) };
    await studio.settled();
    pages.show(await client.call('makeRedactionsPermanent', {}, options));
    notices.add({
      kind: 'success',
      title: 'The redactions are permanent',
      lines: ['If you saved this document before, save it again: that file still holds the original.'],
    });
  }

  function oncancel(): void {
    stop.abort();
    close();
  }
</script>

<Modal
  title="Make the redactions permanent?"
  width={37}
  onsubmit={() => progress ?? notices.watch(destroy().finally(close))}
  {oncancel}
>
  <p>
    Whatever you export has already lost what is under the boxes. The .huefax document has not: it holds the original,
    so that you can move a box or take it off. Whoever gets that file can do the same.
  </p>
  <p>This destroys the original in the document too, on {countOf(count, 'page')}:</p>
  <ul>
    <li>Each redacted page, and any copy of it, becomes a picture with the boxes in it.</li>
    <li>The other pages from the same file become pictures too, so that the file can go.</li>
    <li>Marks that a box touches become part of the page.</li>
  </ul>
  <Message kind="warning">
    This cannot be undone, and it clears the undo history. The files that you added, and documents that you saved
    earlier, stay on your disk as they are.
  </Message>
  {#snippet footer()}
    {#if progress}<progress aria-label="Pages done" value={progress.done} max={progress.total}></progress>{/if}
    <button type="button" class="button" onclick={oncancel}>Cancel</button>
    <button class="button primary" disabled={progress !== undefined}>Make permanent</button>
  {/snippet}
</Modal>

<style>
  ul {
    display: grid;
    gap: 0.25rem;
    margin-top: -0.4rem;
    padding-left: 1.4rem;
  }

  progress {
    flex: 1;
  }
</style>
