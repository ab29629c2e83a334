<script lang="ts">
  import type { PageView } from '../../main/ipc/contract.ts';
  import type { PagePictures } from '../state/page-pictures.ts';
  import Stage from '../viewer/Stage.svelte';

  const { page, pictures }: { page: PageView; pictures: PagePictures } = $props();
</script>

<Stage {page} {pictures} />
