<script lang="ts">
  import { useStudio } from '../state/studio.svelte.ts';

  // Colour has no dialogs. This is mounted for as long as the window is, so its requests live here.
  useStudio().colour.follow();
</script>
