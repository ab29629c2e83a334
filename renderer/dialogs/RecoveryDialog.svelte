<script lang="ts">
  import type { LeftWorkView } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  const { documents, notices } = useStudio();
  let chosenId: string | undefined = $state();
  const chosen = $derived(documents.leftWork.find(({ id }) => id === chosenId) ?? documents.leftWork[0]);
  const several = $derived(documents.leftWork.length > 1);

  function facts({ pageCount, time }: LeftWorkView): string {
    const when = new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    return `${pageCount === undefined ? 'Damaged' : countOf(pageCount, 'page')} · ${when}`;
  }

  function putOff(): void {
    documents.leftWork = [];
  }
</script>

<Modal
  title="Recover your work?"
  width={32}
  onsubmit={() => notices.watch(documents.recover(chosen))}
  oncancel={putOff}
>
  <p>Huefax ended before {several ? 'these were' : 'this was'} saved.</p>
  <div class="list" role={several ? 'radiogroup' : 'group'} aria-label="Unsaved work">
    {#each documents.leftWork as work (work.id)}
      <svelte:element this={several ? 'label' : 'div'} class="work">
        {#if several}
          <input type="radio" name="work" checked={work === chosen} onchange={() => (chosenId = work.id)} />
        {/if}
        <span><strong class="selectable">{work.title}</strong><span class="muted">{facts(work)}</span></span>
      </svelte:element>
    {/each}
  </div>
  <p class="muted">Whatever you leave for later is offered at the next start.</p>
  {#snippet footer()}
    <button type="button" class="button apart" onclick={() => notices.watch(documents.discard(chosen))}>Discard</button>
    <button type="button" class="button" onclick={putOff}>Later</button>
    <button class="button primary" data-first-focus>Recover</button>
  {/snippet}
</Modal>

<style>
  .list {
    display: grid;
    gap: 0.4rem;
  }

  .work {
    display: flex;
    align-items: center;
    gap: 0.7rem;
    padding: 0.6rem 0.8rem;
    background: var(--hover);
    border-radius: var(--radius);
  }

  .work > span {
    display: grid;
  }

  strong {
    font-weight: 600;
  }

  .apart {
    margin-right: auto;
  }
</style>
