<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import { countOf, formatSeconds } from '../../main/words.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { colourWord, formatBytes } from '../text/format.ts';
  import Spinner from './Spinner.svelte';

  const { pages, brief = false }: { pages: readonly PageView[]; brief?: boolean } = $props();
  const { sizes } = useStudio();
  const totals = $derived(sizes.totals(pages));

  const parts = $derived.by(() => {
    const { pending, failed, bytes, seconds, colours } = totals;
    if (pending > 0) return [bytes > 0 ? `${formatBytes(bytes)} so far, measuring…` : 'measuring…'];
    if (failed > 0) return [`${countOf(failed, 'page')} cannot be coded`];
    if (brief) return [`about ${formatBytes(bytes)}`];
    return [colourWord(colours), formatBytes(bytes), `about ${formatSeconds(seconds)} at 14,400 bit/s`];
  });
</script>

<span class="totals" aria-busy={totals.pending > 0}>
  {[countOf(pages.length, 'page'), ...parts].join(' · ')}
  {#if totals.pending > 0}<Spinner />{/if}
</span>

<style>
  .totals {
    display: inline-flex;
    align-items: center;
    gap: 0.4rem;
    white-space: nowrap;
  }
</style>
