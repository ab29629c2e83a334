<script lang="ts">
  import Pipette from '@lucide/svelte/icons/pipette';
  import type { NamedColour } from '../../main/ipc/contract.ts';
  import { clamp } from '../state/viewport.svelte.ts';
  import Chip from './Chip.svelte';
  import type { GivenColour } from './palette.svelte.ts';

  interface Props {
    colour: NamedColour;
    onchange: (colour: GivenColour) => void;
    onpick?: () => void;
  }

  /** Pens' colours, all inside the fax gamut. */
  const INKS = { Black: '#000000', Blue: '#1d46b4', Red: '#c8202b', Green: '#0b7a3b', Purple: '#6f2c91' };
  const AXES = [
    { name: 'L*', least: 0, most: 100 },
    { name: 'a*', least: -128, most: 127 },
    { name: 'b*', least: -128, most: 127 },
  ];

  const { colour, onchange, onpick }: Props = $props();
  const id = $props.id();
  let refused: NamedColour | undefined = $state.raw();

  function setHex({ value }: HTMLInputElement): void {
    const digits = /^\s*#?([0-9a-f]{3}|[0-9a-f]{6})\s*$/i.exec(value)?.[1];
    refused = digits === undefined ? colour : undefined;
    if (digits !== undefined) onchange(`#${digits.length === 3 ? digits.replace(/./g, '$&$&') : digits}`);
  }

  function setAxis(axis: number, input: HTMLInputElement): void {
    const wanted = colour.lab.map((value, at) => (at === axis && input.value !== '' ? input.valueAsNumber : value));
    const [l, a, b] = wanted.map((value, at) => clamp(value, AXES[at].least, AXES[at].most));
    input.value = String(Math.round([l, a, b][axis]));
    onchange([l, a, b]);
  }
</script>

<div class="editor">
  <div class="line">
    <input
      type="color"
      aria-label="Colour picker"
      value={colour.hex}
      onchange={(event) => setHex(event.currentTarget)}
    />
    <input
      class="field"
      aria-label="Hex"
      aria-invalid={refused === colour}
      aria-describedby={refused === colour ? id : undefined}
      spellcheck="false"
      value={colour.hex}
      onchange={(event) => setHex(event.currentTarget)}
    />
    {#if onpick}
      <button
        type="button"
        class="button square"
        aria-label="Take a colour from the page"
        title="Take a colour from the page"
        onclick={onpick}
      >
        <Pipette aria-hidden="true" />
      </button>
    {/if}
  </div>
  {#if refused === colour}<p {id} role="alert">Type six hex digits, such as #1d46b4.</p>{/if}
  <div class="line">
    {#each AXES as { name, least, most }, axis (name)}
      <label>
        <span class="muted">{name}</span>
        <input
          class="field"
          type="number"
          min={least}
          max={most}
          value={Math.round(colour.lab[axis])}
          onchange={(event) => setAxis(axis, event.currentTarget)}
        />
      </label>
    {/each}
  </div>
  <div class="line">
    {#each Object.entries(INKS) as [name, hex] (name)}
      <button
        type="button"
        class="ink"
        aria-label="Make it {name.toLowerCase()}"
        title={name}
        onclick={() => onchange(hex)}
      >
        <Chip {hex} />
      </button>
    {/each}
  </div>
</div>

<style>
  .editor {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.45rem;
  }

  .line,
  label {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }

  label {
    flex: 1;
    gap: 0.25rem;
    min-width: 0;
  }

  input {
    min-width: 0;
    height: 2.3rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
  }

  .field {
    flex: 1;
    width: 100%;
    padding: 0 0.4rem;
  }

  .field::-webkit-inner-spin-button {
    display: none;
  }

  [type='color'] {
    flex: none;
    width: 2.8rem;
    padding: 0.1rem 0.2rem;
  }

  .ink {
    padding: 0;
    border: 0;
    border-radius: 0.3rem;
    background: none;
    --chip: 1.9rem;
  }

  p {
    color: var(--danger);
  }
</style>
