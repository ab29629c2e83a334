<script lang="ts">
  import type { Mark, PageView, Quad } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';
  import Frame from './Frame.svelte';
  import { nameOf } from './inks.ts';
  import MarkArt from './MarkArt.svelte';
  import { boundsOf } from './quads.ts';

  const { page }: { page: PageView } = $props();
  const { compose, viewport } = useStudio();
  const { marks, typing } = compose;

  const isRedaction = ({ art }: Mark): boolean => art.kind === 'redaction';
  const isOnPage = ({ corners }: Mark): boolean => {
    const { x, y, width, height } = boundsOf(corners);
    return x < 1 && y < 1 && x + width > 0 && y + height > 0;
  };
  const shown = $derived(marks.shown.filter((mark) => isOnPage(mark) && mark.id !== typing.entry?.mark?.id));
  const stacked = $derived([...shown.filter((mark) => !isRedaction(mark)), ...shown.filter(isRedaction)]);
</script>

{#each stacked as { id, art, corners } (id)}
  <MarkArt {art} {corners} sheet={viewport.sheet} />
{/each}
{#each stacked as mark (mark.id)}
  {@const selected = mark.id === marks.selectedId}
  <Frame
    label={nameOf(mark)}
    corners={mark.corners}
    {selected}
    keepsShape={!isRedaction(mark) && mark.art.kind !== 'highlight'}
    hollow={compose.tool !== 'select' && !selected && !(compose.tool === 'text' && mark.art.kind === 'text')}
    onselect={() => (marks.selectedId = mark.id)}
    onchange={(corners: Quad) => marks.draft(page, { ...mark, corners })}
    onsettle={() => marks.commit(mark.id)}
    onopen={() => typing.reopen(page, mark)}
  />
{/each}
