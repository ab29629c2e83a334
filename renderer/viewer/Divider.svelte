<script lang="ts">
  import ChevronsLeftRight from '@lucide/svelte/icons/chevrons-left-right';
  import { clamp } from '../state/viewport.svelte.ts';

  interface Props {
    /** From 0 at the left of the parent to 1 at its right. */
    split: number;
    rightLabel: string;
    /** How far the page goes on above and below the parent, in pixels. */
    above: number;
    below: number;
  }

  const KEY_STEPS: Partial<Record<string, number>> = {
    ArrowLeft: -0.05,
    ArrowDown: -0.05,
    ArrowRight: 0.05,
    ArrowUp: 0.05,
    Home: -1,
    End: 1,
  };

  let { split = $bindable(), rightLabel, above, below }: Props = $props();
  const percent = $derived(Math.round(split * 100));

  function onpointerdown(event: PointerEvent & { currentTarget: HTMLElement }): void {
    event.stopPropagation();
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onpointermove({ currentTarget, pointerId, clientX }: PointerEvent & { currentTarget: HTMLElement }): void {
    const area = currentTarget.parentElement?.getBoundingClientRect();
    if (area && currentTarget.hasPointerCapture(pointerId)) split = clamp((clientX - area.left) / area.width, 0, 1);
  }

  function onkeydown(event: KeyboardEvent): void {
    const step = KEY_STEPS[event.key];
    if (step === undefined || event.altKey) return;
    event.preventDefault();
    split = clamp(split + step, 0, 1);
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label="Compare with the original"
  aria-valuemin={0}
  aria-valuemax={100}
  aria-valuenow={percent}
  aria-valuetext="{percent} % original"
  style:left="{split * 100}%"
  {onpointerdown}
  {onpointermove}
  {onkeydown}
>
  <span class="line" style:top="{-above}px" style:bottom="{-below}px"></span>
  {#if split > 0}<span class="label left">Original</span>{/if}
  {#if split < 1}<span class="label right">{rightLabel}</span>{/if}
  <span class="grip"><ChevronsLeftRight /></span>
</div>

<style>
  div {
    position: absolute;
    top: 0;
    bottom: 0;
    width: 1.4rem;
    outline: none;
    translate: -50%;
    cursor: ew-resize;
    pointer-events: auto;
  }

  .line {
    position: absolute;
    left: calc(50% - 1px);
    border-left: 2px solid var(--accent);
  }

  .grip {
    position: absolute;
    top: 50%;
    left: 50%;
    display: flex;
    padding: 0.4rem;
    border-radius: 50%;
    background: var(--accent);
    box-shadow: 0 0 0 2px var(--paper);
    color: var(--on-accent);
    translate: -50% -50%;
  }

  div:focus-visible .grip {
    outline: 2px solid var(--accent);
    outline-offset: 3px;
  }

  .label {
    position: absolute;
    top: -1.8rem;
    padding: 0.05rem 0.55rem;
    border-radius: 1rem;
    background: var(--label);
    color: var(--on-accent);
    font-size: var(--small);
    white-space: nowrap;
  }

  .left {
    right: calc(50% + 0.25rem);
  }

  .right {
    left: calc(50% + 0.25rem);
  }
</style>
