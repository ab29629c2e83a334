<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** Those without a value are left out. */
    facts?: Readonly<Record<string, string | undefined>>;
    children?: Snippet;
  }

  const { title, facts, children }: Props = $props();
</script>

<section>
  <h2>{title}</h2>
  {#if facts}
    <dl>
      {#each Object.entries(facts).filter(([, value]) => value !== undefined) as [name, value] (name)}
        <dt class="muted">{name}</dt>
        <dd class="selectable">{value}</dd>
      {/each}
    </dl>
  {/if}
  {@render children?.()}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6rem;
    padding: 0.9rem 1rem 1.1rem;
  }

  section:not(:last-child) {
    border-bottom: 1px solid var(--line);
  }

  h2 {
    font-size: 1rem;
    font-weight: 600;
  }

  dl {
    display: grid;
    grid-template-columns: 5.6rem minmax(0, 1fr);
    gap: 0.35rem 0.6rem;
  }
</style>
