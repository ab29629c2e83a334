<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import Message from '../controls/Message.svelte';
  import { isBadNews } from '../state/notices.svelte.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  const { notices } = useStudio();
</script>

<section aria-label="Messages" aria-live="polite">
  <p class="for-screen-readers">{notices.announcement}</p>
  {#each notices.shown as notice (notice)}
    <div class="notice" role={isBadNews(notice) ? 'alert' : undefined}>
      <Message kind={notice.kind}>
        <strong>{notice.title}</strong>
        <div class="lines">
          {#each notice.lines as line, at (at)}<p>{line}</p>{/each}
        </div>
        {#if notice.action}
          <button type="button" class="button action" onclick={notice.action.run}>{notice.action.label}</button>
        {/if}
      </Message>
      <button type="button" class="button quiet square" aria-label="Dismiss" onclick={() => notices.dismiss(notice)}>
        <X aria-hidden="true" />
      </button>
    </div>
  {/each}
</section>

<style>
  section {
    position: fixed;
    right: 1rem;
    bottom: 3.2rem;
    z-index: 2;
    display: grid;
    gap: 0.6rem;
    width: 28rem;
  }

  .notice {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    padding: 0.9rem 0.9rem 1rem;
    border-radius: 0.7rem;
    background: var(--raised);
    box-shadow: var(--float-shadow);
  }

  strong {
    font-weight: 600;
  }

  .lines {
    max-height: 11rem;
    overflow-y: auto;
  }

  .lines p {
    margin-top: 0.25rem;
  }

  .action {
    height: 2rem;
    margin-top: 0.6rem;
  }

  .square {
    margin: -0.45rem -0.45rem 0 0.2rem;
  }
</style>
