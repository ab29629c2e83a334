<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { untrack } from 'svelte';
  import type { PaletteSwatch } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { clamp } from '../state/viewport.svelte.ts';
  import { formatShare } from '../text/format.ts';
  import Chip from './Chip.svelte';
  import { ARROWS } from './pointing.ts';
  import Row from './Row.svelte';

  /** The rest, mostly the tones of a picture, are shown as a grid. */
  const MOST_LISTED = 10;
  const MOST_SHOWN = 256;
  const WAYS = { black: 'prints black', pattern: 'prints as a pattern', dropped: 'does not print' };

  const studio = useStudio();
  const { palette } = studio.colour;
  const listed = $derived(palette.swatches.filter(({ kind }) => kind !== 'picture').slice(0, MOST_LISTED));
  const rarer = $derived(palette.swatches.slice(listed.length));
  let unfolded = $state(false);
  const all = $derived(unfolded ? palette.swatches.slice(0, MOST_SHOWN) : listed);
  const tabStop = $derived(all.find((swatch) => swatch === palette.selected) ?? all[0]);

  $effect(() => {
    if (listed.length === 0 || (palette.selected && rarer.includes(palette.selected))) unfolded = true;
  });

  // A swatch may be replaced by others while it has the focus, which must not strand the keyboard.
  let hadFocus = false;
  $effect.pre(() => {
    if (all.length > 0) hadFocus = untrack(() => palette.list)?.contains(document.activeElement) ?? false;
  });
  $effect(() => {
    if (all.length > 0 && hadFocus && document.activeElement === document.body) untrack(() => palette.takeFocus());
  });

  function remark({ gone, was, added, mono }: PaletteSwatch): string | undefined {
    if (mono && (studio.view === 'bw' || !(gone ?? was))) return WAYS[mono];
    return gone ?? (was && `was ${was.name.toLowerCase()}`) ?? (added ? 'added' : undefined);
  }

  function onkeydown(event: KeyboardEvent, swatch: PaletteSwatch): void {
    const arrow = ARROWS[event.key];
    const step = arrow ? arrow[0] + arrow[1] : { Home: -MOST_SHOWN, End: MOST_SHOWN }[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    const next = clamp(all.indexOf(swatch) + step, 0, all.length - 1);
    palette.select(all[next]);
    palette.list?.querySelectorAll('button')[next].focus();
  }

  const behaviour = (swatch: PaletteSwatch): Record<string, unknown> => ({
    'aria-pressed': swatch === palette.selected,
    tabindex: swatch === tabStop ? 0 : -1,
    onclick: () => palette.select(swatch),
    onkeydown: (event: KeyboardEvent) => onkeydown(event, swatch),
    // Not on entering: a row may slide under a pointer that is at rest.
    onpointermove: () => palette.point(swatch),
    onpointerleave: () => palette.point(undefined),
    onfocus: ({ target }: FocusEvent) => {
      if (target instanceof Element && target.matches(':focus-visible')) palette.point(swatch);
    },
    onblur: () => palette.point(undefined),
  });
</script>

<div bind:this={palette.list}>
  <ul aria-label="Palette" aria-busy={palette.slot?.pending}>
    {#each listed as swatch (swatch.id)}
      <li>
        <Row {...behaviour(swatch)}>
          <Chip hex={swatch.hex} />
          <span class="name">
            <span class:gone={swatch.gone}>{swatch.name}</span>
            {#if remark(swatch)}<span class="muted remark">{remark(swatch)}</span>{/if}
          </span>
          {#if swatch.onFax}<TriangleAlert role="img" aria-label="outside the fax gamut" />{/if}
          {#if swatch.locked}<Lock role="img" aria-label="locked" />{/if}
          {#if !swatch.gone}<span class="muted">{formatShare(swatch.share)}</span>{/if}
        </Row>
      </li>
    {/each}
  </ul>
  {#if rarer.length > 0}
    <details bind:open={unfolded}>
      <summary class="muted">
        {rarer.every(({ kind }) => kind === 'picture')
          ? `${countOf(rarer.length, 'tone')} in pictures`
          : countOf(rarer.length, 'rarer colour')}
      </summary>
      {#if unfolded}<ul class="grid" aria-label="Rarer colours">
          {#each all.slice(listed.length) as swatch (swatch.id)}
            {@const label = `${swatch.name}, ${swatch.gone ?? formatShare(swatch.share)}`}
            <li>
              <button type="button" aria-label={label} title={label} {...behaviour(swatch)}>
                <Chip hex={swatch.hex} />
              </button>
            </li>
          {/each}
        </ul>{/if}
    </details>
  {/if}
</div>

<style>
  ul {
    margin: 0 -0.4rem;
    padding: 0;
    list-style: none;
  }

  summary {
    margin: 0.35rem 0;
  }

  .gone {
    text-decoration: line-through;
  }

  .remark {
    margin-left: 0.2rem;
    font-size: var(--small);
  }

  .grid {
    display: flex;
    flex-wrap: wrap;
    gap: 0.15rem;
    max-height: 6.2rem;
    margin: -0.2rem;
    padding: 0.2rem;
    overflow-y: auto;
    --chip: 1.3rem;
  }

  .grid button {
    display: block;
    padding: 0;
    border: 0;
    border-radius: 0.3rem;
    background: none;
  }

  .grid [aria-pressed='true'] {
    box-shadow: 0 0 0 2px var(--accent-text);
  }
</style>
