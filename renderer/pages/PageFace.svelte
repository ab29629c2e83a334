<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { PageView } from '../../main/ipc/contract.ts';
  import Still from '../controls/Still.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  /** What an item of the list shows while it is in view. */
  interface Props {
    page: PageView;
    index: number;
    /** Of the thumbnail, in rem. */
    sheet: { width: number; height: number };
    size: string | undefined;
    trouble: 'problem' | 'warning' | undefined;
  }

  const { page, index, sheet, size, trouble }: Props = $props();
  const { thumbnails } = useStudio();

  $effect(() => thumbnails.want(page));
</script>

<div class="sheet" style:width="{sheet.width}rem" style:height="{sheet.height}rem">
  <Still {page} />
  {#if page.compose?.blank}<span class="blank" data-text="Blank"></span>{/if}
</div>
<div class="caption">
  <span class="number" data-text={index + 1}></span>
  {#if trouble === 'problem'}
    <span class="problem"><CircleAlert /></span>
  {:else}
    <span class="muted" data-text={size ?? '…'}></span>
    {#if trouble}<span class="warning"><TriangleAlert /></span>{/if}
  {/if}
</div>

<style>
  /* The item's label says these, in other words. */
  [data-text]::before {
    content: attr(data-text);
  }

  .sheet {
    position: relative;
    background: var(--paper);
    box-shadow: var(--sheet-shadow);
  }

  .blank {
    position: absolute;
    top: 50%;
    left: 50%;
    padding: 0.1rem 0.6rem;
    border: 1px solid transparent;
    border-radius: 1rem;
    background: var(--label);
    color: var(--paper);
    font-size: var(--small);
    font-weight: 600;
    translate: -50% -50%;
  }

  .caption {
    display: flex;
    height: 1.25rem;
    align-items: center;
    gap: 0.4rem;
    font-size: var(--small);
  }

  .number {
    min-width: 1.5rem;
    padding: 0 0.4rem;
    border-radius: 1rem;
    font-weight: 600;
    text-align: center;
  }

  :global([aria-selected='true']) .number {
    outline: 1px solid transparent;
    background: var(--accent);
    color: var(--on-accent);
  }

  .warning,
  .problem {
    display: flex;
    color: var(--warning);
  }

  .problem {
    color: var(--danger);
  }
</style>
