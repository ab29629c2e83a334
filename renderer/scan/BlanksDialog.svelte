<script lang="ts">
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { countOf } from '../text/format.ts';
  import Side from './Side.svelte';
  import type { Stack } from './state.svelte.ts';

  const { stack }: { stack: Stack } = $props();
  const { scanning, pages } = useStudio();
  const spared: Partial<Record<string, boolean>> = $state({});

  const blanks = $derived(scanning.blanksOf(stack));
  const ticked = $derived(blanks.filter(({ id }) => !spared[id]).map(({ id }) => id));
  const keep = (): void => scanning.close(stack);
</script>

<Modal
  title={blanks.length === 1 ? 'A page looks blank' : `${blanks.length} pages look blank`}
  width={38}
  onsubmit={() => scanning.close(stack, ticked)}
  oncancel={keep}
>
  <p>Untick any that you want to keep. Undo brings removed pages back.</p>
  <div class="pages">
    {#each blanks as page (page.id)}
      <label>
        <Side {page} />
        <span>
          <input type="checkbox" bind:checked={() => !spared[page.id], (on: boolean) => (spared[page.id] = !on)} />
          Page {pages.order.indexOf(page.id) + 1}
        </span>
      </label>
    {/each}
  </div>
  {#snippet footer()}
    <button type="button" class="button" onclick={keep}>Keep {blanks.length === 1 ? 'it' : 'them all'}</button>
    <button class="button primary" disabled={ticked.length === 0}>Remove {countOf(ticked.length, 'page')}</button>
  {/snippet}
</Modal>

<style>
  .pages {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 1rem 1.2rem;
    max-height: 23rem;
    padding: 1rem 0.5rem 0.7rem;
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--well);
  }

  label {
    display: grid;
    place-items: end center;
    gap: 0.45rem;
  }

  span {
    display: flex;
    align-items: center;
    gap: 0.35rem;
    font-size: var(--small);
  }
</style>
