<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { countOf, formatSeconds, sentence } from '../../../main/words.ts';
  import Message from '../../controls/Message.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { isWarning } from '../../text/notes.ts';
  import type { Draft } from '../draft.svelte.ts';
  import Sheet from '../parts/Sheet.svelte';
  import { Form, type FormRequest } from './form.svelte.ts';

  /** The cover is coded again only when the typing pauses. */
  const TYPING_MS = 500;

  const { draft, paused }: { draft: Draft; paused: boolean } = $props();
  const { client } = useStudio();
  let cover: FormRequest['cover'] = $state.raw();
  let turnedTo = $state(0);

  $effect(() => {
    const { number, name } = draft.given.at(0) ?? { number: '', name: '' };
    const typed = draft.cover && { ...draft.cover, to: { number, name }, time: draft.time };
    const timer = setTimeout(() => (cover = typed), typed && cover ? TYPING_MS : 0);
    return () => clearTimeout(timer);
  });

  const count = $derived(draft.pages.length + (cover ? 1 : 0));
  const at = $derived(Math.min(turnedTo, count - 1));
  const dials = $derived(draft.wishes.includes('only'));

  function formIn(inColour: boolean, isWanted: () => boolean): Form {
    const request = (): FormRequest => ({
      route: draft.route.name,
      pages: draft.pages.map(({ id }) => id),
      cover,
      inColour,
    });
    return new Form(
      client,
      () => (isWanted() ? request() : undefined),
      () => at,
      () => paused,
    );
  }

  // The twin comes first, since it is the quicker to code.
  const twin = formIn(false, () => draft.colour !== 'only');
  const colour = formIn(true, () => draft.colour !== 'bw');

  const notes = $derived.by(() => {
    const pagesOf: Record<string, number[] | undefined> = {};
    const warnings: string[] = [];
    for (let page = 0; page < count; page++) {
      const all = [twin, colour].flatMap(({ costs }) => costs.at(page)?.notes ?? []);
      for (const note of all.filter(({ kind }) => kind !== 'ink-lost' || draft.colour !== 'only')) {
        const pages = (pagesOf[note.text] ??= []);
        if (!pages.includes(page + 1)) pages.push(page + 1);
        if (isWarning(note)) warnings.push(note.text);
      }
    }
    return Object.entries(pagesOf).map(([text, pages = []]) => {
      const where =
        pages.length > 4 ? countOf(pages.length, 'page') : `Page${pages.length > 1 ? 's' : ''} ${pages.join(', ')}`;
      return { text: count > 1 ? `${where}: ${text}` : text, warns: warnings.includes(text) };
    });
  });

  function timeOf({ costs, seconds, isMeasured }: Form): string {
    if (!isMeasured && paused) return 'Not measured';
    if (!isMeasured) return seconds > 0 ? `${formatSeconds(seconds)} so far, measuring…` : 'Measuring…';
    const failed = costs.filter((cost) => !cost).length;
    return failed > 0 ? `${countOf(failed, 'page')} cannot be coded` : `About ${formatSeconds(seconds)} on the line`;
  }
</script>

{#snippet figure(form: Form, title: string, absence: string | false)}
  {@const { image, problem } = form.picture.shown ?? {}}
  <figure>
    <Sheet
      alt="Page {at + 1} {title.toLowerCase()}"
      {image}
      pending={form.picture.pending}
      absence={absence || (problem && sentence(problem))}
    />
    <figcaption>
      <strong>{title}</strong>
      <span class="muted">{absence ? 'Will not be sent' : timeOf(form)}</span>
    </figcaption>
  </figure>
{/snippet}

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a long list of notes must scroll by keyboard) -->
<section aria-label="Preview" tabindex="0">
  <header>
    <h3>As it will arrive</h3>
    {#if count > 1}
      <button
        type="button"
        class="button quiet square"
        aria-label="Previous page"
        onclick={() => (turnedTo = (at + count - 1) % count)}
      >
        <ChevronLeft aria-hidden="true" />
      </button>
      <span aria-live="polite">Page {at + 1} of {count}</span>
      <button
        type="button"
        class="button quiet square"
        aria-label="Next page"
        onclick={() => (turnedTo = (at + 1) % count)}
      >
        <ChevronRight aria-hidden="true" />
      </button>
    {/if}
  </header>
  <div class="pair">
    {@render figure(
      colour,
      'In colour',
      draft.colour === 'bw' && (draft.wishes.length > 1 ? 'You chose black and white.' : 'This route has no colour.'),
    )}
    {@render figure(twin, 'In black and white', draft.colour === 'only' && 'You chose colour only.')}
  </div>
  {#if colour.isMeasured && colour.costs.every((cost) => cost?.inColour === false)}
    <Message kind="info">There is no colour on {count > 1 ? 'these pages' : 'this page'}.</Message>
  {:else if dials && draft.colour !== 'bw'}
    <Message kind="info">
      {draft.colour === 'only'
        ? 'Most fax machines have no colour. To those, nothing is sent.'
        : 'Most fax machines have no colour, and get the black and white. The outbox tells you which went.'}
    </Message>
  {/if}
  {#each notes as { text, warns } (text)}<Message kind={warns ? 'warning' : 'info'}>{text}</Message>{/each}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.5rem;
    padding: 0.4rem 0.9rem 0.9rem;
    overflow-y: auto;
    border-radius: 0.6rem;
    outline-offset: -2px;
    background: var(--well);
  }

  header {
    display: flex;
    align-items: center;
    gap: 0.2rem;
    height: 2.3rem;
  }

  h3 {
    flex: 1;
    font-size: 1rem;
  }

  h3,
  strong {
    font-weight: 600;
  }

  .pair {
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
    gap: 0.9rem;
    margin-bottom: 0.2rem;
  }

  figcaption {
    display: grid;
    margin-top: 0.5rem;
    text-align: center;
  }

  figcaption span {
    font-size: var(--small);
  }
</style>
