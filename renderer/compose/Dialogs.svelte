<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';
  import CoverDialog from './dialogs/CoverDialog.svelte';
  import HeaderDialog from './dialogs/HeaderDialog.svelte';
  import InterleaveDialog from './dialogs/InterleaveDialog.svelte';
  import PermanentDialog from './dialogs/PermanentDialog.svelte';
  import SignDialog from './dialogs/SignDialog.svelte';
  import StampDialog from './dialogs/StampDialog.svelte';

  const DIALOGS = {
    sign: SignDialog,
    stamp: StampDialog,
    cover: CoverDialog,
    header: HeaderDialog,
    interleave: InterleaveDialog,
    permanent: PermanentDialog,
  };

  const { compose, notices } = useStudio();
  const Dialog = $derived(compose.dialog && DIALOGS[compose.dialog]);

  function onchange({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const file = currentTarget.files?.item(0);
    if (file) notices.watch(compose.uploadPicture(file));
    currentTarget.value = '';
  }
</script>

<input bind:this={compose.picturePicker} type="file" id="picture-picker" hidden {onchange} />
{#if Dialog}<Dialog close={() => (compose.dialog = undefined)} />{/if}
