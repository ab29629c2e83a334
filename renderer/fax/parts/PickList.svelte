<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Row } from './row.ts';

  interface Props {
    label: string;
    rows: readonly Row[];
    picked: string | undefined;
    onpick: (id: string) => void;
    /** Comes after the rows. */
    children?: Snippet;
  }

  const { label, rows, picked, onpick, children }: Props = $props();
  const name = $props.id();
  let list: HTMLElement | undefined = $state();

  $effect(() => {
    if (picked !== undefined) list?.querySelector(':checked')?.parentElement?.scrollIntoView({ block: 'nearest' });
  });
</script>

<div class="list" bind:this={list}>
  <div role="radiogroup" aria-label={label}>
    {#each rows as { id, title, text, aside, icon: Icon, tone, strong } (id)}
      <label class:strong>
        <input type="radio" {name} checked={id === picked} onchange={() => onpick(id)} />
        {#if Icon}<span class={['icon', tone]}><Icon aria-hidden="true" /></span>{/if}
        <span class="title"><bdi>{title}</bdi></span>
        {#if aside}<span class="aside muted">{aside}</span>{/if}
        <span class="text muted">{text}</span>
      </label>
    {/each}
  </div>
  {@render children?.()}
</div>

<style>
  .list {
    flex: 1;
    min-height: 0;
    overflow-y: auto;
    border: 1px solid var(--line);
    border-radius: 0.6rem;
  }

  label {
    position: relative;
    display: grid;
    grid-template: 'icon title aside' 'icon text text' / auto minmax(0, 1fr) auto;
    align-items: center;
    padding: 0.45rem 0.8rem;
    border-bottom: 1px solid var(--line);
  }

  label:hover {
    background: var(--hover);
  }

  label:has(:checked) {
    background: var(--accent-wash);
    box-shadow: inset 0.23rem 0 var(--accent);
  }

  label:has(:focus-visible) {
    border-radius: 0.5rem;
    outline: 2px solid var(--accent-text);
    outline-offset: -2px;
  }

  @media (forced-colors: active) {
    label:has(:checked) {
      border: 2px solid;
    }
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    opacity: 0;
  }

  .icon {
    display: flex;
    grid-area: icon;
    margin-right: 0.7rem;
    color: var(--muted);
  }

  .success {
    color: var(--success);
  }

  .warning {
    color: var(--warning);
  }

  .error {
    color: var(--danger);
  }

  .title,
  .text {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .title {
    grid-area: title;
  }

  .strong .title {
    font-weight: 600;
  }

  .aside {
    grid-area: aside;
    margin-left: 0.5rem;
    font-size: var(--small);
  }

  .text {
    grid-area: text;
    font-size: var(--small);
  }
</style>
