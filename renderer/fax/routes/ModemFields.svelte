<script lang="ts">
  import { onMount } from 'svelte';
  import type { FoundModems } from '../../../main/ipc/contract.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import Check from '../parts/Check.svelte';
  import Fold from '../parts/Fold.svelte';
  import Labelled from '../parts/Labelled.svelte';
  import TextField from '../parts/TextField.svelte';
  import type { RouteForm } from './route-form.ts';

  const props: { form: RouteForm } = $props();
  const form = $derived(props.form);
  const { client, notices } = useStudio();
  let found: FoundModems | undefined = $state.raw();
  let byHand = $state(false);

  const modems = $derived(found?.modems ?? []);
  const listed = $derived(byHand ? '' : (modems.find(({ path }) => path === form.path)?.path ?? ''));
  const hint = $derived(
    found?.problems.at(0) ??
      (found && modems.length === 0
        ? 'No USB modem was found. Plug it in and look again, or type its port.'
        : undefined),
  );

  async function look(): Promise<void> {
    found = await client.call('findModems', {});
    if (form.path === '') choose(modems.at(0)?.path ?? '');
  }

  function choose(path: string): void {
    byHand = path === '';
    if (!byHand) form.path = path;
  }

  onMount(() => notices.watch(look()));
</script>

<Labelled label="Modem" {hint}>
  {#snippet children(ties)}
    <select {...ties} bind:value={() => listed, choose}>
      {#each modems as { path, name } (path)}<option value={path}>{name} ({path})</option>{/each}
      <option value="">{found ? 'At a port that I type' : 'Looking…'}</option>
    </select>
    <button type="button" class="button" onclick={() => notices.watch(look())}>Look again</button>
  {/snippet}
</Labelled>
{#if found && listed === ''}
  <TextField label="Port" placeholder="/dev/ttyACM0 or COM3" bind:value={form.path} maxlength={300} />
{/if}
<TextField
  label="Outside line"
  hint="Dialled before every number, such as “9,”. A comma pauses."
  bind:value={form.prefix}
  maxlength={40}
/>
<TextField
  label="To call abroad"
  hint="Dialled in place of a plus sign: 00 in most countries, 011 in North America."
  bind:value={form.internationalPrefix}
  maxlength={10}
/>
<div class="indented">
  <Check
    label="Answer calls and receive faxes"
    hint="While Huefax is running, it answers every call on this line."
    bind:checked={form.answer}
  />
</div>
<Fold title="If calls fail">
  <Labelled label="Top speed" hint="Internet telephone lines often need a lower one.">
    {#snippet children(ties)}
      <select {...ties} bind:value={form.highestBitRate}>
        {#each [14400, 9600, 4800] as rate (rate)}<option value={rate}>
            {rate.toLocaleString('en-GB')} bit/s
          </option>{/each}
      </select>
    {/snippet}
  </Labelled>
  <div class="indented">
    <Check label="Correct errors on the line" hint="Colour needs this." bind:checked={form.ecm} />
    <Check label="Dial without waiting for a tone" bind:checked={form.blind} />
    <Check label="Dial by pulses" bind:checked={form.pulse} />
  </div>
</Fold>

<style>
  .indented {
    display: grid;
    gap: 0.4rem;
    margin-left: var(--labels);
  }
</style>
