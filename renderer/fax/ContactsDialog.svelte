<script lang="ts">
  import { tick } from 'svelte';
  import type { ContactImport, ContactView } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import { upload } from '../client/upload.ts';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import Empty from './parts/Empty.svelte';
  import Outcome from './parts/Outcome.svelte';
  import Panes from './parts/Panes.svelte';
  import PickList from './parts/PickList.svelte';
  import RemoveButton from './parts/RemoveButton.svelte';
  import TextBox from './parts/TextBox.svelte';
  import TextField from './parts/TextField.svelte';
  import { Task } from './task.svelte.ts';
  import { searchContacts } from '../../main/fax/address-book/search.ts';

  /** A company's directory may have many thousands, and searching is the way through those. */
  const MOST_LISTED = 300;

  const { client, faxing } = useStudio();
  const task = new Task();
  let search = $state('');
  /** Without an id it is a new one. */
  let form: { id?: string; name: string; company: string; number: string } | undefined = $state();
  let report: ContactImport | undefined = $state.raw();
  let imported: File | undefined;
  let column = $state('');
  let picker: HTMLInputElement | undefined = $state();
  let fields: HTMLElement | undefined = $state();

  const found = $derived(searchContacts(faxing.contacts, search));
  const saved = $derived(faxing.contacts.find(({ id }) => id === form?.id));
  const isChanged = $derived(
    form !== undefined && (['name', 'company', 'number'] as const).some((key) => form?.[key] !== (saved?.[key] ?? '')),
  );
  const rows = $derived(
    found.slice(0, MOST_LISTED).map(({ id, name, company, number }) => ({
      id,
      title: name,
      text: [number, company].filter(Boolean).join(' · '),
    })),
  );

  function show(id: string | undefined): void {
    const contact = faxing.contacts.find((other) => other.id === id);
    [form, report, task.outcome] = [contact && { ...contact }, undefined, undefined];
  }

  async function begin(): Promise<void> {
    show(undefined);
    form = { name: '', company: '', number: '' };
    await tick();
    fields?.querySelector('input')?.focus();
  }

  async function save(): Promise<string | undefined> {
    if (!form || !isChanged) return undefined;
    const { id, contacts } = await client.call('saveContact', { ...form });
    faxing.contacts = contacts;
    show(id);
    return 'Saved.';
  }

  async function remove({ id, name }: ContactView): Promise<string> {
    faxing.contacts = await client.call('removeContact', { id });
    show(undefined);
    return `Removed ${name}.`;
  }

  function address({ name, number }: ContactView): void {
    const { draft } = faxing;
    if (draft) draft.recipients = [...draft.given, { number, name, bookNumber: number }];
    faxing.close();
  }

  function onchange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const chosen = currentTarget.files?.item(0);
    currentTarget.value = '';
    if (!chosen) return;
    show(undefined);
    [imported, column] = [chosen, ''];
    task.run((signal) => importWith({}, signal));
  }

  async function importWith(options: { column?: string; anyNumber?: boolean }, signal: AbortSignal): Promise<void> {
    if (!imported) return;
    const file = await upload(client, imported, signal);
    ({ contacts: faxing.contacts, report } = await client.call('importContacts', { file, ...options }));
    search = '';
  }

  function onsubmit(): void {
    if (report?.wants === undefined) task.run(save);
    else task.run((signal) => importWith(report?.wants === 'column' ? { column } : { anyNumber: true }, signal));
  }
</script>

<Modal title="Address book" width={58} {onsubmit} oncancel={() => faxing.close()}>
  <Panes>
    {#snippet side()}
      <TextBox bind:value={search} aria-label="Search" placeholder="Search" data-first-focus />
      <PickList label="Contacts" {rows} picked={form?.id} onpick={show}>
        {#if found.length > MOST_LISTED}
          <Empty>Search to find the other {found.length - MOST_LISTED}.</Empty>
        {:else if found.length === 0 && faxing.contacts.length > 0}
          <Empty>Nobody matches.</Empty>
        {/if}
      </PickList>
      <div class="buttons">
        <button type="button" class="button" onclick={() => void begin()}>New contact</button>
        <button type="button" class="button" onclick={() => picker?.click()}>Import…</button>
        <input bind:this={picker} type="file" id="contacts-picker" hidden {onchange} />
      </div>
    {/snippet}
    {#if form}
      <div class="fields" bind:this={fields}>
        <h3>{saved ? saved.name : 'New contact'}</h3>
        <TextField label="Name" bind:value={form.name} />
        <TextField label="Company" bind:value={form.company} />
        <TextField label="Fax number" bind:value={form.number} dir="ltr" />
      </div>
    {:else if report}
      <div role="alert">
        <Message kind={report.skipped.length > 0 || report.wants ? 'warning' : 'success'}>
          {#each report.lines as line, at (at)}<p>{line}</p>{/each}
        </Message>
      </div>
      {#if report.wants === 'column'}
        <TextField label="Column" hint="Its heading, or its number from 1." bind:value={column} />
      {/if}
      {#if report.skipped.length > 0}
        <textarea readonly aria-label="What was left out" value={report.skipped.join('\n')}></textarea>
      {/if}
    {:else if !task.outcome}
      <Empty>
        <p>
          {task.busy
            ? 'Importing…'
            : faxing.contacts.length > 0
              ? countOf(faxing.contacts.length, 'contact')
              : 'The address book is empty.'}
        </p>
        <p>Import takes vCard and CSV files, as Outlook, Google and Excel save them.</p>
      </Empty>
    {/if}
    <Outcome {task} />
  </Panes>

  {#snippet footer()}
    {#if saved}
      {#key saved.id}
        <RemoveButton question="Remove this contact?" onremove={() => task.run(() => remove(saved))} />
      {/key}
    {/if}
    <button type="button" class="button apart" onclick={() => faxing.close()}>{isChanged ? 'Cancel' : 'Close'}</button>
    {#if saved && !isChanged && faxing.isSending}
      <button type="button" class="button primary" onclick={() => address(saved)}>Add as recipient</button>
    {:else if form}
      <button class="button primary">Save</button>
    {:else if report?.wants}
      <button class="button primary">{report.wants === 'column' ? 'Import again' : 'Take any number as a fax'}</button>
    {/if}
  {/snippet}
</Modal>

<style>
  .fields {
    --labels: 7rem;
    display: grid;
    gap: 0.55rem;
  }

  .buttons {
    display: flex;
    gap: 0.5rem;
  }

  textarea {
    flex: 1;
    padding: 0.5rem 0.7rem;
    border: 0;
    border-radius: var(--radius);
    background: var(--well);
    color: inherit;
    font: inherit;
    resize: none;
  }

  .apart {
    margin-left: auto;
  }
</style>
