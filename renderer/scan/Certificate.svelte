<script lang="ts">
  import type { ScanTrouble } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';

  const { certificate }: { certificate: NonNullable<ScanTrouble['certificate']> } = $props();
</script>

<Message kind={certificate.changed ? 'error' : 'warning'}>
  <p>
    {#if certificate.changed}
      This is not the certificate that you trusted before. Unless the scanner was reset or replaced, another device may
      be posing as it.
    {:else}
      No known authority vouches for its certificate, as is usual for scanners. Its own settings page shows the true
      SHA-256 fingerprint. Trust it if that is this one:
    {/if}
  </p>
  <code>{certificate.fingerprint.replace(/((?:\w\w:){7}\w\w):/g, '$1:\n')}</code>
</Message>

<style>
  code {
    display: block;
    margin-top: 0.5rem;
    font-family: ui-monospace, monospace;
    font-size: var(--small);
    white-space: pre-line;
  }
</style>
