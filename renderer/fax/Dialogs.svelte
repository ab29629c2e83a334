<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';
  import BoxesDialog from './boxes/BoxesDialog.svelte';
  import ContactsDialog from './ContactsDialog.svelte';
  import RoutesDialog from './routes/RoutesDialog.svelte';
  import SendDialog from './send/SendDialog.svelte';

  const { faxing } = useStudio();
</script>

{#if faxing.dialog === 'send' && faxing.draft}
  <SendDialog draft={faxing.draft} />
{:else if faxing.dialog === 'boxes'}
  <BoxesDialog />
{:else if faxing.dialog === 'routes' && faxing.routes}
  <RoutesDialog book={faxing.routes} />
{:else if faxing.dialog === 'contacts'}
  <ContactsDialog />
{/if}
