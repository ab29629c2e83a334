<script lang="ts">
  import { untrack } from 'svelte';
  import type { RequestOf } from '../../main/ipc/contract.ts';
  import ColourDialogs from '../colour/Dialogs.svelte';
  import ComposeDialogs from '../compose/Dialogs.svelte';
  import DocumentDialogs from '../dialogs/DocumentDialogs.svelte';
  import ExportDialog from '../dialogs/ExportDialog.svelte';
  import PasswordDialog from '../dialogs/PasswordDialog.svelte';
  import FaxDialogs from '../fax/Dialogs.svelte';
  import Inspector from '../inspector/Inspector.svelte';
  import PageList from '../pages/PageList.svelte';
  import ScanDialogs from '../scan/Dialogs.svelte';
  import { followCurrentPage } from '../state/page-pictures.ts';
  import { provideStudio, type Studio } from '../state/studio.svelte.ts';
  import { isTyping, TEXT_COMMANDS } from '../text/typing.ts';
  import Viewer from '../viewer/Viewer.svelte';
  import EmptyState from './EmptyState.svelte';
  import FileDrop from './FileDrop.svelte';
  import NoticeStack from './NoticeStack.svelte';
  import StatusBar from './StatusBar.svelte';
  import Toolbar from './Toolbar.svelte';

  const props: { studio: Studio } = $props();
  const studio = provideStudio(untrack(() => props.studio));
  const { pages, adding, exporting } = studio;
  const pictures = followCurrentPage(studio);

  const name = $derived(pages.document.name ?? pages.all.at(0)?.file.name);

  $effect(() => studio.takeWaitingFiles());
  // Measuring waits while the workers have more pressing pages, or clean-up is about to change these.
  $effect(() =>
    studio.sizes.advance(exporting.running || studio.faxing.isSending || studio.scanning.run !== undefined),
  );

  // As text, so that main hears only of real changes.
  const shownState = $derived(
    JSON.stringify({
      enabled: studio.inDialog ? [] : studio.commandIds.filter((id) => studio.can(id)),
      view: studio.view,
      panel: studio.panel,
      compare: studio.compare,
    }),
  );
  $effect(() =>
    studio.notices.watch(studio.client.call('showState', JSON.parse(shownState) as RequestOf<'showState'>)),
  );

  function onkeydown(event: KeyboardEvent): void {
    const command = studio.commandFor(event);
    if (command === undefined || studio.inDialog || event.defaultPrevented) return;
    // Keys without Ctrl belong to the control that has the focus, if it has a use for them.
    const inControl = event.target instanceof Element && event.target.closest('select, input, textarea, [role=menu]');
    if (inControl && !event.ctrlKey && !event.metaKey) return;
    if (isTyping(event.target) && TEXT_COMMANDS.includes(command)) return;
    event.preventDefault();
    studio.run(command);
  }

  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (!studio.desktop && pages.document.unsaved) event.preventDefault();
  }
</script>

<svelte:window {onkeydown} {onbeforeunload} />
<svelte:head>
  <title>{name === undefined ? '' : `${pages.document.unsaved ? '• ' : ''}${name} – `}Huefax</title>
</svelte:head>

<div class="window">
  <Toolbar />
  <div class="rooms">
    {#if pages.current}
      <PageList />
      <Viewer page={pages.current} {pictures} />
      <Inspector page={pages.current} />
    {:else}
      <EmptyState />
    {/if}
  </div>
  <StatusBar />
</div>
<NoticeStack />
<FileDrop />
<DocumentDialogs />
<ComposeDialogs />
<ColourDialogs />
<ScanDialogs />
<FaxDialogs />
{#if exporting.open}
  <ExportDialog />
{:else}
  {#each adding.locked.slice(0, 1) as locked (locked.file)}<PasswordDialog
      name={locked.name}
      unlock={(password?: string) => adding.unlock(locked, password)}
    />{/each}
{/if}

<style>
  .window {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
    height: 100%;
  }

  .rooms {
    display: grid;
    grid-template: minmax(0, 1fr) / 12.4rem minmax(0, 1fr) 21rem;
  }
</style>
