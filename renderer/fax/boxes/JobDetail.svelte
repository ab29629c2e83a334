<script lang="ts">
  import type { JobView, RequestOf } from '../../../main/ipc/contract.ts';
  import { countOf, formatSeconds, sentence } from '../../../main/words.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import type { Task } from '../task.svelte.ts';
  import { timeText } from '../words.ts';
  import Detail from './Detail.svelte';

  const { job, task }: { job: JobView; task: Task } = $props();
  const { client, faxing } = useStudio();
  const { id, state, pages, confirmed, attempts, due, resumes } = $derived(job);

  const facts = $derived({
    Number: job.name !== undefined && job.to,
    Subject: job.subject,
    Pages: state === 'delivered' || confirmed === 0 ? String(pages) : `${confirmed} of ${pages} confirmed`,
    Route: job.test ? sentence(job.route).slice(0, -1) : job.route,
    'Answered as': !job.test && job.stationId,
    'On the line': job.seconds > 0 && formatSeconds(job.seconds),
    Tries: attempts > 1 && String(attempts),
    Server: state === 'handed-over' && job.message !== undefined && sentence(job.message),
    Queued: timeText(job.created),
    Ended: job.ended && timeText(job.ended),
  });

  function change(action: RequestOf<'changeJob'>['action']): (event: { currentTarget: HTMLElement }) => void {
    return ({ currentTarget }) => {
      // The button goes with the state that it ends, and the focus would be lost.
      currentTarget.closest('form')?.querySelector<HTMLElement>('input:checked')?.focus();
      task.run(() => client.call('changeJob', { id, action }));
    };
  }

  function saveReport(): void {
    task.run(async (signal) => faxing.delivered(await client.call('saveFaxReport', { id }, { signal })));
  }
</script>

<Detail box="outbox" item={job} heading="To {job.party}" {facts} {task}>
  {#if job.share !== undefined}<progress aria-label="Sending" value={job.share}></progress>{/if}
  {#if due !== undefined && Date.parse(due) > Date.now()}
    <p>
      {#if attempts > 0}
        The next try is at {timeText(due, true)}{job.retriesLeft > 0
          ? `, with up to ${job.retriesLeft} more after it`
          : ', and is the last'}.
      {:else}
        It goes at {timeText(due)}.
      {/if}
      Huefax must be running then.
    </p>
  {/if}
  {#if job.undecided}
    <p>
      <strong>It is for you to decide.</strong> Huefax never sends a second copy unasked.
    </p>
  {/if}

  {#snippet buttons()}
    {#if job.canRetry}
      <button type="button" class={['button', state !== 'unknown' && 'primary']} onclick={change('retry')}>
        {resumes ? `Send the other ${countOf(pages - confirmed, 'page')}` : 'Send again'}
      </button>
    {/if}
    {#if job.undecided}
      <button type="button" class="button" onclick={change('leave')}>Do not send again</button>
    {/if}
    {#if due !== undefined && Date.parse(due) > Date.now()}
      <button type="button" class="button" onclick={change('retry')}>{attempts > 0 ? 'Try now' : 'Send now'}</button>
    {/if}
    {#if job.canCancel}<button type="button" class="button" onclick={change('cancel')}>Cancel the fax</button>{/if}
    {#if job.settled}<button type="button" class="button" onclick={saveReport}>Save report…</button>{/if}
    {#if !job.test && (state === 'failed' || (!job.settled && job.tone === 'warning'))}
      <button type="button" class="button" onclick={() => task.run(() => faxing.showRoutes({ name: job.route }))}>
        Routes…
      </button>
    {/if}
  {/snippet}
</Detail>

<style>
  progress {
    width: 100%;
  }

  strong {
    font-weight: 600;
  }
</style>
