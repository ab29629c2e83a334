<script lang="ts">
  import type { ColourWish, Progress } from '../../../main/ipc/contract.ts';
  import { countOf } from '../../../main/words.ts';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { progressText } from '../../text/format.ts';
  import type { Draft } from '../draft.svelte.ts';
  import Check from '../parts/Check.svelte';
  import Labelled from '../parts/Labelled.svelte';
  import Outcome from '../parts/Outcome.svelte';
  import TextBox from '../parts/TextBox.svelte';
  import { Task } from '../task.svelte.ts';
  import { timeText } from '../words.ts';
  import CoverFields from './CoverFields.svelte';
  import Previews from './Previews.svelte';
  import Recipients from './Recipients.svelte';
  import RouteChoice from './RouteChoice.svelte';

  const WISHES: Record<ColourWish, string> = {
    auto: 'Colour, where the far end has it',
    bw: 'Black and white',
    only: 'Colour only; otherwise do not send',
  };

  const props: { draft: Draft } = $props();
  const draft = $derived(props.draft);
  const studio = useStudio();
  const { client, faxing, pages, notices } = studio;
  const sending = new Task();
  let progress: Progress | undefined = $state.raw();
  let recipients: { pointOutFault(): Promise<boolean> } | undefined = $state();
  let cancelButton: HTMLElement | undefined = $state();

  const isTest = $derived(draft.route.settings.kind === 'test');
  const pageCount = $derived(draft.pages.length + (draft.cover ? 1 : 0));
  const verb = $derived(`${isTest ? 'Send a test' : 'Send'}${draft.later ? ' later' : ''}`);

  // Everything else is disabled meanwhile, and the focus would be lost.
  $effect(() => {
    if (progress) cancelButton?.focus();
  });

  async function send(signal: AbortSignal): Promise<void> {
    if (await recipients?.pointOutFault()) return;
    await studio.settled();
    const { order } = draft;
    if (draft.later && order.time === undefined) throw new Error('choose a day and a time to send at');
    progress = { step: 'coding', done: 0, total: order.pages.length };
    const onProgress = (now: Progress): void => void (progress &&= now);
    const jobs = await client.call('sendFax', order, { signal, onProgress }).finally(() => (progress = undefined));
    const what = jobs.length === 1 ? 'The fax is' : `${jobs.length} faxes are`;
    notices.announcement = `${what} in the outbox`;
    if (order.time !== undefined) {
      const lines = [`It goes at ${timeText(order.time)}, if Huefax is running then.`];
      notices.add({ kind: 'success', title: `${what} waiting in the outbox`, lines });
    }
    faxing.close();
    faxing.draft = undefined;
  }

  const oncancel = (): void => (sending.busy ? sending.cancel() : faxing.close());
</script>

<Modal title="Send a fax" width={75} onsubmit={() => sending.run(send)} {oncancel}>
  <div class="columns">
    <div class="scroller">
      <fieldset disabled={progress !== undefined}>
        <Recipients bind:this={recipients} {draft} />
        <RouteChoice {draft} />
        {#if draft.wishes.length > 1}
          <Labelled label="In">
            {#snippet children(ties)}
              <select {...ties} bind:value={() => draft.colour, (wish) => (draft.wish = wish)}>
                {#each draft.wishes as wish (wish)}
                  <option value={wish}>{wish === 'auto' && draft.wishes.length < 3 ? 'Colour' : WISHES[wish]}</option>
                {/each}
              </select>
            {/snippet}
          </Labelled>
        {/if}
        <hr />
        <CoverFields {draft} />
        {#if pages.selected.length < pages.all.length}
          <Check
            label="Only the {pages.selected.length === 1
              ? 'selected page'
              : countOf(pages.selected.length, 'selected page')}"
            bind:checked={draft.onlySelected}
          />
        {:else if draft.onlySelected}
          <Check label="Only the selected pages" bind:checked={draft.onlySelected} />
        {/if}
        <Check label="Send later" bind:checked={draft.later} />
        {#if draft.later}
          <div {@attach (field: HTMLElement) => field.scrollIntoView({ block: 'nearest' })}>
            <Labelled label="At" hint="Huefax must be running then. If it is not, the fax goes when it next starts.">
              {#snippet children(ties)}
                <TextBox {...ties} type="datetime-local" bind:value={draft.timeText} />
              {/snippet}
            </Labelled>
          </div>
        {/if}
      </fieldset>
      <Outcome task={sending} />
    </div>
    <Previews {draft} paused={progress !== undefined} />
  </div>

  {#snippet footer()}
    <div class="status muted">
      {#if progress}
        <progress aria-label="Preparing the fax" value={progress.done + 0.3} max={progress.total}></progress>
        <span role="status">{progressText(progress)}</span>
      {:else}
        {countOf(pageCount, 'page')}{draft.cover ? ', with the cover' : ''}{draft.given.length > 1
          ? `, to each of ${draft.given.length} recipients`
          : ''}
      {/if}
    </div>
    <button bind:this={cancelButton} type="button" class="button" onclick={oncancel}>Cancel</button>
    <button class="button primary" disabled={progress !== undefined}>{verb}</button>
  {/snippet}
</Modal>

<style>
  .columns {
    --labels: 4.6rem;
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) minmax(0, 1fr);
    gap: 1.4rem;
    height: min(38rem, 100vh - 13.5rem);
  }

  .scroller,
  fieldset {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.7rem;
  }

  .scroller {
    margin: -0.25rem -0.5rem;
    padding: 0.25rem 0.5rem;
    overflow-y: auto;
  }

  .scroller:has(:disabled) {
    overflow-y: hidden;
  }

  fieldset {
    min-width: 0;
    padding: 0;
    border: 0;
  }

  fieldset:disabled {
    opacity: 0.6;
  }

  hr {
    margin: 0.2rem 0;
    border: 0;
    border-top: 1px solid var(--line);
  }

  .status {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 0.8rem;
  }

  progress {
    width: 10rem;
  }
</style>
