<script lang="ts">
  import LoaderCircle from '@lucide/svelte/icons/loader-circle';
</script>

<LoaderCircle class="spinning" aria-hidden="true" />
