<script lang="ts">
  import type { ScanRun } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import Spinner from '../controls/Spinner.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  const { run }: { run: ScanRun } = $props();
  const studio = useStudio();

  const text = $derived.by(() => {
    const { fronts = [], backs = [], turnedOver = false } = studio.scanning.stack ?? {};
    const next = run.pages.length + backs.length + (turnedOver ? 0 : fronts.length) + 1;
    if (run.step === 'connecting') return `Connecting to ${run.profile.scanner.name}…`;
    if (run.step === 'waiting') return 'Waiting for the scanner…';
    if (run.step === 'ended')
      return `${run.profile.clean ? 'Cleaning up' : 'Checking'} ${countOf(run.uncleaned, 'page')}…`;
    if (run.profile.source === 'flatbed') return 'Scanning…';
    return `Scanning ${turnedOver ? 'back' : 'page'} ${next}…`;
  });
</script>

{#if run.share === undefined}<Spinner />{/if}
<span class="muted" aria-live="polite">{text}</span>
{#if run.share !== undefined}<progress aria-label="Scanning" value={run.share}></progress>{/if}
<button type="button" class="button" onclick={() => studio.run('stopScan')}> Cancel </button>

<style>
  span {
    margin-right: 0.4rem;
  }
</style>
