<script lang="ts">
  import type { MonoWay, PaletteSwatch } from '../../main/ipc/contract.ts';
  import Message from '../controls/Message.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import ColourEditor from './ColourEditor.svelte';
  import Fields from './Fields.svelte';
  import type { GivenColour } from './palette.svelte.ts';

  const WAYS: Readonly<Record<MonoWay, string>> = { black: 'Black', pattern: 'Pattern', dropped: 'Dropped' };
  const FATES = {
    merged: 'It was merged into another colour.',
    removed: 'It was removed, and the nearest colour took its place.',
    dropped: 'It was dropped to paper.',
  };

  const { swatch }: { swatch: PaletteSwatch } = $props();
  const studio = useStudio();
  const { palette } = studio.colour;
  const inks = $derived([...swatch.keys]);
  const others = $derived(palette.present.filter((other) => other !== swatch && other.kind !== 'paper').slice(0, 256));
  const isPaper = $derived(swatch.kind === 'paper');
  let into = $state('');
  const target = $derived(others.find(({ id }) => id === into) ?? others.at(0));

  /** The button that was pressed is about to go, so the list takes the focus. */
  function act(kind: 'drop-inks' | 'remove-inks' | 'restore-inks'): void {
    palette.edit({ kind, inks });
    palette.takeFocus();
  }

  function merge(): void {
    if (target) palette.edit({ kind: 'merge-inks', inks, into: target.keys[0].colour });
    palette.takeFocus();
  }

  function split(): void {
    void palette.cut({ kind: 'split-ink', ink: inks[0] });
    palette.takeFocus();
  }

  function print(value: string): void {
    studio.view = 'bw';
    palette.edit({ kind: 'print-inks', inks, way: value === '' ? undefined : (value as MonoWay) });
  }
</script>

{#if swatch.gone}
  <p class="muted">{FATES[swatch.gone]}</p>
  <div class="buttons"><button type="button" class="button" onclick={() => act('restore-inks')}>Restore</button></div>
{:else}
  <ColourEditor
    colour={swatch}
    onchange={(colour: GivenColour) => palette.recolour(swatch, colour)}
    onpick={() => palette.pick('Pick the new colour', (hex) => palette.recolour(swatch, hex))}
  />
  {#if swatch.onFax}
    <Message kind="warning">Outside the fax gamut: a colour fax gets {swatch.onFax}.</Message>
  {/if}
  <div class="buttons">
    <button
      type="button"
      class="button"
      aria-pressed={swatch.locked}
      title="Keep this colour when colours are made fewer or a palette is loaded"
      onclick={() => palette.edit({ kind: 'lock-inks', inks, locked: !swatch.locked })}
    >
      Lock
    </button>
    {#if palette.shown?.origin === 'found' && !swatch.added}
      <button type="button" class="button" title="Tell apart two inks that were taken for one" onclick={split}>
        Split
      </button>
    {/if}
    {#if swatch.edited}<button type="button" class="button" onclick={() => act('restore-inks')}>Restore</button>{/if}
    {#if !isPaper}
      <button
        type="button"
        class="button"
        title="The nearest colour takes its place"
        onclick={() => act('remove-inks')}
      >
        Remove
      </button>
      <button type="button" class="button" onclick={() => act('drop-inks')}>Drop to paper</button>
    {/if}
  </div>
  {#if !isPaper}
    <Fields>
      {#if target}
        <button type="button" class="button" onclick={merge}>Merge into</button>
        <select
          aria-label="The colour to merge into"
          value={target.id}
          onchange={(event) => (into = event.currentTarget.value)}
        >
          {#each others as { id, name } (id)}<option value={id}>{name}</option>{/each}
        </select>
      {/if}
      <label>
        <span class="muted">Black & white</span>
        <select value={swatch.mono ?? ''} onchange={(event) => print(event.currentTarget.value)}>
          <option value="">Automatic</option>
          {#each Object.entries(WAYS) as [value, label] (value)}<option {value}>{label}</option>{/each}
        </select>
      </label>
    </Fields>
  {/if}
{/if}

<style>
  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: 0.4rem;
  }

  .buttons .button {
    flex: 1 1 auto;
    padding: 0 0.5rem;
  }
</style>
