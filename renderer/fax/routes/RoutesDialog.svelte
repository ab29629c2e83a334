<script lang="ts">
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import Plus from '@lucide/svelte/icons/plus';
  import User from '@lucide/svelte/icons/user';
  import { tick, untrack } from 'svelte';
  import type { RoutesView } from '../../../main/ipc/contract.ts';
  import Modal from '../../controls/Modal.svelte';
  import Spinner from '../../controls/Spinner.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import Outcome from '../parts/Outcome.svelte';
  import Panes from '../parts/Panes.svelte';
  import PickList from '../parts/PickList.svelte';
  import RemoveButton from '../parts/RemoveButton.svelte';
  import type { Row } from '../parts/row.ts';
  import TextField from '../parts/TextField.svelte';
  import { Task } from '../task.svelte.ts';
  import { KINDS } from '../words.ts';
  import { KIND_ICONS } from './icons.ts';
  import KindChoice from './KindChoice.svelte';
  import ModemFields from './ModemFields.svelte';
  import { blankForm, formOf, passwordOf, settingsOf, type OwnKind, type RouteForm } from './route-form.ts';
  import ServerFields from './ServerFields.svelte';

  const { book }: { book: RoutesView } = $props();
  const { client, faxing } = useStudio();
  const task = new Task();
  const idOf = (name: string): string => `route ${name}`;

  const stored = $derived(
    Object.fromEntries(
      book.routes.flatMap(({ name, settings }) =>
        settings.kind === 'test' ? [] : [[idOf(name), formOf(name, settings)]],
      ),
    ),
  );
  /** By row. What was typed stays while another row is looked at. */
  const forms: Partial<Record<string, RouteForm>> = $state(untrack(() => structuredClone(stored)));
  const sender = $state(untrack(() => ({ name: book.sender.name, number: book.sender.stationId })));
  const place = faxing.routesPlace;
  const firstId = typeof place === 'string' ? place : idOf(place.name);
  let picked = $state(firstId === 'sender' || firstId in forms ? firstId : 'new');
  let testing = $state(false);
  let fields: HTMLElement | undefined = $state();

  const form = $derived(forms[picked]);
  const saved = $derived(book.routes.find(({ name }) => idOf(name) === picked));

  function isChanged(id: string): boolean {
    if (id === 'sender') return sender.name !== book.sender.name || sender.number !== book.sender.stationId;
    return JSON.stringify(forms[id]) !== JSON.stringify(stored[id]);
  }

  const rows: Row[] = $derived(
    [
      ...book.routes.flatMap(({ name, settings: { kind }, lacksPassword }) =>
        kind === 'test'
          ? []
          : {
              id: idOf(name),
              title: name,
              text: lacksPassword ? 'Needs its password' : KINDS[kind],
              icon: KIND_ICONS[kind],
            },
      ),
      { id: 'new', title: 'New route', text: 'A way to send faxes', icon: Plus },
      { id: 'test', title: KINDS.test, text: 'Built in, for trying out', icon: FlaskConical },
      { id: 'sender', title: 'Sender', text: book.sender.name || 'Your name and number', icon: User },
    ].map((row) => (isChanged(row.id) ? { ...row, text: 'Not saved yet', strong: true } : row)),
  );

  async function begin(kind: OwnKind | undefined): Promise<void> {
    task.cancel();
    forms.new = kind && blankForm(kind, book.routes);
    await tick();
    fields?.querySelector<HTMLElement>('input, button')?.focus();
  }

  async function test(signal: AbortSignal): Promise<string> {
    const settings = form ? settingsOf(form) : ({ kind: 'test', machine: 'colour' } as const);
    testing = true;
    return client
      .call('testRoute', { settings, password: form && passwordOf(form) }, { signal })
      .finally(() => (testing = false));
  }

  async function save(): Promise<string | undefined> {
    if (picked === 'sender') {
      faxing.routes = await client.call('setFaxSender', { ...sender });
      Object.assign(sender, { name: book.sender.name, number: book.sender.stationId });
    } else if (form) {
      const [id, name] = [picked, form.name.trim()];
      if (name === '') throw new Error('give the route a name');
      const change = { name, settings: settingsOf(form), replaces: saved?.name, password: passwordOf(form) };
      faxing.routes = await client.call('saveRoute', change);
      forms[id] = undefined;
      forms[(picked = idOf(name))] = structuredClone(stored[picked]);
      if (faxing.draft && faxing.isSending) faxing.draft.routeName = name;
    } else return undefined;
    if (faxing.isSending && !rows.some(({ strong }) => strong)) faxing.close();
    return 'Saved.';
  }

  async function remove(name: string): Promise<string> {
    faxing.routes = await client.call('removeRoute', { name });
    forms[idOf(name)] = undefined;
    picked = rows[0].id;
    return `Removed ${name}. Faxes that wait in the outbox still go by it.`;
  }

  function pick(id: string): void {
    task.cancel();
    picked = id;
  }

  const oncancel = (): void => (testing ? task.cancel() : faxing.close());
</script>

<Modal title="Routes and sender" width={64} onsubmit={() => task.run(save)} {oncancel}>
  <Panes width={17}>
    {#snippet side()}<PickList label="Routes and sender" {rows} {picked} onpick={pick} />{/snippet}
    <div class="fields" bind:this={fields}>
      {#key picked}
        {#if form}
          <h3>{KINDS[form.kind]}</h3>
          <TextField label="Call it" bind:value={form.name} maxlength={100} />
          {#if form.kind === 'modem'}<ModemFields {form} />{:else}<ServerFields {form} {saved} />{/if}
        {:else if picked === 'sender'}
          <h3>Sender</h3>
          <TextField label="Your name" hint="It goes on cover pages." bind:value={sender.name} />
          <TextField
            label="Your fax number"
            hint="The far end shows it, and prints it in its report."
            bind:value={sender.number}
          />
        {:else if picked === 'test'}
          <h3>{KINDS.test}</h3>
          <p>
            Huefax answers its own call, as a colour or as a black-and-white machine, and the fax comes to your inbox.
            Whatever number you type, <strong>nothing leaves this computer</strong>.
          </p>
          <p>Choose it in the Send dialog, to see what a recipient would get.</p>
        {:else}
          <KindChoice onchoose={(kind: OwnKind) => void begin(kind)} />
        {/if}
      {/key}
    </div>
    {#if testing}<p class="testing muted" role="status"><Spinner />Testing. No fax is sent.</p>{/if}
    <Outcome {task} />
  </Panes>

  {#snippet footer()}
    {#if saved}
      {#key picked}<RemoveButton
          question="Remove this route?"
          onremove={() => task.run(() => remove(saved.name))}
        />{/key}
    {:else if form}
      <button type="button" class="button" onclick={() => void begin(undefined)}>Back</button>
    {/if}
    <span class="gap"></span>
    {#if form !== undefined || picked === 'test'}
      <button type="button" class="button" onclick={() => task.run(test)}>Test</button>
    {/if}
    <button type="button" class="button" onclick={oncancel}>
      {testing ? 'Stop' : rows.some(({ strong }) => strong) ? 'Cancel' : 'Close'}
    </button>
    {#if form !== undefined || picked === 'sender'}<button class="button primary">Save</button>{/if}
  {/snippet}
</Modal>

<style>
  .fields {
    --labels: 9.4rem;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.55rem;
  }

  strong {
    font-weight: 600;
  }

  .testing {
    display: flex;
    align-items: center;
    gap: 0.55rem;
  }

  .gap {
    flex: 1;
  }
</style>
