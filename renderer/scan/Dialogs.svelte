<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';
  import PairDialog from './PairDialog.svelte';
  import ScanDialog from './ScanDialog.svelte';
  import TroubleDialog from './TroubleDialog.svelte';
  import TurnDialog from './TurnDialog.svelte';

  const DIALOGS = { turn: TurnDialog, pair: PairDialog };

  const { scanning } = useStudio();

  $effect(() => scanning.askWhenFree());
</script>

{#if scanning.settingsOpen}<ScanDialog />{/if}
{#each scanning.question ? [scanning.question] : [] as question (question)}
  {#if question.kind === 'trouble'}
    <TroubleDialog stack={question.stack} trouble={question.trouble} halfSheet={question.halfSheet} />
  {:else}
    {@const Dialog = DIALOGS[question.kind]}
    <Dialog stack={question.stack} />
  {/if}
{/each}
