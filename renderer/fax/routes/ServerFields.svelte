<script lang="ts">
  import { onMount } from 'svelte';
  import type { RouteView } from '../../../main/ipc/contract.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import Labelled from '../parts/Labelled.svelte';
  import TextBox from '../parts/TextBox.svelte';
  import TextField from '../parts/TextField.svelte';
  import { PORTS, type RouteForm } from './route-form.ts';

  const { form: given, saved }: { form: RouteForm; saved: RouteView | undefined } = $props();
  const form = $derived(given);
  const { client, notices } = useStudio();
  let hasKeyStore: boolean | undefined = $state();

  const isMail = $derived(form.kind === 'mail');
  /** A password is only ever given to the server and user that it was typed for. */
  const isHeld = $derived.by(() => {
    if (!saved || saved.password === 'none' || saved.lacksPassword || !('host' in saved.settings)) return false;
    const { host, port, user } = saved.settings;
    return !form.forgetPassword && host === form.host.trim() && port === Number(form.port) && user === form.user.trim();
  });
  const keeping = $derived.by(() => {
    if (hasKeyStore === undefined) return 'Looking for a key store…';
    if (hasKeyStore) return 'It is kept under the protection of this computer’s key store.';
    return 'There is no key store to keep it in, so it lasts only until Huefax closes.';
  });

  function secure(security: RouteForm['security']): void {
    if (form.port === PORTS[form.security]) form.port = PORTS[security];
    form.security = security;
  }

  onMount(() => notices.watch(client.call('hasKeyStore', {}).then((has) => (hasKeyStore = has))));
</script>

{#if isMail}
  <TextField
    label="Fax service"
    hint={'The address that it gave you, with {number} for the fax number.'}
    placeholder={'{number}@fax.example.com'}
    bind:value={form.template}
    maxlength={300}
  />
  <Labelled label="Attach as">
    {#snippet children(ties)}
      <select {...ties} bind:value={form.attachment}>
        <option value="tiff">TIFF, in black and white</option>
        <option value="pdf">PDF, which can hold colour</option>
      </select>
    {/snippet}
  </Labelled>
  <TextField label="Your address" placeholder="office@example.com" bind:value={form.from} maxlength={300} />
{/if}
<Labelled label={isMail ? 'Mail server' : 'Server'}>
  {#snippet children(ties)}
    <TextBox {...ties} placeholder="{isMail ? 'smtp' : 'fax'}.example.com" bind:value={form.host} maxlength={300} />
    <label class="muted">Port <TextBox inputmode="numeric" bind:value={form.port} maxlength={5} /></label>
  {/snippet}
</Labelled>
{#if isMail}
  <Labelled label="Encryption">
    {#snippet children(ties)}
      <select {...ties} bind:value={() => form.security, secure}>
        <option value="starttls">STARTTLS (the usual)</option>
        <option value="tls">SSL/TLS</option>
      </select>
    {/snippet}
  </Labelled>
{/if}
<TextField label="User name" bind:value={form.user} maxlength={300} />
<Labelled label="Password" hint={keeping}>
  {#snippet children(ties)}
    <TextBox
      {...ties}
      type="password"
      placeholder={isHeld ? 'As given before' : 'If the server needs one'}
      bind:value={form.password}
      maxlength={1000}
    />
    {#if isHeld}
      <button type="button" class="button" onclick={() => (form.forgetPassword = true)}>Forget it</button>
    {/if}
  {/snippet}
</Labelled>
{#if !isMail}
  <TextField
    label="Outside line"
    hint="Only if the server does not dial it by itself."
    bind:value={form.prefix}
    maxlength={40}
  />
  <p class="muted">HylaFAX has no encryption, so use it only within your own network.</p>
{/if}

<style>
  label {
    display: grid;
    flex: none;
    grid-template-columns: auto 4.8rem;
    align-items: baseline;
    gap: 0.5rem;
    margin-left: 0.4rem;
  }

  label :global(input) {
    color: var(--text);
  }
</style>
