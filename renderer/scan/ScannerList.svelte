<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import AddressField from './AddressField.svelte';
  import type { ScanSetup } from './setup.svelte.ts';
  import { placeOf } from './words.ts';

  const { setup }: { setup: ScanSetup } = $props();
  const { notices } = useStudio();
  const { searching, problems } = $derived(setup.list);
  const foundNone = $derived(
    !searching && setup.address === '' && setup.scanners.every(({ backEnd }) => backEnd === 'demo'),
  );

  /** The list is still empty when the dialog opens, so the focus comes to it with the first choice. */
  let takesFocus = true;
  function show(radio: HTMLElement): void {
    radio.scrollIntoView({ block: 'nearest' });
    if (takesFocus || document.activeElement?.matches('[name=scanner]')) radio.focus();
    takesFocus = false;
  }
</script>

<div class="column">
  <div class="heading">
    <span class="muted">Scanner</span>
    <button type="button" class="button quiet" onclick={() => notices.watch(setup.search())}>
      {#if searching}<Spinner />Looking…{:else}<RefreshCw aria-hidden="true" />Look again{/if}
    </button>
  </div>
  <div class="scanners" role="group" aria-label="Scanner" aria-busy={searching}>
    {#each setup.scanners as scanner (scanner.id)}
      {@const checked = scanner.id === setup.scanner?.id}
      <div class="row" class:checked>
        <label>
          <input
            type="radio"
            name="scanner"
            {checked}
            onchange={() => setup.choose(scanner)}
            {@attach checked && show}
          />
          <strong title={scanner.name}>{scanner.name}</strong>
          <span class="muted">{placeOf(scanner)}</span>
        </label>
        {#if scanner.problem !== undefined}<TriangleAlert role="img" aria-label={scanner.problem} />{/if}
        {#if scanner.added}
          <button
            type="button"
            class="button quiet square"
            aria-label="Forget {scanner.name}"
            title="Forget this scanner and its profiles"
            onclick={() => notices.watch(setup.forget(scanner.id))}
          >
            <X aria-hidden="true" />
          </button>
        {/if}
      </div>
    {/each}
  </div>
  <AddressField {setup} />
  {#if foundNone}
    <p class="muted">
      No scanner was found. Switch it on, and plug it in or join it to this network. If it is on another network, type
      its address.
    </p>
  {/if}
  {#if problems.length > 0}
    <details open={foundNone}>
      <summary>Where Huefax could not look</summary>
      {#each problems as problem, at (at)}<p class="muted selectable">{problem}</p>{/each}
    </details>
  {/if}
</div>

<style>
  .column {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 0.6rem;
  }

  .heading,
  .row {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }

  .heading {
    margin-bottom: -0.25rem;
  }

  .heading .button {
    height: 1.95rem;
    padding: 0 0.4rem;
    color: var(--accent-text);
  }

  .scanners {
    max-height: 16.4rem;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: 0.6rem;
  }

  .row {
    padding-right: 0.5rem;
  }

  .row + .row {
    border-top: 1px solid var(--line);
  }

  .row:hover {
    background: var(--hover);
  }

  .row.checked {
    background: var(--accent-wash);
  }

  .row > :global(svg) {
    color: var(--warning);
  }

  label {
    display: grid;
    flex: 1;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    column-gap: 0.8rem;
    padding: 0.45rem 0.9rem;
  }

  input {
    grid-row: span 2;
    width: 1.1rem;
    height: 1.1rem;
    scroll-margin: 1.3rem;
  }

  strong {
    font-weight: 600;
  }

  strong,
  label span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  label span,
  p,
  summary {
    font-size: var(--small);
  }

  summary {
    width: fit-content;
    color: var(--accent-text);
  }

  details p {
    margin-top: 0.3rem;
  }
</style>
