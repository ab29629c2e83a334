<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Lettering, Point, ResultOf, Signature } from '../../../main/ipc/contract.ts';
  import Message from '../../controls/Message.svelte';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { INKS } from '../inks.ts';
  import Inks from '../Inks.svelte';
  import { drawingOf } from '../quads.ts';
  import Field from './Field.svelte';
  import SignaturePad from './SignaturePad.svelte';
  import Specimen from './Specimen.svelte';

  const PEN_PIXELS = 3.2;

  const { close }: { close: () => void } = $props();
  const { client, compose, notices } = useStudio();
  let kept: ResultOf<'signatures'> | undefined = $state.raw();
  let strokes: Point[][] = $state.raw([]);
  let name = $state('');
  let colour = $state(INKS.Blue);
  let keeps = $state(true);
  let typed: (Signature & { warning: string | undefined }) | undefined = $state.raw();

  const lettering = $derived<Lettering>({ kind: 'text', text: name.trim(), font: 'hand', colour });
  const isTyped = $derived(lettering.text !== '');

  const show = (asked: Promise<ResultOf<'signatures'>>): void => notices.watch(asked.then((list) => (kept = list)));
  show(client.call('signatures', {}));

  async function written(drawing: Lettering): Promise<Signature & { warning: string | undefined }> {
    const { width, height, warning } = await compose.marks.sprites.of(drawing);
    return { drawing, aspect: width / height, warning };
  }

  $effect(() => {
    if (isTyped) notices.watch(written(lettering).then((made) => made.drawing === lettering && (typed = made)));
  });

  function drawn(): Signature {
    const { drawing, box } = drawingOf(strokes, PEN_PIXELS, colour);
    return { drawing, aspect: box.width / box.height };
  }

  async function place(): Promise<void> {
    if (!isTyped && strokes.length === 0) return;
    const { drawing, aspect } = isTyped ? await written(lettering) : drawn();
    if (keeps) compose.keepAndHold({ drawing, aspect });
    else compose.holdSignature({ drawing, aspect });
  }
</script>

{#if kept}
  <Modal title="Sign" width={40} onsubmit={() => notices.watch(place())} oncancel={close}>
    {#if kept.warning !== undefined}<Message kind="warning">{kept.warning}</Message>{/if}
    {#if kept.signatures.length > 0}
      <ul aria-label="Kept signatures">
        {#each kept.signatures as signature, at (signature.id)}
          <li>
            <button
              type="button"
              class="paper"
              aria-label="Use signature {at + 1}"
              data-first-focus
              onclick={() => compose.holdSignature(signature)}
            >
              <Specimen drawing={signature.drawing} aspect={signature.aspect} />
            </button>
            <button
              type="button"
              class="button square"
              aria-label="Forget signature {at + 1}"
              title="Forget this signature"
              onclick={() => show(client.call('forgetSignature', { id: signature.id }))}
            >
              <X aria-hidden="true" />
            </button>
          </li>
        {/each}
      </ul>
    {/if}
    <div class="row">
      <p class="muted">{kept.signatures.length > 0 ? 'Or draw a new one' : 'Draw your signature'}</p>
      <button
        type="button"
        class="button"
        disabled={!isTyped && strokes.length === 0}
        onclick={() => ([strokes, name] = [[], ''])}
      >
        Clear
      </button>
    </div>
    <div class="paper pad">
      {#if !isTyped}
        <SignaturePad bind:strokes pen={PEN_PIXELS} {colour} />
      {:else if typed}
        <Specimen drawing={typed.drawing} aspect={typed.aspect} />
      {/if}
    </div>
    <Field label="Or type" bind:value={name} maxlength={100} first={kept.signatures.length === 0} />
    {#if isTyped && typed?.warning}<Message kind="warning">{typed.warning}</Message>{/if}
    <div class="row">
      <label class="row apart">
        <input type="checkbox" bind:checked={keeps} /> Keep it on this computer for next time
      </label>
      <Inks inks={INKS} value={colour} onchange={(ink: string) => (colour = ink)} />
    </div>
    {#snippet footer()}
      <button type="button" class="button apart" onclick={() => compose.take('lift')}>Lift one from this page</button>
      <button type="button" class="button" onclick={close}>Cancel</button>
      <button class="button primary" disabled={!isTyped && strokes.length === 0}>Place</button>
    {/snippet}
  </Modal>
{/if}

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(3, 1fr);
    gap: 0.8rem;
    padding: 0.3rem 0 0;
    list-style: none;
  }

  li {
    position: relative;
  }

  .paper {
    position: relative;
    display: block;
    width: 100%;
    height: 5rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--paper);
  }

  button.paper:hover {
    border-color: var(--accent);
  }

  .pad {
    height: 11rem;
  }

  .pad::before {
    content: '';
    position: absolute;
    inset: auto 8% 26%;
    border-top: 1px dashed var(--backdrop);
  }

  li .square {
    position: absolute;
    top: -0.45rem;
    right: -0.45rem;
    width: 1.85rem;
    height: 1.85rem;
    border-radius: 50%;
  }

  .row {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .row p,
  .apart {
    margin-right: auto;
  }
</style>
