<script lang="ts">
  import type { Image } from '../state/images.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import { clamp } from '../state/viewport.svelte.ts';
  import { ARROWS, fractionsAt, keepInView } from './pointing.ts';
  import type { Picking } from './state.svelte.ts';

  const STEPS = { usual: 0.02, fine: 0.001 };

  const { picking, original }: { picking: Picking; original: Image } = $props();
  const { colour, viewport } = useStudio();
  let [x, y] = $state([0.5, 0.5]);
  let byKeys = $state(true);

  function holdFocus(element: HTMLElement): () => void {
    const before = document.activeElement;
    element.focus({ preventScroll: true });
    return () => {
      if (before instanceof HTMLElement) before.focus();
    };
  }

  async function take(): Promise<void> {
    const chosen = picking;
    const picture = Object.assign(new window.Image(), { src: original.url });
    await picture.decode();
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    context?.drawImage(picture, -Math.floor(x * picture.width), -Math.floor(y * picture.height));
    const parts = [...(context?.getImageData(0, 0, 1, 1).data.subarray(0, 3) ?? [])];
    chosen.take({ x, y, hex: `#${parts.map((part) => part.toString(16).padStart(2, '0')).join('')}` });
    colour.picking = undefined;
  }

  function onkeydown(event: KeyboardEvent): void {
    const arrow = ARROWS[event.key];
    if (!arrow && event.key !== 'Escape') return;
    event.preventDefault();
    if (!arrow) {
      colour.picking = undefined;
      return;
    }
    const step = event.shiftKey ? STEPS.fine : STEPS.usual;
    [x, y, byKeys] = [clamp(x + arrow[0] * step, 0, 0.9999), clamp(y + arrow[1] * step, 0, 0.9999), true];
    keepInView(viewport, x, y);
  }
</script>

<button
  type="button"
  aria-label="{picking.prompt}. The arrow keys move the cross, Shift slows it, Enter picks and Escape cancels."
  {@attach holdFocus}
  {onkeydown}
  onpointerdown={(event) => event.stopPropagation()}
  onpointermove={() => (byKeys = false)}
  onclick={(event) => {
    if (event.detail > 0) [x, y] = fractionsAt(event);
    colour.studio.notices.watch(take());
  }}
>
  {#if byKeys}<span style:left="{x * 100}%" style:top="{y * 100}%"></span>{/if}
</button>

<style>
  button {
    position: absolute;
    inset: 0;
    width: 100%;
    padding: 0;
    border: 0;
    background: none;
    cursor: crosshair;
  }

  span {
    position: absolute;
    width: 1.5rem;
    height: 1.5rem;
    border: 2px solid var(--accent);
    border-radius: 50%;
    background:
      linear-gradient(var(--accent), var(--accent)) center / 100% 1px no-repeat,
      linear-gradient(var(--accent), var(--accent)) center / 1px 100% no-repeat;
    box-shadow: 0 0 0 1px var(--paper);
    translate: -50% -50%;
  }
</style>
