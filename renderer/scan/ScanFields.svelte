<script lang="ts">
  import Trash from '@lucide/svelte/icons/trash';
  import type { ScanProfile } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import type { ScanSetup } from './setup.svelte.ts';
  import { MODE_LABELS, SOURCE_LABELS } from './words.ts';

  const { setup, profile }: { setup: ScanSetup; profile: ScanProfile } = $props();
  const { scanning, notices } = useStudio();
  const id = $props.id();

  const offer = $derived(setup.offers.find(({ source }) => source === profile.source) ?? setup.offers[0]);
  const named = $derived(scanning.profiles.filter(({ name }) => name !== undefined));
  const saved = $derived(named.find(({ name }) => name === profile.name));
  const fields = $derived([
    { key: 'source', label: 'Scan from', choices: setup.offers.map(({ source }) => [source, SOURCE_LABELS[source]]) },
    { key: 'mode', label: 'Mode', choices: offer.modes.map((mode) => [mode, MODE_LABELS[mode]]) },
    { key: 'dpi', label: 'Resolution', choices: offer.resolutions.map((dpi) => [dpi, `${dpi} dpi`]) },
    { key: 'size', label: 'Paper size', choices: offer.sizes.map((size) => [size.id, size.label]) },
  ] as const);

  function load({ selectedIndex }: HTMLSelectElement): void {
    if (selectedIndex > 0) setup.load(named[selectedIndex - 1]);
    else setup.rename('');
  }
</script>

<div class="fields">
  {#if named.length > 0}
    <label class="muted" for="{id}-profile">Profile</label>
    <div class="profile">
      <select id="{id}-profile" value={saved?.name ?? ''} onchange={(event) => load(event.currentTarget)}>
        <option value="">None</option>
        {#each named as { name } (name)}<option value={name}>{name}</option>{/each}
      </select>
      <button
        type="button"
        class="button quiet square"
        aria-label="Delete this profile"
        title="Delete this profile"
        disabled={!saved}
        onclick={() => notices.watch(setup.removeProfile(saved?.name ?? ''))}
      >
        <Trash aria-hidden="true" />
      </button>
    </div>
  {/if}
  {#each fields as { key, label, choices } (key)}
    <label class="muted" for="{id}-{key}">{label}</label>
    <select
      id="{id}-{key}"
      value={String(profile[key])}
      onchange={(event) => setup.change({ [key]: choices[event.currentTarget.selectedIndex][0] })}
    >
      {#each choices as [value, text] (value)}<option value={String(value)}>{text}</option>{/each}
    </select>
  {/each}
  {#snippet tick(key: 'clean' | 'turnBacks', text: string)}
    <label class="tick">
      <input
        type="checkbox"
        checked={profile[key]}
        onchange={(event) => setup.change({ [key]: event.currentTarget.checked })}
      />
      {text}
    </label>
  {/snippet}
  {@render tick('clean', 'Crop, straighten and whiten')}
  {#if profile.source === 'duplex'}{@render tick('turnBacks', 'Turn upside-down backs')}{/if}
  <label class="muted" for="{id}-name">Save as</label>
  <input
    id="{id}-name"
    type="text"
    bind:value={() => setup.name, (name: string) => setup.rename(name)}
    placeholder="A profile’s name (optional)"
    maxlength="100"
  />
  {#if profile.mode === 'bw'}
    <p class="muted">Colour gives a better black-and-white fax: Huefax can then keep pale inks.</p>
  {:else if profile.source === 'manual'}
    <p class="muted">Load the stack for its fronts. Huefax tells you when to turn it over.</p>
  {/if}
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: 0.6rem 0.8rem;
  }

  .profile,
  .tick {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  .profile .button {
    height: 2.15rem;
  }

  .tick,
  p {
    grid-column: 2;
  }

  p {
    font-size: var(--small);
  }
</style>
