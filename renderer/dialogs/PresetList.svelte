<script lang="ts">
  import type { ExportSettings } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  const { settings, notices } = useStudio();
  const { presets, containers } = settings.catalogue;
  /** Kept, so that trying a preset does not lose them. */
  let own: ExportSettings | undefined = $state.raw();

  $effect.pre(() => {
    if (!settings.preset) own = settings.choices.settings;
  });

  const rows = $derived([
    ...presets,
    ...(own
      ? [{ id: '', label: 'Your own settings', description: 'As chosen under More options.', settings: own }]
      : []),
  ]);
</script>

<div class="presets" role="radiogroup" aria-label="Preset">
  {#each rows as row (row.id)}
    <label>
      <input
        type="radio"
        name="preset"
        checked={row.id === (settings.preset?.id ?? '')}
        onchange={() => notices.watch(settings.replace(row.settings))}
      />
      <strong>{row.label}</strong>
      <span class="extension muted">{containers.find(({ id }) => id === row.settings.container)?.extension}</span>
      <span class="description muted">{row.description}</span>
    </label>
  {/each}
</div>

<style>
  .presets {
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 0.6rem;
  }

  label {
    display: grid;
    grid-template-columns: auto 1fr auto;
    align-items: center;
    column-gap: 0.8rem;
    padding: 0.45rem 0.9rem;
  }

  label + label {
    border-top: 1px solid var(--line);
  }

  label:hover {
    background: var(--hover);
  }

  label:has(:checked) {
    background: var(--accent-wash);
  }

  input {
    grid-row: span 2;
    width: 1.1rem;
    height: 1.1rem;
    outline: none;
  }

  label:has(:focus-visible) {
    border-radius: 0.5rem;
    outline: 2px solid var(--accent-text);
    outline-offset: -2px;
  }

  strong {
    font-weight: 600;
  }

  .extension,
  .description {
    font-size: var(--small);
  }

  .description {
    grid-column: 2 / span 2;
  }
</style>
