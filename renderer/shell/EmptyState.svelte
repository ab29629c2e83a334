<script lang="ts">
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import ScanLine from '@lucide/svelte/icons/scan-line';
  import CommandButton from '../controls/CommandButton.svelte';
  import icon from '../icon.svg?no-inline';
  import { useStudio } from '../state/studio.svelte.ts';
  import RecentFiles from './RecentFiles.svelte';

  const { adding, scanning } = useStudio();
</script>

<main>
  <div class="invitation">
    <img src={icon} alt="" draggable="false" />
    <h2>{adding.progress ? 'Opening…' : scanning.run ? 'Scanning…' : 'Drop your pages here'}</h2>
    <p class="muted">Huefax turns them into a small fax that keeps signatures, stamps and highlights in colour.</p>
    <div class="buttons">
      <CommandButton command="scan" icon={ScanLine} text="Scan pages" look="primary" />
      <CommandButton command="add" icon={FilePlus} text="Choose files…" look="plain" />
      <CommandButton command="sample" text="Try the sample" look="plain" />
    </div>
    <p class="kinds muted">PDFs, scans, photos, faxes and saved documents</p>
    <RecentFiles />
  </div>
</main>

<style>
  main {
    display: grid;
    grid-column: 1 / -1;
    place-items: center;
    background: var(--stage);
  }

  .invitation {
    display: grid;
    justify-items: center;
    gap: 0.6rem;
    width: 42rem;
    padding: 3rem 4rem 2.4rem;
    border: 1px dashed var(--control-line);
    border-radius: 1.1rem;
    background: var(--chrome);
    text-align: center;
  }

  img {
    width: 6.5rem;
    height: 6.5rem;
    margin-bottom: 0.5rem;
  }

  h2 {
    font-size: 1.55rem;
    font-weight: 600;
  }

  .buttons {
    display: flex;
    gap: 0.6rem;
    margin: 1rem 0;
  }

  .kinds {
    font-size: var(--small);
  }
</style>
