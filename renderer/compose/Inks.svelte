<script lang="ts">
  interface Props {
    inks: Readonly<Record<string, string>>;
    value: string;
    onchange: (colour: string) => void;
  }

  const { inks, value, onchange }: Props = $props();
  const name = $props.id();
</script>

<div role="radiogroup" aria-label="Colour">
  {#each Object.entries(inks) as [label, colour] (label)}
    <input
      type="radio"
      {name}
      aria-label={label}
      title={label}
      checked={colour === value}
      style:background={colour}
      onchange={() => onchange(colour)}
    />
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    gap: 0.55rem;
    padding: 0 0.25rem;
  }

  input {
    width: 1.25rem;
    height: 1.25rem;
    border: 1px solid var(--control-line);
    border-radius: 50%;
    appearance: none;
    forced-color-adjust: none;
  }

  input:checked {
    outline: 1.5px solid var(--text);
    outline-offset: 1.5px;
  }

  input:focus-visible {
    outline: 2.5px solid var(--accent-text);
  }
</style>
