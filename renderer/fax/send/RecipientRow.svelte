<script lang="ts">
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import X from '@lucide/svelte/icons/x';
  import type { ContactView, NumberCheck, RouteView } from '../../../main/ipc/contract.ts';
  import { Slot } from '../../state/slot.svelte.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import type { Recipient } from '../draft.svelte.ts';
  import TextBox from '../parts/TextBox.svelte';
  import { digitsOf } from '../../../main/fax/address-book/search.ts';
  import NumberBox from './NumberBox.svelte';

  interface Props {
    recipient: Recipient;
    route: RouteView;
    /** Counted from 1, where there are several. */
    place: number | undefined;
    /** The person has pressed Send, so a half-typed number is now a fault. */
    insist: boolean;
    onremove: () => void;
    onkeep: () => void;
  }

  const VERBS = { modem: 'Dials', hylafax: 'The server dials', mail: 'Goes to', test: 'Only pretends to dial' };

  const { recipient: given, route, place, insist, onremove, onkeep }: Props = $props();
  const recipient = $derived(given);
  const { client, faxing } = useStudio();
  const id = $props.id();
  let typing = $state(false);

  const check = new Slot<NumberCheck>(() => {
    const request = { route: route.name, number: recipient.number };
    if (request.number.trim() === '') return undefined;
    const fetch = (signal: AbortSignal): Promise<NumberCheck> => client.call('checkFaxNumber', request, { signal });
    return { subject: route.name, key: request.number, quick: true, fetch };
  });
  const result = $derived(check.shown?.result);
  const isEmpty = $derived(recipient.number.trim() === '');
  const problem = $derived(isEmpty && insist ? 'Type a fax number.' : (result?.problem ?? check.shown?.problem));
  const isFault = $derived(problem !== undefined && (insist || !typing));
  const target = $derived(result && result.problem === undefined ? result.target : undefined);
  const isKnown = $derived(faxing.contacts.some(({ number }) => digitsOf(number) === digitsOf(recipient.number)));
  const suffix = $derived(place === undefined ? '' : ` ${place}`);

  function onpick({ name, number }: ContactView): void {
    Object.assign(recipient, { number, name, bookNumber: number });
  }

  function onnumber(number: string): void {
    // A name from the book must not stay on beside somebody else's number.
    if (recipient.bookNumber !== undefined) Object.assign(recipient, { name: '', bookNumber: undefined });
    recipient.number = number;
  }
</script>

<div>
  <div class="row">
    <NumberBox
      bind:value={() => recipient.number, onnumber}
      bind:typing
      label="Fax number{suffix}"
      describedBy={id}
      invalid={isFault}
      {onpick}
    />
    <TextBox bind:value={recipient.name} aria-label="Name{suffix}" placeholder="Name (optional)" maxlength={200} />
    {#if target !== undefined && recipient.name.trim() !== '' && !isKnown}
      {@const label = 'Save to the address book'}
      <button type="button" class="button quiet square" aria-label={label} title={label} onclick={onkeep}>
        <UserPlus aria-hidden="true" />
      </button>
    {/if}
    {#if place !== undefined}
      <button type="button" class="button quiet square" aria-label="Remove recipient {place}" onclick={onremove}>
        <X aria-hidden="true" />
      </button>
    {/if}
  </div>
  <p {id} class={isFault ? 'fault' : 'muted'} aria-live={typing && !insist ? 'off' : 'polite'}>
    {#if target !== undefined}
      {VERBS[route.settings.kind]} <bdi class="selectable">{target}</bdi>
    {:else}
      {isFault || /\d/.test(recipient.number) ? problem : 'Type a number, or a name from the address book.'}
    {/if}
  </p>
</div>

<style>
  .row {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr) minmax(0, 1fr);
    grid-auto-flow: column;
    gap: 0.4rem;
  }

  .button {
    width: 2.15rem;
    height: 2.15rem;
  }

  p {
    min-height: 1.3rem;
    margin-top: 0.2rem;
    font-size: var(--small);
    overflow-wrap: anywhere;
  }

  .fault {
    color: var(--danger);
  }
</style>
