<script lang="ts">
  import { Tabs } from 'bits-ui';

  const { label, tabs }: { label: string; tabs: Readonly<Record<string, string>> } = $props();
</script>

<Tabs.List class="segments" aria-label={label}>
  {#each Object.entries(tabs) as [value, text] (value)}
    <Tabs.Trigger class="segment" {value}>{text}</Tabs.Trigger>
  {/each}
</Tabs.List>

<style>
  :global(.segments) {
    display: flex;
    padding: 0.15rem;
    border-radius: calc(var(--radius) + 0.1rem);
    background: var(--well);
  }

  :global(.segment) {
    flex: 1 1 auto;
    height: 1.95rem;
    padding: 0 0.85rem;
    border: 0;
    border-radius: var(--radius);
    background: none;
    color: var(--muted);
    white-space: nowrap;
  }

  :global(.segment:hover) {
    color: var(--text);
  }

  :global(.segment[aria-selected='true']) {
    background: var(--control);
    box-shadow: var(--sheet-shadow);
    color: var(--text);
  }

  @media (forced-colors: active) {
    :global(.segment[aria-selected='true']) {
      border: 2px solid;
    }
  }
</style>
