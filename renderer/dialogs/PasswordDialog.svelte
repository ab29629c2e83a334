<script lang="ts">
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  interface Props {
    name: string;
    /** Gives false where the password is wrong. Without one, the file is skipped. */
    unlock: (password?: string) => Promise<boolean>;
  }

  const { name, unlock }: Props = $props();
  const { notices } = useStudio();
  let input: HTMLInputElement | undefined = $state();
  let password = $state('');
  let status: 'asking' | 'trying' | 'wrong' = $state('asking');

  async function submit(): Promise<void> {
    status = 'trying';
    try {
      if (!(await unlock(password))) status = 'wrong';
    } finally {
      if (status === 'trying') status = 'asking';
      input?.select();
    }
  }

  function skip(): void {
    if (status === 'trying') return;
    status = 'trying';
    notices.watch(unlock());
  }
</script>

<Modal title="Password needed" width={30} onsubmit={() => notices.watch(submit())} oncancel={skip}>
  <p class="selectable"><strong>{name}</strong> is protected. Huefax does not store its password.</p>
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
