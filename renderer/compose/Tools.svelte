<script lang="ts">
  import Crop from '@lucide/svelte/icons/crop';
  import EyeOff from '@lucide/svelte/icons/eye-off';
  import Highlighter from '@lucide/svelte/icons/highlighter';
  import ImagePlus from '@lucide/svelte/icons/image-plus';
  import MousePointer2 from '@lucide/svelte/icons/mouse-pointer-2';
  import Pen from '@lucide/svelte/icons/pen';
  import Signature from '@lucide/svelte/icons/signature';
  import Stamp from '@lucide/svelte/icons/stamp';
  import Type from '@lucide/svelte/icons/type';
  import CommandButton from '../controls/CommandButton.svelte';
  import { useStudio } from '../state/studio.svelte.ts';

  const studio = useStudio();
  const { tool, held } = $derived(studio.compose);
  const isEditing = $derived(studio.view === 'original' && studio.pages.current !== undefined);
</script>

<span class="terse">
  <CommandButton command="toolSelect" icon={MousePointer2} text="Select" pressed={isEditing && tool === 'select'} />
  <CommandButton command="toolCrop" icon={Crop} text="Crop" pressed={tool === 'crop' || tool === 'corners'} />
</span>
<CommandButton command="toolText" icon={Type} text="Text" pressed={tool === 'text'} />
<CommandButton command="toolSign" icon={Signature} text="Sign" pressed={tool === 'lift' || held?.signature === true} />
<CommandButton command="toolHighlight" icon={Highlighter} text="Highlight" pressed={tool === 'highlight'} />
<CommandButton command="toolRedact" icon={EyeOff} text="Redact" pressed={tool === 'redact'} />
<span class="terse rare">
  <CommandButton command="toolPen" icon={Pen} text="Pen" pressed={tool === 'pen'} />
  <CommandButton command="toolStamp" icon={Stamp} text="Stamp" pressed={held !== undefined && !held.signature} />
  <CommandButton command="toolPicture" icon={ImagePlus} text="Picture" />
</span>

<style>
  span {
    display: flex;
  }

  /* In a narrow window these are icons alone, and keep their names for a screen reader. */
  @media (max-width: 1139px) {
    .terse :global(.button) {
      gap: 0;
      font-size: 0;
    }
  }

  @media (max-width: 1269px) {
    .rare :global(.button) {
      gap: 0;
      font-size: 0;
    }
  }
</style>
