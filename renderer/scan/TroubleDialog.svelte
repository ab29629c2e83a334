<script lang="ts">
  import type { ScanTrouble } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Certificate from './Certificate.svelte';
  import type { Stack } from './state.svelte.ts';
  import { asSentence, FAULT_TITLES } from './words.ts';

  const { stack, trouble, halfSheet }: { stack: Stack; trouble: ScanTrouble; halfSheet: boolean } = $props();
  const { scanning, notices, client } = useStudio();

  const { profile, fronts, backs, turnedOver } = $derived(stack);
  const kept = $derived(fronts.length + backs.length);
  /** A sheet that gave only its front is not done. */
  const sheetsDone = $derived(turnedOver || profile.source === 'duplex' ? backs.length : fronts.length);
  const title = $derived(trouble.certificate ? `Trust ${profile.scanner.name}?` : FAULT_TITLES[trouble.fault]);
  const action = $derived(trouble.certificate ? 'Trust and scan' : kept > 0 ? 'Go on' : 'Try again');

  async function goOn(): Promise<void> {
    const [now, { certificate }] = [stack, trouble];
    if (certificate) await client.call('trustScanner', { id: certificate.id, fingerprint: certificate.fingerprint });
    scanning.goOn(now);
  }

  const stop = (): void => scanning.afterFeeding(stack);

  function openSettings(): void {
    scanning.finish(stack);
    scanning.settingsOpen = true;
  }
</script>

<Modal {title} width={34} onsubmit={() => notices.watch(goOn())} oncancel={stop}>
  {#if trouble.certificate}
    <Certificate certificate={trouble.certificate} />
  {:else if trouble.fault !== 'cancelled'}
    <Message kind="warning"><strong>{profile.scanner.name}:</strong> {asSentence(trouble.message)}</Message>
  {/if}
  {#if kept > 0}
    <Message kind="success">
      {kept === 1 ? 'The page' : `The ${countOf(kept, 'page')}`} scanned so far {kept === 1 ? 'is' : 'are'} safe.
      {#if profile.source !== 'flatbed'}
        To go on, load the feeder from sheet {sheetsDone + 1}{turnedOver ? ' of the turned stack' : ''}.
      {/if}
      {#if halfSheet}Its front has come already and will come again, so delete one of the two afterwards.{/if}
    </Message>
  {/if}
  {#snippet footer()}
    {#if kept === 0}<button type="button" class="button other" onclick={openSettings}>Other settings…</button>{/if}
    <button type="button" class="button" onclick={stop}>{kept > 0 ? 'Stop here' : 'Cancel'}</button>
    <button class="button primary" data-first-focus={!trouble.certificate || undefined}>{action}</button>
  {/snippet}
</Modal>

<style>
  strong {
    font-weight: 600;
  }

  .other {
    margin-right: auto;
  }
</style>
