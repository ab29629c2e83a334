<script lang="ts">
  import type { Lettering } from '../../../main/ipc/contract.ts';
  import Message from '../../controls/Message.svelte';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { datesOf, INKS } from '../inks.ts';
  import Inks from '../Inks.svelte';
  import { POINTS_AN_INCH } from '../marks.svelte.ts';
  import type { Sprite } from '../sprites.ts';
  import Field from './Field.svelte';
  import Specimen from './Specimen.svelte';

  const WORDS = ['APPROVED', 'RECEIVED', 'PAID', 'COPY', 'DRAFT', 'URGENT', 'CONFIDENTIAL'];
  const POINTS = { stamp: 18, text: 12 };

  const { close }: { close: () => void } = $props();
  const { compose, notices } = useStudio();
  const dates = datesOf(new Date());
  let words = $state(WORDS[0]);
  let date = $state('');
  let framed = $state(true);
  let colour = $state(INKS.Red);
  let shown: { art: Lettering; sprite: Sprite } | undefined = $state.raw();

  const text = $derived([words.trim(), date].filter(Boolean).join('\n'));
  const art = $derived<Lettering>(
    framed ? { kind: 'stamp', text, colour } : { kind: 'text', text, font: 'sans', colour },
  );

  $effect(() => {
    const wanted = art;
    if (text === '') shown = undefined;
    else notices.watch(compose.marks.sprites.of(wanted).then((sprite) => wanted === art && (shown = { art, sprite })));
  });

  function dateAlone(): void {
    [words, date, framed, colour] = ['', date || dates[0], false, INKS.Black];
  }

  async function place(): Promise<void> {
    const chosen = art;
    const { width, height } = await compose.marks.sprites.of(chosen);
    const em = POINTS[chosen.kind] / POINTS_AN_INCH;
    compose.hold({ art: chosen, width: width * em, height: height * em });
  }
</script>

<Modal title="Stamp" width={36} onsubmit={() => text !== '' && notices.watch(place())} oncancel={close}>
  <div class="words" role="group" aria-label="Usual stamps">
    {#each WORDS as word (word)}
      <button
        type="button"
        class="button"
        aria-pressed={words === word}
        onclick={() => ([words, framed] = [word, true])}
      >
        {word[0] + word.slice(1).toLowerCase()}
      </button>
    {/each}
    <button type="button" class="button" aria-pressed={words === '' && date !== ''} onclick={dateAlone}>
      Today’s date
    </button>
  </div>
  <Field label="Words" bind:value={words} maxlength={120} first />
  <label class="row">
    <span class="muted">Date</span>
    <select bind:value={date}>
      <option value="">None</option>
      {#each dates as written (written)}<option>{written}</option>{/each}
    </select>
  </label>
  <div class="look">
    <Inks inks={INKS} value={colour} onchange={(ink: string) => (colour = ink)} />
    <label><input type="checkbox" bind:checked={framed} /> In a frame</label>
  </div>
  <div class="paper">
    {#if shown}<Specimen drawing={shown.art} aspect={shown.sprite.width / shown.sprite.height} />{/if}
  </div>
  {#if shown?.sprite.warning}<Message kind="warning">{shown.sprite.warning}</Message>{/if}
  {#snippet footer()}
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary" disabled={text === ''}>Place</button>
  {/snippet}
</Modal>

<style>
  .words {
    display: grid;
    grid-template-columns: repeat(4, 1fr);
    gap: 0.4rem;
  }

  .words .button {
    padding: 0;
  }

  .row {
    display: grid;
    grid-template-columns: 4.6rem minmax(0, 1fr);
    align-items: center;
  }

  .look,
  .look label {
    display: flex;
    align-items: center;
    gap: 0.45rem;
  }

  .look {
    gap: 1.5rem;
    margin-left: 4.6rem;
  }

  .paper {
    position: relative;
    height: 6rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--paper);
  }
</style>
