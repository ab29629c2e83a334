<script lang="ts">
  import { tick } from 'svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import type { Draft, Recipient } from '../draft.svelte.ts';
  import Outcome from '../parts/Outcome.svelte';
  import { Task } from '../task.svelte.ts';
  import RecipientRow from './RecipientRow.svelte';

  const props: { draft: Draft } = $props();
  const draft = $derived(props.draft);
  const { client, faxing } = useStudio();
  const task = new Task();
  const id = $props.id();
  let rows: HTMLElement | undefined = $state();
  let insist = $state(false);

  async function focusRow(at: number): Promise<void> {
    await tick();
    rows?.querySelectorAll<HTMLElement>('[role=combobox]')[at]?.focus();
  }

  /** Goes to the first number that cannot be sent to, and gives whether there is one. */
  export async function pointOutFault(): Promise<boolean> {
    const wanted = draft.given.length > 0 ? draft.given : draft.recipients.slice(0, 1);
    for (const recipient of wanted) {
      const { problem } = await client.call('checkFaxNumber', { route: draft.route.name, number: recipient.number });
      if (problem === undefined) continue;
      insist = true;
      await focusRow(draft.recipients.indexOf(recipient));
      return true;
    }
    return false;
  }

  function add(): void {
    insist = false;
    void focusRow(draft.recipients.push({ number: '', name: '' }) - 1);
  }

  function remove(at: number): void {
    draft.recipients.splice(at, 1);
    void focusRow(Math.max(0, at - 1));
  }

  function keep({ name, number }: Recipient): void {
    task.run(async () => {
      faxing.contacts = (await client.call('saveContact', { name, company: '', number })).contacts;
      return `${name} is in the address book.`;
    });
  }
</script>

<div class="recipients" role="group" aria-labelledby={id}>
  <span {id} class="muted">To</span>
  <div class="rows" bind:this={rows}>
    {#each draft.recipients as recipient, at (recipient)}
      <RecipientRow
        {recipient}
        route={draft.route}
        place={draft.recipients.length > 1 ? at + 1 : undefined}
        {insist}
        onremove={() => remove(at)}
        onkeep={() => keep(recipient)}
      />
    {/each}
    <div class="links">
      <button type="button" onclick={add}>Add a recipient</button>
      <button type="button" onclick={() => task.run(() => faxing.showContacts())}>Address book…</button>
    </div>
    <Outcome {task} />
  </div>
</div>

<style>
  .recipients {
    display: grid;
    grid-template-columns: var(--labels) minmax(0, 1fr);
  }

  span {
    line-height: 2.15rem;
  }

  .rows {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.35rem;
  }

  .links {
    display: flex;
    gap: 1.2rem;
  }

  button {
    padding: 0.2rem 0;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--accent-text);
  }

  button:hover {
    text-decoration: underline;
  }
</style>
