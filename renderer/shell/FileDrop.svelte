<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';
  import { isTyping } from '../text/typing.ts';

  const studio = useStudio();
  /** Entering a child comes before leaving its parent, so the two are counted. */
  let depth = $state(0);

  const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

  function ondragover(event: DragEvent): void {
    if (!carriesFiles(event)) return;
    // Even over a dialog, or a browser would leave the studio to show the file.
    event.preventDefault();
    if (event.dataTransfer) event.dataTransfer.dropEffect = studio.inDialog ? 'none' : 'copy';
  }

  function ondrop(event: DragEvent): void {
    depth = 0;
    // The page list takes its own drops, at the place where they land.
    if (event.defaultPrevented) return;
    event.preventDefault();
    if (!studio.inDialog) studio.adding.files([...(event.dataTransfer?.files ?? [])]);
  }

  function onpaste(event: ClipboardEvent): void {
    if (event.defaultPrevented || studio.inDialog || isTyping(event.target)) return;
    // Browsers give every picture on the clipboard this one name.
    const named = (file: File): File => (file.name === 'image.png' ? new File([file], 'Pasted picture.png') : file);
    const files = [...(event.clipboardData?.files ?? [])].map(named);
    if (files.length === 0) studio.notices.announcement = 'There is no picture to paste';
    studio.adding.files(files);
  }

  function onchange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    studio.adding.files([...(currentTarget.files ?? [])]);
    currentTarget.value = '';
  }
</script>

<svelte:window
  ondragenter={(event: DragEvent) => (depth += Number(carriesFiles(event)))}
  ondragleave={() => (depth = Math.max(0, depth - 1))}
  {ondragover}
  {ondrop}
  {onpaste}
/>

{#if !studio.desktop}<input bind:this={studio.filePicker} type="file" multiple hidden {onchange} />{/if}
{#if depth > 0 && !studio.inDialog}<div><span>Drop to add</span></div>{/if}

<style>
  div {
    position: fixed;
    inset: 0;
    z-index: 3;
    display: grid;
    place-items: end center;
    padding: 4rem;
    border: 0.23rem solid var(--accent);
    background: var(--accent-wash);
    pointer-events: none;
  }

  span {
    padding: 0.6rem 1.4rem;
    border-radius: 2rem;
    background: var(--accent);
    color: var(--on-accent);
    font-size: 1.15rem;
    font-weight: 600;
  }
</style>
