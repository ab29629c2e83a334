<script lang="ts">
  import Ban from '@lucide/svelte/icons/ban';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Clock from '@lucide/svelte/icons/clock';
  import FlaskConical from '@lucide/svelte/icons/flask-conical';
  import Forward from '@lucide/svelte/icons/forward';
  import Phone from '@lucide/svelte/icons/phone';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { Tabs } from 'bits-ui';
  import { tick } from 'svelte';
  import type { FaxView, JobView } from '../../../main/ipc/contract.ts';
  import { countOf, sentence } from '../../../main/words.ts';
  import Message from '../../controls/Message.svelte';
  import Modal from '../../controls/Modal.svelte';
  import Segments from '../../controls/Segments.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import Empty from '../parts/Empty.svelte';
  import Outcome from '../parts/Outcome.svelte';
  import Panes from '../parts/Panes.svelte';
  import PickList from '../parts/PickList.svelte';
  import RemoveButton from '../parts/RemoveButton.svelte';
  import type { Row } from '../parts/row.ts';
  import { Task } from '../task.svelte.ts';
  import { timeText } from '../words.ts';
  import FaxDetail from './FaxDetail.svelte';
  import JobDetail from './JobDetail.svelte';

  const BOXES = { outbox: 'Outbox', inbox: 'Inbox' };
  const TONE_ICONS = { info: undefined, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };
  const STATE_ICONS: Partial<Record<JobView['state'], Row['icon']>> = {
    queued: Clock,
    'handed-over': Forward,
    cancelled: Ban,
  };

  const { client, faxing } = useStudio();
  const task = new Task();
  let closeButton: HTMLElement | undefined = $state();

  const { box, boxes } = $derived(faxing);
  const items: readonly (JobView | FaxView)[] = $derived(box === 'outbox' ? boxes.jobs : boxes.faxes);
  const wantsCare = (item: JobView | FaxView): boolean => ('seen' in item ? !item.seen : item.undecided);
  const picked = $derived(items.find(({ id }) => id === faxing.picked[box]) ?? items.find(wantsCare) ?? items.at(0));
  const problems = $derived([
    ...(faxing.outOfTouch === undefined ? [] : [faxing.outOfTouch]),
    ...boxes.problems[box],
    ...boxes.answering.flatMap(({ route, problem }) =>
      box === 'inbox' && problem !== undefined ? `${route} is not answering calls. ${problem}` : [],
    ),
  ]);

  // What arrives meanwhile must not take the place of what the person is reading.
  $effect(() => {
    if (picked) faxing.picked[box] = picked.id;
    if (box === 'outbox') faxing.hasUnreadFailure = false;
  });

  function rowOf(item: JobView | FaxView): Row {
    const { id, party, verdict, tone, test, pages, created } = item;
    const isPassedTest = test && tone === 'success';
    return {
      id,
      title: 'seen' in item ? sentence(party).slice(0, party.length) : party,
      text: 'seen' in item ? `${item.seen ? '' : 'New · '}${verdict} · ${countOf(pages, 'page')}` : verdict,
      aside: timeText(created),
      icon: isPassedTest
        ? FlaskConical
        : (TONE_ICONS[tone] ?? ('state' in item ? STATE_ICONS[item.state] : undefined) ?? Phone),
      tone: isPassedTest ? 'info' : tone,
      strong: wantsCare(item),
    };
  }

  function pick(id: string): void {
    task.cancel();
    faxing.picked[box] = id;
  }

  function remove(id: string): void {
    const at = items.findIndex((item) => item.id === id);
    const next = (items.at(at + 1) ?? items.at(at - 1))?.id;
    task.run(async () => {
      await client.call('removeFax', { box, id });
      faxing.picked[box] = next;
      await tick();
      closeButton?.focus();
    });
  }

  function close(): void {
    task.cancel();
    faxing.close();
  }
</script>

<Modal title="Faxes" width={70} onsubmit={close} oncancel={close}>
  <!-- A dialog opens with the focus on its first tab, which must not choose that tab. -->
  <Tabs.Root bind:value={faxing.box} activationMode="manual" onValueChange={() => task.cancel()}>
    <Panes>
      {#snippet side()}
        <Segments label="Box" tabs={BOXES} />
        <Tabs.Content value={box} class="box" tabindex={-1}>
          <PickList label={BOXES[box]} rows={items.map(rowOf)} picked={picked?.id} onpick={pick}>
            {#if boxes.older[box] > 0}
              <Empty><button type="button" class="button" onclick={() => faxing.showOlder()}>Show older</button></Empty>
            {/if}
          </PickList>
        </Tabs.Content>
      {/snippet}
      {#each problems as problem, at (at)}<Message kind="warning">{problem}</Message>{/each}
      {#key picked?.id}
        {#if picked && 'seen' in picked}
          <FaxDetail fax={picked} {task} />
        {:else if picked}
          <JobDetail job={picked} {task} />
        {:else if box === 'outbox'}
          <Empty>Each fax that you send is listed here, with whether it arrived.</Empty>
        {:else if boxes.answering.length > 0}
          <Empty>No fax has come yet. Huefax answers calls for as long as it is running.</Empty>
        {:else}
          <Empty>
            <p>No fax has come yet. To receive faxes, set up a modem and let it answer calls.</p>
            <button type="button" class="button" onclick={() => task.run(() => faxing.showRoutes())}>Routes…</button>
          </Empty>
        {/if}
      {/key}
      {#if !picked}<Outcome {task} />{/if}
    </Panes>
  </Tabs.Root>

  {#snippet footer()}
    {#if picked?.settled}
      {#key picked.id}
        <RemoveButton
          question={box === 'inbox' ? 'Remove this fax for good?' : 'Remove its pages and its report for good?'}
          onremove={() => remove(picked.id)}
        />
      {/key}
    {/if}
    <button bind:this={closeButton} class="button apart">Close</button>
  {/snippet}
</Modal>

<style>
  :global(.box[role='tabpanel']) {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    outline: none;
  }

  .apart {
    margin-left: auto;
  }
</style>
