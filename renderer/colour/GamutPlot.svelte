<script lang="ts">
  import type { PaletteSurvey } from '../../main/ipc/contract.ts';
  import { countOf } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  /** T.42's default, which needs no negotiation. */
  const GAMUT = { left: -85, right: 85, bottom: -75, top: 125 };
  const MOST_DRAWN = 256;

  const { cloud }: { cloud: PaletteSurvey['cloud'] } = $props();
  const { palette } = useStudio().colour;
  const drawn = $derived(palette.present.slice(0, MOST_DRAWN).reverse());
  const outside = $derived(palette.present.filter(({ onFax }) => onFax));
  const names = $derived(
    outside.length <= 3 ? outside.map(({ name }) => name).join('; ') : countOf(outside.length, 'colour'),
  );
  const marked = $derived(palette.pointed ?? palette.selected);
</script>

<svg
  viewBox="-135 -137 270 262"
  role="img"
  aria-label="The page's colours and its palette by a* and b*. {countOf(
    outside.length,
    'colour',
  )} outside the fax gamut."
>
  <rect
    class="gamut"
    x={GAMUT.left}
    y={-GAMUT.top}
    width={GAMUT.right - GAMUT.left}
    height={GAMUT.top - GAMUT.bottom}
  />
  <path class="axes" d="M-128 0H128M0 -131V118" />
  <text x="128" y="-5" text-anchor="end">+a*</text>
  <text x="5" y="-111">+b*</text>
  <text x={GAMUT.left} y={14 - GAMUT.bottom}>Fax gamut</text>
  {#each cloud as { a, b, hex, share }, at (at)}
    <circle cx={a} cy={-b} r={Math.min(3.5, 1.2 + Math.log10(1 + share * 20_000) / 2)} fill={hex} opacity="0.55" />
  {/each}
  {#each drawn as { id, lab, hex, kind, onFax } (id)}
    <circle
      class={['entry', onFax && 'outside']}
      cx={lab[1]}
      cy={-lab[2]}
      r={kind === 'picture' ? 2.8 : 6}
      fill={hex}
    />
  {/each}
  {#if marked}<circle class="marked" cx={marked.lab[1]} cy={-marked.lab[2]} r="10" />{/if}
</svg>
{#if outside.length > 0}
  <Message kind="warning">Outside the fax gamut, and so duller on a colour fax: {names}.</Message>
{/if}

<style>
  svg {
    width: 100%;
    border-radius: var(--radius);
    background: var(--well);
  }

  .gamut {
    fill: var(--raised);
    stroke: var(--muted);
    stroke-dasharray: 3 3;
  }

  .axes {
    stroke: var(--control-line);
  }

  text {
    fill: var(--muted);
    font-size: 12px;
  }

  .entry {
    stroke: var(--text);
    stroke-width: 0.8;
  }

  .outside {
    stroke: var(--warning);
    stroke-width: 2.5;
  }

  .marked {
    fill: none;
    stroke: var(--accent-text);
    stroke-width: 2;
  }
</style>
