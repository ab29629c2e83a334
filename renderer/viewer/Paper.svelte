<script lang="ts">
  import type { Snippet } from 'svelte';
  import { withFullStop } from '../../main/words.ts';
  import Message from '../controls/Message.svelte';
  import Spinner from '../controls/Spinner.svelte';
  import type { Shape } from '../state/page-shape.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import PanZoom from './PanZoom.svelte';

  interface Props {
    /** In inches. */
    shape: Shape;
    /** What fills the sheet. */
    source: { readonly pending: boolean; readonly shown?: { readonly problem?: string } } | undefined;
    /** Said while that is pending. */
    doing: string;
    /** Said instead, while the person has something to do. */
    prompt?: string;
    /** What to do where the page cannot be shown. */
    remedy?: string;
    children: Snippet;
    /** Laid over the frame rather than the sheet. */
    above?: Snippet;
  }

  const {
    shape,
    source,
    doing,
    prompt,
    remedy = 'Delete this one, or try other settings.',
    children,
    above,
  }: Props = $props();
  const { viewport, pages } = useStudio();
  const problem = $derived(source?.pending ? undefined : source?.shown?.problem);
  const sheet = $derived(viewport.sheet);

  $effect.pre(() => {
    viewport.page = shape;
  });
</script>

<PanZoom label="Page {pages.currentIndex + 1}">
  {#if problem === undefined}
    <div
      class="sheet"
      style:left="{Math.round(sheet.x)}px"
      style:top="{Math.round(sheet.y)}px"
      style:width="{Math.round(sheet.width)}px"
      style:height="{Math.round(sheet.height)}px"
    >
      {@render children()}
    </div>
    {@render above?.()}
  {/if}
</PanZoom>

{#if problem !== undefined}
  <div class="problem" role="alert">
    <Message kind="error">
      <strong>This page cannot be shown</strong>
      <p>{withFullStop(problem)}</p>
      <p>Your other pages are safe. {remedy}</p>
    </Message>
  </div>
{:else if prompt !== undefined}
  <div class="pending">{prompt}</div>
{:else if source?.pending}
  <div class="pending"><Spinner />{doing}</div>
{/if}

<style>
  .sheet {
    position: absolute;
    isolation: isolate;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .pending,
  .problem {
    position: absolute;
    left: 50%;
    translate: -50%;
  }

  .pending {
    bottom: 2.2rem;
    display: flex;
    align-items: center;
    gap: 0.45rem;
    padding: 0.35rem 0.9rem 0.35rem 0.7rem;
    border-radius: 2rem;
    background: var(--label);
    color: var(--on-accent);
    white-space: nowrap;
    pointer-events: none;
  }

  .problem {
    top: 38%;
    width: min(32rem, 90%);
    padding: 1.1rem;
    border-radius: 0.7rem;
    background: var(--raised);
    box-shadow: var(--sheet-shadow);
  }
</style>
