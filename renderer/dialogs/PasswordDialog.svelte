<script lang="ts">
  import type { RefusedFile } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  const { locked }: { locked: RefusedFile } = $props();
  const { adding, notices } = useStudio();
  let input: HTMLInputElement | undefined = $state();
  let password = $state('');
  let status: 'asking' | 'trying' | 'wrong' = $state('asking');

  async function unlock(): Promise<void> {
    status = 'trying';
    try {
      if (!(await adding.unlock(locked, password))) status = 'wrong';
    } finally {
      if (status === 'trying') status = 'asking';
      input?.select();
    }
  }

  function skip(): void {
    if (status !== 'trying') adding.skip(locked);
  }
</script>

<Modal title="Password needed" width={30} onsubmit={() => notices.watch(unlock())} oncancel={skip}>
  <p class="selectable"><strong>{locked.name}</strong> is protected. Huefax does not store its password.</p>
  <input
    bind:this={input}
    bind:value={password}
    type="password"
    aria-label="Password"
    aria-invalid={status === 'wrong'}
    autocomplete="off"
  />
  {#if status === 'wrong'}
    <div role="alert"><Message kind="error">That password is wrong. Try again.</Message></div>
  {/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={skip}>Skip this file</button>
    <button class="button primary" disabled={status === 'trying' || password === ''}>Open</button>
  {/snippet}
</Modal>
