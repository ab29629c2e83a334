<script lang="ts">
  import type { FaxBox, Told } from '../../../main/ipc/contract.ts';
  import { Slot } from '../../state/slot.svelte.ts';
  import { useStudio } from '../../state/studio.svelte.ts';

  const { box, item }: { box: FaxBox; item: Told } = $props();
  const { client } = useStudio();
  const trace = new Slot<string>(() => ({
    subject: item.id,
    key: JSON.stringify(item),
    quick: true,
    fetch: (signal) => client.call('faxTrace', { box, id: item.id }, { signal }),
  }));
  const text = $derived(trace.shown && (trace.shown.problem ?? (trace.shown.result || 'There is no trace yet.')));
</script>

<textarea readonly aria-label="Trace" rows="12" value={text}></textarea>

<style>
  textarea {
    width: 100%;
    padding: 0.5rem;
    border: 0;
    border-radius: var(--radius);
    background: var(--well);
    color: inherit;
    font:
      0.85rem/1.45 ui-monospace,
      monospace;
    resize: none;
  }
</style>
