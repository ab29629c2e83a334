<script lang="ts">
  import type { Field } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  interface Props {
    field: Field;
    /** How many the page has now, or 0. */
    found: number;
  }

  /** Between the catalogue's counts, where one ink more or less shows. */
  const EVERY_COUNT_UP_TO = 16;

  const { field, found }: Props = $props();
  const { settings, notices } = useStudio();

  const counts = $derived.by(() => {
    const offered = field.choices.flatMap(({ value }) => (typeof value === 'number' ? [value] : []));
    const [least, most] = [Math.min(...offered), Math.min(Math.max(...offered), EVERY_COUNT_UP_TO)];
    const few = Array.from({ length: most - least + 1 }, (_, at) => least + at);
    return [...few, ...offered.filter((count) => count > most)];
  });
  const automatic = $derived(typeof field.value !== 'number');
  const count = $derived(typeof field.value === 'number' ? field.value : found);
  const setStep = $derived(Math.min(counts.filter((fewer) => fewer < count).length, counts.length - 1));
  // Follows the setting, and the thumb while that is being dragged.
  let step = $derived(setStep);
  const shown = $derived(step === setStep ? count : counts[step]);

  const set = (value: number | undefined): void => notices.watch(settings.set(field.key, value));
</script>

<div class="row">
  <span class="muted name" aria-hidden="true">Colours</span>
  <input
    type="range"
    aria-label="Number of colours"
    aria-valuetext="{shown} colours"
    min="0"
    max={counts.length - 1}
    bind:value={step}
    onchange={() => set(counts[step])}
  />
  <span aria-hidden="true">{shown || '–'}</span>
</div>
<label class="row">
  <input
    type="checkbox"
    checked={automatic}
    onchange={() => set(automatic ? (found > 0 ? counts[step] : EVERY_COUNT_UP_TO) : undefined)}
  />
  As many as each page needs
</label>

<style>
  .row {
    display: flex;
    align-items: center;
    gap: 0.5rem;
  }

  [type='range'] {
    flex: 1;
    min-width: 0;
  }

  span {
    min-width: 2rem;
    text-align: right;
  }

  .name {
    text-align: left;
  }
</style>
