<script lang="ts">
  import type { Cover } from '../../../main/ipc/contract.ts';
  import { countOf } from '../../../main/words.ts';
  import Modal from '../../controls/Modal.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import { datesOf } from '../inks.ts';
  import Field from './Field.svelte';

  const { close }: { close: () => void } = $props();
  const studio = useStudio();
  const { compose, pages, notices } = studio;
  const existing = [pages.current, ...pages.all].find((page) => page?.compose?.cover);
  const fields: Cover = $state({
    ...(existing?.compose?.cover ?? { to: '', from: '', subject: '', note: '', date: datesOf(new Date())[0] }),
  });

  function onsubmit(): void {
    const cover = { ...fields };
    if (existing) {
      studio.edit(() => ({ kind: 'cover', page: existing.id, cover }));
      pages.pick(existing.id, 'only');
    } else notices.watch(compose.insertPage(cover));
    close();
  }
</script>

<Modal title="Cover page" width={36} {onsubmit} oncancel={close}>
  <Field label="To" bind:value={fields.to} maxlength={500} first />
  <Field label="From" bind:value={fields.from} maxlength={500} />
  <Field label="Date" bind:value={fields.date} maxlength={100} />
  <Field label="Subject" bind:value={fields.subject} maxlength={500} />
  <Field label="Note" bind:value={fields.note} maxlength={3000} rows={6} />
  <p class="muted">
    It will say {countOf(pages.all.length + (existing ? 0 : 1), 'page')}, itself included, and keeps count as pages come
    and go. Empty fields are left out.
  </p>
  {#snippet footer()}
    <button type="button" class="button" onclick={close}>Cancel</button>
    <button class="button primary">{existing ? 'Change' : 'Add cover page'}</button>
  {/snippet}
</Modal>
