<script lang="ts">
  import type { ContactView } from '../../../main/ipc/contract.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import TextBox from '../parts/TextBox.svelte';
  import { searchContacts } from '../../../main/fax/address-book/search.ts';

  interface Props {
    value: string;
    /** From the first key until the focus leaves. */
    typing: boolean;
    label: string;
    describedBy: string;
    invalid: boolean;
    onpick: (contact: ContactView) => void;
  }

  const MOST_OFFERED = 6;

  let { value = $bindable(), typing = $bindable(), label, describedBy, invalid, onpick }: Props = $props();
  const { faxing } = useStudio();
  const id = $props.id();
  let offering = $state(false);
  let active = $state(-1);
  const offered = $derived(offering ? searchContacts(faxing.contacts, value).slice(0, MOST_OFFERED) : []);

  function oninput({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    [typing, offering] = [true, currentTarget.value.trim() !== ''];
    // Enter completes a name. It never swaps typed digits for a longer number.
    active = /\d/.test(currentTarget.value) ? -1 : 0;
  }

  function pick(contact: ContactView): void {
    offering = false;
    onpick(contact);
  }

  function onkeydown(event: KeyboardEvent): void {
    const count = offered.length;
    if (event.isComposing) return;
    if (event.key === 'ArrowDown' && count === 0) [offering, active] = [true, 0];
    else if (event.key === 'ArrowDown') active = (active + 1) % count;
    else if (event.key === 'ArrowUp' && count > 0) active = (Math.max(active, 0) + count - 1) % count;
    else if (event.key === 'Enter' && active >= 0 && active < count) pick(offered[active]);
    else if (event.key === 'Escape' && count > 0) offering = false;
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
</script>

<TextBox
  bind:value
  role="combobox"
  aria-label={label}
  aria-describedby={describedBy}
  aria-invalid={invalid}
  aria-autocomplete="list"
  aria-expanded={offered.length > 0}
  aria-controls={id}
  aria-activedescendant={active >= 0 && active < offered.length ? `${id}-${active}` : undefined}
  placeholder="Fax number"
  dir="ltr"
  maxlength={500}
  data-first-focus
  {oninput}
  {onkeydown}
  onblur={() => (typing = offering = false)}
/>
<div {id} role="listbox" aria-label="From the address book" hidden={offered.length === 0}>
  {#each offered as contact, at (contact.id)}
    <div
      id="{id}-{at}"
      role="option"
      tabindex="-1"
      aria-selected={at === active}
      onmousedown={(event) => {
        event.preventDefault();
        pick(contact);
      }}
    >
      <bdi>{[contact.name, contact.company].filter(Boolean).join(', ')}</bdi>
      <span class="muted">{contact.number}</span>
    </div>
  {/each}
</div>

<style>
  [role='listbox'] {
    position: absolute;
    inset: calc(100% + 0.25rem) 0 auto;
    z-index: 1;
    padding: 0.25rem;
    border-radius: 0.6rem;
    background: var(--raised);
    box-shadow: var(--float-shadow);
  }

  [role='option'] {
    display: flex;
    justify-content: space-between;
    gap: 1rem;
    padding: 0.35rem 0.5rem;
    border-radius: var(--radius);
    white-space: nowrap;
  }

  bdi {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  [role='option']:hover {
    background: var(--hover);
  }

  [role='option'][aria-selected='true'] {
    outline: 1px solid transparent;
    background: var(--accent-wash);
  }
</style>
