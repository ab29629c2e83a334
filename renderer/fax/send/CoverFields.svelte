<script lang="ts">
  import Message from '../../controls/Message.svelte';
  import Field from '../../compose/dialogs/Field.svelte';
  import type { Draft } from '../draft.svelte.ts';
  import Check from '../parts/Check.svelte';

  const props: { draft: Draft } = $props();
  const draft = $derived(props.draft);
  const to = $derived(draft.ownCover?.compose?.cover?.to.trim());
</script>

{#if draft.ownCover}
  <Message kind={to && draft.given.length > 1 ? 'warning' : 'info'}>
    The document has its own cover page{#if to}, addressed to <bdi>{to}</bdi>{/if}, so none is added.
    {#if draft.given.length > 1}Every recipient gets that same cover.{/if}
  </Message>
{:else}
  <Check
    label="Add a cover page"
    hint={draft.withCover && draft.given.length > 1 ? 'Each recipient gets their own.' : undefined}
    bind:checked={draft.withCover}
  />
  {#if draft.withCover}
    <Field label="From" bind:value={draft.from} maxlength={500} />
    <Field label="Subject" bind:value={draft.subject} maxlength={500} />
    <Field label="Note" bind:value={draft.note} maxlength={3000} rows={3} />
  {/if}
{/if}
