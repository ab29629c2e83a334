<script lang="ts">
  import type { ComposeEdit, PageView } from '../../main/ipc/contract.ts';
  import CommandButton from '../controls/CommandButton.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  type Part = (ComposeEdit & { kind: 'cleanPart' })['part'];

  const { page }: { page: PageView } = $props();
  const studio = useStudio();
  const { compose } = studio;
  const { corners, crop, straighten = 0, whiten, despeckle, blank } = $derived(page.compose ?? {});
  const angle = $derived(straighten === 0 ? '' : `${Number(Math.abs(straighten).toFixed(2))}°`);
  // A crop that only makes room for the corners of a straightened page cuts nothing off.
  const isCropped = $derived(
    corners !== undefined || (crop !== undefined && Math.min(crop.width, crop.height) < 0.999),
  );
  const switches: { part: Part; label: string; on: boolean; detail?: string }[] = $derived([
    { part: 'crop', label: 'Crop to the sheet', on: isCropped },
    { part: 'straighten', label: 'Straighten', on: straighten !== 0, detail: angle },
    ...(page.facts.colour === 'bw'
      ? []
      : [{ part: 'whiten' as const, label: 'Whiten the paper', on: whiten === true }]),
    { part: 'despeckle', label: 'Remove specks', on: despeckle === true },
    { part: 'blank', label: 'Marked as blank', on: blank === true },
  ]);

  /** The box follows the page, since there may be nothing to crop or straighten. */
  function turn(part: Part, box: HTMLInputElement): void {
    const on = box.checked;
    if (on && (part === 'crop' || part === 'straighten')) {
      box.checked = false;
      compose.cleaning.start(part);
    } else {
      studio.edit((pages) => ({ kind: 'cleanPart', pages, part, on }));
    }
  }
</script>

<div class="buttons">
  <CommandButton command="cleanUp" text="Clean up" look="plain" />
  <CommandButton command="removeBlank" text="Remove blanks…" look="plain" />
</div>
<div class="switches">
  {#each switches as { part, label, on, detail } (part)}
    <label>
      <input type="checkbox" checked={on} onchange={({ currentTarget }) => turn(part, currentTarget)} />
      {label}
      {#if detail}<span class="muted">{detail}</span>{/if}
    </label>
  {/each}
</div>

<style>
  .buttons {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.4rem;
  }

  .switches {
    display: grid;
    gap: 0.4rem;
  }

  label {
    display: flex;
    align-items: center;
    gap: 0.4rem;
  }
</style>
