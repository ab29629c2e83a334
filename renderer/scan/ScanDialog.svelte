<script lang="ts">
  import { onDestroy } from 'svelte';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Certificate from './Certificate.svelte';
  import ScanFields from './ScanFields.svelte';
  import ScannerList from './ScannerList.svelte';
  import { ScanSetup } from './setup.svelte.ts';
  import { asSentence } from './words.ts';

  const studio = useStudio();
  const { scanning, notices, client } = studio;
  const setup = new ScanSetup(studio);
  onDestroy(() => setup.close());

  const trouble = $derived(setup.described && 'trouble' in setup.described ? setup.described.trouble : undefined);
  const problem = $derived(setup.scanners.find(({ id }) => id === setup.scanner?.id)?.problem);
  const close = (): void => void (scanning.settingsOpen = false);

  async function retry(): Promise<void> {
    const { id, fingerprint } = trouble?.certificate ?? {};
    if (id !== undefined && fingerprint !== undefined) await client.call('trustScanner', { id, fingerprint });
    await setup.describe();
  }
</script>

<Modal title="Scan" width={52} onsubmit={() => setup.profile && scanning.start(setup.profile)} oncancel={close}>
  <div class="columns">
    <ScannerList {setup} />
    <section aria-label="Settings">
      {#if problem !== undefined}<Message kind="warning">{problem}</Message>{/if}
      {#if setup.profile}
        <ScanFields {setup} profile={setup.profile} />
      {:else if trouble}
        <div role="alert">
          {#if trouble.certificate}
            <Certificate certificate={trouble.certificate} />
          {:else}
            <Message kind="error">{asSentence(trouble.message)}</Message>
          {/if}
        </div>
        <button type="button" class="button" onclick={() => notices.watch(retry())}>
          {trouble.certificate ? 'Trust this scanner' : 'Try again'}
        </button>
      {:else}
        <p class="asking muted" role="status"><Spinner />Asking the scanner what it can do…</p>
      {/if}
    </section>
  </div>
  {#snippet footer()}
    <span class="muted hint">From now on, Scan uses these settings in one click.</span>
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary" disabled={!setup.profile}>Scan</button>
  {/snippet}
</Modal>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
    gap: 1.6rem;
    min-height: 21rem;
  }

  section {
    display: grid;
    align-content: start;
    gap: 0.8rem;
    padding-top: 2.3rem;
  }

  section .button {
    justify-self: start;
    margin-left: 1.78rem;
  }

  .asking {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .hint {
    flex: 1;
    font-size: var(--small);
  }

  .columns :global(input[type='text']) {
    width: 100%;
    min-width: 0;
    height: 2.15rem;
    padding: 0 0.6rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
  }

  .columns :global(input::placeholder) {
    color: var(--muted);
  }
</style>
