<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ScanLine from '@lucide/svelte/icons/scan-line';
  import { DropdownMenu } from 'bits-ui';
  import CommandButton from '../controls/CommandButton.svelte';
  import { useStudio } from '../state/studio.svelte.ts';
  import { summaryOf } from './words.ts';

  const studio = useStudio();
  const { scanning } = studio;
  const last = $derived(scanning.profiles.at(0));
  const named = $derived(
    scanning.profiles
      .flatMap((profile) => (profile.name === undefined ? [] : { name: profile.name, profile }))
      .sort((a, b) => a.name.localeCompare(b.name)),
  );
  let trigger: HTMLElement | null = $state(null);

  /** The menu's item is about to go, and a dialog gives the focus back to where it was. */
  function openSettings(): void {
    trigger?.focus();
    studio.run('scanSettings');
  }
</script>

<div class="split">
  <CommandButton command="scan" icon={ScanLine} text="Scan" look="plain" label={last && `Scan: ${summaryOf(last)}`} />
  {#if named.length === 0}
    <CommandButton command="scanSettings" icon={ChevronDown} look="plain" />
  {:else}
    <DropdownMenu.Root>
      <DropdownMenu.Trigger
        bind:ref={trigger}
        class="button square"
        aria-label="Profiles and settings"
        disabled={!studio.can('scan')}
      >
        <ChevronDown aria-hidden="true" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          class="page-menu scan-menu"
          aria-label="Profiles"
          align="start"
          sideOffset={4}
          preventScroll={false}
        >
          {#each named as { name, profile } (name)}
            <DropdownMenu.Item class="profile" onSelect={() => scanning.start(profile)}>
              <span>{name}</span>
              <span class="muted">{summaryOf(profile)}</span>
            </DropdownMenu.Item>
          {/each}
          <DropdownMenu.Separator />
          <DropdownMenu.Item onSelect={openSettings}>
            {studio.commands.scanSettings.label}
            <span class="muted" aria-hidden="true">{studio.shortcut('scanSettings')}</span>
          </DropdownMenu.Item>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  {/if}
</div>

<style>
  .split {
    display: flex;
  }

  .split :global(.button:first-child) {
    padding: 0 0.7rem;
    border-radius: var(--radius) 0 0 var(--radius);
  }

  .split :global(.button.square) {
    width: 1.85rem;
    border-left: 0;
    border-radius: 0 var(--radius) var(--radius) 0;
  }

  :global {
    .scan-menu {
      max-width: 32rem;
      max-height: 80vh;
      overflow-y: auto;
    }

    .scan-menu.page-menu .profile {
      display: grid;
      justify-content: start;
      gap: 0;
      overflow-wrap: anywhere;
    }

    .scan-menu .profile .muted {
      font-size: var(--small);
    }

    .scan-menu [data-dropdown-menu-separator] {
      margin: 0.3rem 0.7rem;
      border-top: 1px solid var(--line);
    }
  }
</style>
