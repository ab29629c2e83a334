<script lang="ts">
  import { untrack } from 'svelte';
  import { countOf } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { pairSides } from './pairs.ts';
  import Side from './Side.svelte';
  import type { Stack } from './state.svelte.ts';

  const SHEETS_SHOWN = 3;

  const { stack }: { stack: Stack } = $props();
  const { scanning, notices } = useStudio();
  let reversed = $state(true);
  let turnBacks = $state(untrack(() => stack.profile.turnBacks));

  const [fronts, backs] = $derived([scanning.present(stack.fronts), scanning.present(stack.backs)]);
  const sheets = $derived(pairSides(fronts, backs, reversed));
  const leave = (): void => scanning.finish(stack);

  function onsubmit(): void {
    const order = sheets.flatMap(({ front, back }) => [front?.id ?? [], back?.id ?? []].flat());
    notices.watch(scanning.pair(stack, order, turnBacks));
  }
</script>

<Modal title="Do the backs belong to these fronts?" width={43} {onsubmit} oncancel={leave}>
  <div class="sheets" role="list" aria-label="The first sheets, as they will be">
    {#each sheets.slice(0, SHEETS_SHOWN) as { front, back }, at (at)}
      <div role="listitem">
        <Side page={front} />
        <Side page={back} turned={turnBacks} />
        <span>Sheet {at + 1}</span>
      </div>
    {/each}
  </div>
  <div class="choices">
    <label><input type="checkbox" bind:checked={turnBacks} /> The backs are upside down: turn them all</label>
    <label><input type="checkbox" bind:checked={reversed} /> The last sheet’s back went through first</label>
  </div>
  {#if fronts.length !== backs.length}
    <Message kind="warning">
      {countOf(fronts.length, 'front')} and {countOf(backs.length, 'back')} were scanned. If two sheets went through together,
      some will be paired wrongly: check the pages afterwards.
    </Message>
  {/if}
  {#snippet footer()}
    {#if backs.length < fronts.length}
      <button type="button" class="button more" onclick={() => scanning.goOn(stack)}>Scan more backs</button>
    {/if}
    <button type="button" class="button" onclick={leave}>Leave as scanned</button>
    <button class="button primary" data-first-focus>Put in order</button>
  {/snippet}
</Modal>

<style>
  .sheets {
    display: flex;
    justify-content: center;
    gap: 1.6rem;
    padding: 1rem 0.5rem 0.6rem;
    border-radius: var(--radius);
    background: var(--well);
  }

  [role='listitem'] {
    display: grid;
    grid-template-columns: auto auto;
    place-items: end center;
    gap: 0.4rem;
  }

  span {
    grid-column: span 2;
    font-size: var(--small);
  }

  .choices {
    display: grid;
    gap: 0.4rem;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .more {
    margin-right: auto;
  }
</style>
