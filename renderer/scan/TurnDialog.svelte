<script lang="ts">
  import { countOf } from '../../main/words.ts';
  import Modal from '../controls/Modal.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import type { Stack } from './state.svelte.ts';

  const { stack }: { stack: Stack } = $props();
  const { scanning } = useStudio();
  const finish = (): void => scanning.finish(stack);
</script>

<Modal
  title="Now turn the stack over"
  width={37}
  onsubmit={() => scanning.goOn({ ...stack, turnedOver: true }, false)}
  oncancel={finish}
>
  <div class="guide">
    <svg viewBox="0 0 132 84" aria-hidden="true">
      {#each [6, 82] as left (left)}
        {#each [6, 3, 0] as shift (shift)}<rect x={left + shift} y={22 + shift} width="38" height="52" rx="2" />{/each}
      {/each}
      <path class="ink" d="M13 33h16M13 42h24M13 49h24M13 56h24M13 63h14" />
      <path class="arrow" d="M30 15C44 1 86 1 100 15m0-8v8h-8" />
    </svg>
    <div>
      <p>{countOf(stack.fronts.length, 'front')} scanned.</p>
      <ol>
        <li>Take the whole stack, as it lies.</li>
        <li>Turn it over, as you turn a book’s page.</li>
        <li>Load it again, top edge first.</li>
      </ol>
    </div>
  </div>
  {#snippet footer()}
    <button type="button" class="button more" onclick={() => scanning.goOn({ ...stack, turnedOver: false })}>
      More fronts
    </button>
    <button type="button" class="button" onclick={finish}>No backs</button>
    <button class="button primary" data-first-focus>Scan the backs</button>
  {/snippet}
</Modal>

<style>
  .guide {
    display: grid;
    grid-template-columns: 10rem 1fr;
    align-items: center;
    gap: 1.4rem;
  }

  rect {
    fill: var(--paper);
    stroke: var(--control-line);
  }

  path {
    fill: none;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 2;
  }

  .ink {
    stroke: var(--control-line);
  }

  .arrow {
    stroke: var(--accent-text);
  }

  ol {
    margin-top: 0.4rem;
    padding-left: 1.3rem;
  }

  .more {
    margin-right: auto;
  }
</style>
