<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import type { PageReport } from '../../main/ipc/contract.ts';
  import { formatSeconds, withFullStop } from '../../main/words.ts';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { formatBytes } from '../text/format.ts';
  import Row from './Row.svelte';

  const { report }: { report: PageReport | undefined } = $props();
  const { colour, settings, notices } = useStudio();
  const shown = $derived(colour.trials?.shown);
  const coding = $derived(settings.choices.fields.find(({ key }) => key === 'coding'));
  const mayBeAutomatic = $derived(coding?.value !== 'auto' && coding?.choices.some(({ value }) => value === 'auto'));
</script>

<button
  type="button"
  class="button"
  aria-pressed={colour.comparing}
  onclick={() => (colour.comparing = !colour.comparing)}
>
  Compare codings
</button>
{#if colour.comparing}
  {#if shown?.result}
    <div class="cells muted head" aria-hidden="true">
      <span>Coding</span><span>Size</span><span>Time</span><span>ΔE</span>
    </div>
    <ul
      aria-label="Codings"
      aria-busy={colour.trials?.pending}
      {@attach (list: HTMLElement) => list.scrollIntoView({ block: 'nearest' })}
    >
      {#each shown.result as trial (trial.coding)}
        {@const name = settings.codingLabel(trial.coding)}
        {@const [size, time] = [formatBytes(trial.bytes), formatSeconds(trial.seconds)]}
        {@const error = `colour error ${trial.meanError.toFixed(1)}, and ${trial.worstError.toFixed(1)} in the worst 1 %`}
        <li>
          <Row
            title="{name}: {error}"
            aria-pressed={trial.coding === coding?.value}
            onclick={() => notices.watch(settings.replace(trial.settings))}
          >
            <span class="cells">
              <span class="name">
                {name}
                {#if trial.coding === report?.coding}<Check aria-hidden="true" />{/if}
              </span>
              <span>{size.replace(/bytes?/, 'B')}</span>
              <span>{time.replace(/ min (\d+) s/, (_, seconds: string) => `:${seconds.padStart(2, '0')}`)}</span>
              <span><span class="for-screen-readers">colour error</span> {trial.meanError.toFixed(1)}</span>
            </span>
          </Row>
        </li>
      {/each}
    </ul>
    <p class="muted">ΔE is the mean colour error: under 1 cannot be seen. Click a coding to use it for all pages.</p>
    {#if mayBeAutomatic}
      <button
        type="button"
        class="button"
        onclick={() =>
          notices.watch(settings.replace({ ...settings.choices.settings, coding: 'auto', colour: undefined }))}
      >
        Choose automatically
      </button>
    {/if}
  {:else if shown?.problem}
    <p role="alert">{withFullStop(shown.problem)}</p>
  {/if}
  {#if colour.trials?.pending}<p class="muted busy"><Spinner />Coding the page in every way…</p>{/if}
{/if}

<style>
  ul {
    margin: -0.4rem -0.4rem 0;
    padding: 0;
    list-style: none;
  }

  .cells {
    position: relative;
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr) 3.7rem 2.8rem 2.1rem;
    gap: 0.2rem;
    min-width: 0;
    padding: 0.15rem 0;
  }

  .cells > :not(:first-child) {
    text-align: right;
  }

  .name :global(.lucide) {
    width: 1rem;
    height: 1rem;
    vertical-align: -0.15rem;
  }

  .head,
  p {
    font-size: var(--small);
  }

  .busy {
    display: flex;
    gap: 0.45rem;
  }
</style>
