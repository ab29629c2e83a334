<script lang="ts">
  import FileDown from '@lucide/svelte/icons/file-down';
  import FilePlus from '@lucide/svelte/icons/file-plus';
  import Redo2 from '@lucide/svelte/icons/redo-2';
  import RotateCcwSquare from '@lucide/svelte/icons/rotate-ccw-square';
  import RotateCwSquare from '@lucide/svelte/icons/rotate-cw-square';
  import Save from '@lucide/svelte/icons/save';
  import Send from '@lucide/svelte/icons/send';
  import Trash from '@lucide/svelte/icons/trash';
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import Tools from '../compose/Tools.svelte';
  import CommandButton from '../controls/CommandButton.svelte';
  import ScanButton from '../scan/ScanButton.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  const { pages } = useStudio();
  const { undo, redo } = $derived(pages.document);
</script>

<header>
  <h1 class="for-screen-readers">Huefax</h1>
  <ScanButton />
  <p class="terse"><CommandButton command="add" icon={FilePlus} text="Add files" look="plain" /></p>
  <div role="group" aria-label="History">
    <CommandButton command="undo" icon={Undo2} label={undo && `Undo ${undo}`} />
    <CommandButton command="redo" icon={Redo2} label={redo && `Redo ${redo}`} />
  </div>
  <div role="group" aria-label="Tools"><Tools /></div>
  <div role="group" aria-label="Selected pages">
    <CommandButton command="rotateLeft" icon={RotateCcwSquare} />
    <CommandButton command="rotateRight" icon={RotateCwSquare} />
    <CommandButton command="remove" icon={Trash} />
  </div>
  <span></span>
  <CommandButton command="save" icon={Save} />
  <CommandButton command="export" icon={FileDown} text="Export" look="plain" />
  <CommandButton command="send" icon={Send} text="Send" look={pages.current ? 'primary' : 'plain'} />
</header>

<style>
  header {
    display: flex;
    align-items: center;
    gap: 0.7rem;
    height: 3.6rem;
    padding: 0 0.8rem;
    border-bottom: 1px solid var(--line);
  }

  div {
    display: flex;
    padding-left: 0.7rem;
    background: linear-gradient(var(--line), var(--line)) left / 1px 70% no-repeat;
  }

  div :global(.button:not(.square)) {
    padding: 0 0.65rem;
  }

  span {
    flex: 1;
  }

  p {
    display: flex;
  }

  /* In a narrow window this is an icon alone, and keeps its name for a screen reader. */
  @media (max-width: 1459px) {
    header {
      gap: 0.45rem;
    }

    div {
      padding-left: 0.45rem;
    }

    div :global(.button:not(.square)) {
      padding: 0 0.5rem;
    }

    .terse :global(.button) {
      gap: 0;
      padding: 0 0.6rem;
      font-size: 0;
    }
  }

  @media (max-width: 1099px) {
    div :global(.button:not(.square)) {
      padding: 0 0.38rem;
    }
  }
</style>
