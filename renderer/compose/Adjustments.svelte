<script lang="ts">
  import type { ComposeEdit, PageView } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  /** The export's other choices of paper are rules, not sizes. */
  const RULES: readonly unknown[] = ['nearest', 'narrow', 'keep', undefined];
  const MARGINS = [0, 5, 10, 15, 20, 25];
  const USUAL_THRESHOLD = 65;

  const { page }: { page: PageView } = $props();
  const studio = useStudio();
  const id = $props.id();
  const { paper = '', margin = 0, threshold, brightness = 0 } = $derived(page.compose ?? {});
  const papers = $derived(studio.settings.choices.fields.find(({ key }) => key === 'paper')?.choices ?? []);
  const hasTones = $derived(page.facts.colour !== 'bw');
  // These follow the page, and the thumb while that is being dragged.
  let light = $derived(brightness);
  let level = $derived(threshold ?? USUAL_THRESHOLD);

  function set(settings: (ComposeEdit & { kind: 'adjust' })['settings']): void {
    studio.edit((pages) => ({ kind: 'adjust', pages, settings }));
    // Each goes to a view where it shows.
    if (settings.threshold !== undefined) studio.view = 'bw';
    else if (settings.brightness === undefined && studio.view === 'original') studio.view = 'fax';
  }
</script>

<div class="fields">
  <label class="muted" for="{id}-paper">Paper</label>
  <select id="{id}-paper" value={paper} onchange={({ currentTarget }) => set({ paper: currentTarget.value || null })}>
    <option value="">As for the export</option>
    {#each papers.filter(({ value }) => !RULES.includes(value)) as { value, label } (label)}
      <option {value}>{label}</option>
    {/each}
  </select>

  <label class="muted" for="{id}-margin">Margins</label>
  <select id="{id}-margin" value={margin} onchange={({ currentTarget }) => set({ margin: +currentTarget.value })}>
    {#each MARGINS.includes(margin) ? MARGINS : [...MARGINS, margin] as value (value)}
      <option {value}>{value === 0 ? 'None' : `${value} mm`}</option>
    {/each}
  </select>

  {#if hasTones}
    <label class="muted" for="{id}-light">Brightness</label>
    <div>
      <input
        id="{id}-light"
        type="range"
        min="-100"
        max="100"
        step="5"
        bind:value={light}
        onchange={() => set({ brightness: light })}
      />
      <span>{light > 0 ? '+' : ''}{light}</span>
    </div>

    <label class="muted" for="{id}-level">Threshold</label>
    <div>
      <input
        id="{id}-level"
        type="range"
        min="1"
        max="99"
        bind:value={level}
        onchange={() => set({ threshold: level })}
      />
      <span>{threshold === undefined && level === USUAL_THRESHOLD ? 'Auto' : `${level} %`}</span>
    </div>
    <label class="automatic">
      <input
        type="checkbox"
        checked={threshold === undefined}
        onchange={({ currentTarget }) => set({ threshold: currentTarget.checked ? null : level })}
      />
      Automatic black and white
    </label>
  {/if}
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: 5.6rem minmax(0, 1fr);
    align-items: center;
    gap: 0.5rem 0.6rem;
  }

  .fields div,
  .automatic {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }

  .automatic {
    grid-column: 1 / -1;
  }

  input[type='range'] {
    flex: 1;
    min-width: 0;
  }

  span {
    width: 2.7rem;
    text-align: right;
    white-space: nowrap;
  }
</style>
