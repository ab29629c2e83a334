<script lang="ts">
  import type { ScanTrouble } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Certificate from './Certificate.svelte';
  import type { ScanSetup } from './setup.svelte.ts';
  import { asSentence } from './words.ts';

  const { setup }: { setup: ScanSetup } = $props();
  const { client, notices } = useStudio();
  const isEmpty = $derived(setup.address.trim() === '');
  let adding = $state(false);
  let trouble: ScanTrouble | undefined = $state.raw();
  let input: HTMLElement | undefined = $state();

  async function add(trusted?: ScanTrouble['certificate']): Promise<void> {
    input?.focus();
    if (adding || isEmpty) return;
    [adding, trouble] = [true, undefined];
    try {
      if (trusted) await client.call('trustScanner', { id: trusted.id, fingerprint: trusted.fingerprint });
      trouble = await setup.add();
    } finally {
      adding = false;
    }
  }

  /** Here Enter adds, rather than starting the scan. */
  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    notices.watch(add());
  }
</script>

<div class="address">
  <input
    bind:this={input}
    bind:value={() => setup.address, (typed: string) => setup.type(typed)}
    type="text"
    aria-label="Address of a network scanner"
    aria-invalid={trouble !== undefined && !trouble.certificate}
    placeholder="Or type a network address"
    maxlength="2000"
    autocomplete="off"
    spellcheck="false"
    readonly={adding}
    oninput={() => (trouble = undefined)}
    {onkeydown}
  />
  <button type="button" class="button" disabled={isEmpty} onclick={() => notices.watch(add())}>
    {#if adding}<Spinner />{/if}Add
  </button>
</div>
{#if trouble}
  {@const { certificate, message } = trouble}
  <div role="alert">
    {#if certificate}<Certificate {certificate} />{:else}<Message kind="error">{asSentence(message)}</Message>{/if}
  </div>
  {#if certificate}
    <button type="button" class="button trust" onclick={() => notices.watch(add(certificate))}>Trust and add</button>
  {/if}
{/if}

<style>
  .address {
    display: flex;
    gap: 0.5rem;
  }

  .button {
    height: 2.15rem;
  }

  .trust {
    justify-self: start;
    margin-left: 1.78rem;
  }
</style>
