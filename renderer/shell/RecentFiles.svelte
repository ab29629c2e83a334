<script lang="ts">
  import FileText from '@lucide/svelte/icons/file-text';
  import { useStudio } from '../state/studio.svelte.ts';

  const MOST_SHOWN = 4;

  const { client, adding } = useStudio();
  const recent = client.call('recentFiles', {}).catch(() => []);
</script>

{#await recent then files}
  {#if files.length > 0}
    <ul aria-label="Recent files">
      {#each files.slice(0, MOST_SHOWN) as { id, name, folder } (id)}
        <li>
          <button type="button" class="button quiet" onclick={() => adding.recent(id)}>
            <FileText aria-hidden="true" /><span class="name">{name}</span><span class="muted">{folder}</span>
          </button>
        </li>
      {/each}
    </ul>
  {/if}
{/await}

<style>
  ul {
    width: 30rem;
    margin-top: 0.6rem;
    padding: 0.6rem 0 0;
    border-top: 1px solid var(--line);
    list-style: none;
  }

  button {
    display: flex;
    width: 100%;
  }

  span {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .name {
    flex: 1;
    text-align: left;
  }

  .muted {
    max-width: 35%;
    font-size: var(--small);
  }
</style>
