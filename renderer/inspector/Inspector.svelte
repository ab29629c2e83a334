<script lang="ts">
  import { Tabs } from 'bits-ui';
  import type { PageView, Panel } from '../../main/ipc/contract.ts';
  import Segments from '../controls/Segments.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import CodingPanel from './CodingPanel.svelte';
  import PagePanel from './PagePanel.svelte';
  import PalettePanel from './PalettePanel.svelte';

  const PANELS: Record<Panel, string> = { page: 'Page', palette: 'Palette', coding: 'Coding' };

  const { page }: { page: PageView } = $props();
  const studio = useStudio();
</script>

<aside aria-label="Inspector">
  <Tabs.Root class="inspector" value={studio.panel} onValueChange={(panel) => (studio.panel = panel as Panel)}>
    <div class="bar"><Segments label="Panel" tabs={PANELS} /></div>
    <!-- Each panel opens at its top. -->
    {#key studio.panel}
      <Tabs.Content class="panel" value={studio.panel}>
        {#if studio.panel === 'page'}
          <PagePanel {page} />
        {:else if studio.panel === 'palette'}
          <PalettePanel />
        {:else}
          <CodingPanel {page} />
        {/if}
      </Tabs.Content>{/key}
  </Tabs.Root>
</aside>

<style>
  aside {
    min-height: 0;
    border-left: 1px solid var(--line);
  }

  aside :global(.inspector) {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }

  aside :global(.panel) {
    overflow-y: auto;
    outline-offset: -2px;
  }

  .bar {
    display: grid;
    align-items: center;
    height: 3.3rem;
    padding: 0 0.8rem;
    border-bottom: 1px solid var(--line);
  }
</style>
