<script lang="ts">
  import Inbox from '@lucide/svelte/icons/inbox';
  import Send from '@lucide/svelte/icons/send';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import CommandButton from '../controls/CommandButton.svelte';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { timeText } from './words.ts';

  const { faxing } = useStudio();
  const { jobs, faxes, answering } = $derived(faxing.boxes);
  const open = $derived(jobs.filter(({ settled, undecided }) => !settled || undecided));
  const unseen = $derived(faxes.filter(({ seen, settled }) => settled && !seen).length);
  const call = $derived(jobs.find(({ state }) => state === 'sending'));
  const again = $derived(open.find(({ due, attempts }) => due !== undefined && attempts > 0));
  const isReceiving = $derived(answering.some(({ inCall }) => inCall));
  const needsCare = $derived(faxing.hasUnreadFailure || open.some(({ tone }) => tone === 'warning'));
  const isDeaf = $derived(answering.some(({ problem }) => problem !== undefined));
</script>

<div class="fax">
  {#if call}
    {#if call.share === undefined}<Spinner />{/if}
    <span class="muted">{call.verdict} · <bdi>{call.party}</bdi></span>
    {#if call.share !== undefined}<progress aria-label="Sending" value={call.share}></progress>{/if}
  {:else if isReceiving}
    <Spinner /><span class="muted">Receiving a fax</span>
  {:else if again?.due !== undefined}
    <span class="muted">Next try at {timeText(again.due)} · <bdi>{again.party}</bdi></span>
  {/if}
  <p class:counted={open.length > 0} class:warning={needsCare}>
    <CommandButton
      command="outbox"
      icon={needsCare ? TriangleAlert : Send}
      text="Outbox{open.length > 0 ? ` (${open.length})` : ''}{needsCare ? ': needs you' : ''}"
    />
  </p>
  <p class:counted={unseen > 0} class:warning={isDeaf}>
    <CommandButton
      command="inbox"
      icon={isDeaf ? TriangleAlert : Inbox}
      text="Inbox{unseen > 0 ? ` (${unseen})` : ''}{isDeaf ? ': not answering' : ''}"
    />
  </p>
</div>

<style>
  .fax {
    display: flex;
    align-items: center;
    gap: 0.2rem;
    min-width: 0;
    margin: 0 -0.5rem 0 0.5rem;
    padding-left: 0.5rem;
    background: linear-gradient(var(--line), var(--line)) left / 1px 70% no-repeat;
  }

  span {
    overflow: hidden;
    max-width: 20rem;
    padding: 0 0.3rem;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .fax progress {
    flex: none;
    width: 5rem;
  }

  p {
    display: flex;
  }

  .fax p :global(.button) {
    padding: 0 0.5rem;
  }

  .fax :global(.lucide) {
    width: 1.08rem;
    height: 1.08rem;
  }

  .counted {
    color: var(--accent-text);
    font-weight: 600;
  }

  .warning {
    color: var(--warning);
  }
</style>
