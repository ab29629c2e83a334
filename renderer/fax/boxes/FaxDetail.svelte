<script lang="ts">
  import type { FaxView } from '../../../main/ipc/contract.ts';
  import { countOf, formatSeconds, sentence } from '../../../main/words.ts';
  import Spinner from '../../controls/Spinner.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import type { Task } from '../task.svelte.ts';
  import { timeText } from '../words.ts';
  import Detail from './Detail.svelte';

  const { fax, task }: { fax: FaxView; task: Task } = $props();
  const studio = useStudio();
  const { client, faxing, pages, notices } = studio;
  const id = $derived(fax.id);
  const isNew = $derived(fax.settled && !fax.seen);

  const facts = $derived({
    Arrived: timeText(fax.created),
    By: sentence(fax.line).slice(0, -1),
    'On the line': fax.seconds !== undefined && formatSeconds(fax.seconds),
  });

  $effect(() => {
    if (isNew) notices.watch(client.call('markFaxSeen', { id }));
  });

  async function open(signal: AbortSignal): Promise<void> {
    const { tone, lines } = fax;
    const { document, pages: added, refused } = await client.call('openFax', { id }, { signal });
    pages.show(document);
    if (refused.length > 0) throw new Error(refused[0].message);
    pages.pick(added[0], 'only');
    // The Fax view would show them coded afresh.
    studio.view = 'original';
    notices.announcement = `${countOf(added.length, 'page')} added`;
    if (tone === 'warning') notices.add({ kind: tone, title: 'This fax did not come whole', lines });
    faxing.close();
  }

  function save(type: 'pdf' | 'tiff'): void {
    task.run(async (signal) => faxing.delivered(await client.call('saveFax', { id, type }, { signal })));
  }
</script>

<Detail box="inbox" item={fax} heading="From {fax.party}" {facts} {task}>
  {#snippet buttons()}
    {#if fax.settled && fax.pages > 0}
      <button type="button" class="button primary" onclick={() => task.run(open)}>
        {pages.all.length > 0 ? 'Add to document' : 'Open'}
      </button>
      <button type="button" class="button" onclick={() => save('pdf')}>Save PDF…</button>
      <button type="button" class="button" onclick={() => save('tiff')}>Save TIFF…</button>
      {#if task.busy}<span role="status" class="muted"><Spinner />Working…</span>{/if}
    {/if}
  {/snippet}
</Detail>

<style>
  span {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }
</style>
