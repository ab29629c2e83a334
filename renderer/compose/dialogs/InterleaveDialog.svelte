<script lang="ts">
  import type { PageView } from '../../../main/ipc/contract.ts';
  import Message from '../../controls/Message.svelte';
  import Modal from '../../controls/Modal.svelte';
  import Still from '../../controls/Still.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { sheetsOf } from '../interleave.ts';

  const SHEETS_SHOWN = 3;
  const BOX = { width: 5.4, height: 7.2 };

  const { close }: { close: () => void } = $props();
  const studio = useStudio();
  const { pages, thumbnails } = studio;
  const scanned = pages.selected.length > 1 ? pages.all.filter(({ id }) => pages.selection.ids.has(id)) : pages.all;
  let reversed = $state(true);
  let upsideDown = $state(false);

  const sheets = $derived(sheetsOf(scanned, reversed));
  const shown = $derived(sheets.slice(0, SHEETS_SHOWN));

  function onsubmit(): void {
    const order = sheets.flatMap(({ front, back }) => (back ? [front.id, back.id] : front.id));
    const backs = sheets.flatMap(({ back }) => (upsideDown && back ? back.id : []));
    studio.edit(() => ({ kind: 'interleave', pages: order, upsideDown: backs }));
    close();
  }
</script>

{#snippet side(page: PageView, name: string, turned: boolean)}
  {@const scale = Math.min(BOX.width / page.seen.width, BOX.height / page.seen.height)}
  <figure {@attach () => thumbnails.want(page)}>
    <div class:turned style:width="{page.seen.width * scale}rem" style:height="{page.seen.height * scale}rem">
      <Still {page} />
    </div>
    <figcaption>{name}<br /><span class="muted">page {pages.all.indexOf(page) + 1}</span></figcaption>
  </figure>
{/snippet}

<Modal title="Interleave fronts and backs" width={43} {onsubmit} oncancel={close}>
  <p>
    For a two-sided stack scanned on one side at a time: all the fronts, then all the backs. This puts
    {scanned === pages.all ? `all ${scanned.length}` : `the ${scanned.length} selected`} pages in reading order.
  </p>
  <fieldset>
    <legend class="muted">How did the backs go through?</legend>
    <label>
      <input type="radio" name="backs" value={true} bind:group={reversed} />
      I turned the whole stack over, so the last sheet’s back came first
    </label>
    <label>
      <input type="radio" name="backs" value={false} bind:group={reversed} />
      In the same order as the fronts
    </label>
    <label><input type="checkbox" bind:checked={upsideDown} /> The backs are upside down: turn them all</label>
  </fieldset>
  <ol aria-label="The first sheets, as they will be">
    {#each shown as { front, back }, at (front.id)}
      <li>
        {@render side(front, `Front ${at + 1}`, false)}
        {#if back}{@render side(back, `Back ${at + 1}`, upsideDown)}{/if}
      </li>
    {/each}
  </ol>
  {#if scanned.length % 2 === 1}
    <Message kind="warning">
      The number of pages is odd, so the last sheet gets no back. If another side is missing, insert a blank page in its
      place first.
    </Message>
  {/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary">Interleave</button>
  {/snippet}
</Modal>

<style>
  fieldset {
    display: grid;
    gap: 0.4rem;
    padding: 0;
    border: 0;
  }

  legend {
    padding: 0 0 0.4rem;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  ol {
    display: flex;
    justify-content: center;
    gap: 1.5rem;
    padding: 0.9rem 0.5rem 0.6rem;
    border-radius: var(--radius);
    background: var(--well);
  }

  li {
    display: flex;
    align-items: end;
    gap: 0.35rem;
  }

  figure {
    display: grid;
    justify-items: center;
    min-width: 5.4rem;
    gap: 0.35rem;
    font-size: var(--small);
    text-align: center;
  }

  figure div {
    position: relative;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .turned {
    rotate: 180deg;
  }
</style>
