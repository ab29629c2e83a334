<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { FaxBox, Picture, Told } from '../../../main/ipc/contract.ts';
  import Message from '../../controls/Message.svelte';
  import { PictureSlot } from '../../state/picture-slot.svelte.ts';
  import { useStudio } from '../../state/studio.svelte.ts';
  import Fold from '../parts/Fold.svelte';
  import Outcome from '../parts/Outcome.svelte';
  import Sheet from '../parts/Sheet.svelte';
  import type { Task } from '../task.svelte.ts';
  import Trace from './Trace.svelte';

  interface Props {
    box: FaxBox;
    item: Told & { readonly pages: number };
    heading: string;
    /** Those without a value are left out. */
    facts: Readonly<Record<string, string | false | undefined>>;
    task: Task;
    /** Comes under the verdict. */
    children?: Snippet;
    buttons: Snippet;
  }

  const { box, item, heading, facts, task, children, buttons }: Props = $props();
  const { client } = useStudio();
  const id = $derived(item.id);
  const hasPicture = $derived(item.pages > 0);
  const first = new PictureSlot<{ picture: Picture }>(() =>
    hasPicture
      ? { subject: id, key: '', fetch: (signal) => client.call('faxPicture', { box, id }, { signal }) }
      : undefined,
  );
</script>

<div class="columns">
  <div class="words">
    <h3 class="selectable">{heading}</h3>
    <div role="status">
      <Message kind={item.test && item.tone === 'success' ? 'info' : item.tone}>
        <strong>{item.verdict}</strong>
        {#each item.lines as line, at (at)}<p>{line}</p>{/each}
      </Message>
    </div>
    {@render children?.()}
    <div class="buttons">{@render buttons()}</div>
    <Outcome {task} />
    <dl>
      {#each Object.entries(facts).filter(([, value]) => value) as [term, value] (term)}
        <dt class="muted">{term}</dt>
        <dd class="selectable"><bdi>{value}</bdi></dd>
      {/each}
    </dl>
  </div>
  <Sheet alt="The first page" image={first.shown?.image} pending={first.pending} absence="No page can be shown." />
</div>
<Fold title="Trace, for a technician"><Trace {box} {item} /></Fold>

<style>
  .columns {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 13.5rem;
    align-items: start;
    gap: 1.2rem;
  }

  .words {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.8rem;
  }

  strong {
    font-weight: 600;
  }

  p {
    margin-top: 0.2rem;
  }

  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: 0.5rem;
  }

  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: 0.25rem 1rem;
    padding-top: 0.8rem;
    border-top: 1px solid var(--line);
  }
</style>
