<script lang="ts">
  import { ContextMenu } from 'bits-ui';
  import type { Snippet } from 'svelte';
  import type { CommandId } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  const GROUPS: readonly (readonly CommandId[])[] = [
    ['rotateLeft', 'rotateRight'],
    ['moveUp', 'moveDown'],
    ['duplicate', 'insertBlank', 'interleave'],
    ['cleanUp', 'removeBlank'],
    ['selectAll'],
    ['remove'],
  ];

  const { children }: { children: Snippet } = $props();
  const studio = useStudio();
</script>

<ContextMenu.Root>
  <ContextMenu.Trigger class="page-menu-area">{@render children()}</ContextMenu.Trigger>
  <ContextMenu.Portal>
    <ContextMenu.Content class="page-menu" aria-label="Page" preventScroll={false}>
      {#each GROUPS as group, at (at)}
        {#if at > 0}<ContextMenu.Separator />{/if}
        {#each group as command (command)}
          <ContextMenu.Item disabled={!studio.can(command)} onSelect={() => studio.run(command)}>
            {studio.commands[command].label}
            <span class="muted" aria-hidden="true">{studio.shortcut(command)}</span>
          </ContextMenu.Item>
        {/each}
      {/each}
    </ContextMenu.Content>
  </ContextMenu.Portal>
</ContextMenu.Root>

<style>
  :global {
    .page-menu-area {
      height: 100%;
      outline: none;
    }

    .page-menu {
      z-index: 3;
      padding: 0.3rem;
      border-radius: 0.6rem;
      outline: none;
      background: var(--raised);
      box-shadow: var(--float-shadow);
    }

    .page-menu [role='menuitem'] {
      display: flex;
      justify-content: space-between;
      gap: 2.5rem;
      padding: 0.3rem 0.7rem;
      border-radius: var(--radius);
      outline: none;
    }

    .page-menu [data-highlighted] {
      background: var(--accent-wash);
    }

    .page-menu [data-disabled] {
      opacity: 0.4;
    }

    .page-menu [data-context-menu-separator] {
      margin: 0.3rem 0.7rem;
      border-top: 1px solid var(--line);
    }
  }
</style>
