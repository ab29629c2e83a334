<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    /** In rem. */
    width: number;
    onsubmit: () => void;
    oncancel: () => void;
    children: Snippet;
    footer: Snippet;
  }

  const { title, width, onsubmit, oncancel, children, footer }: Props = $props();
  const titleId = $props.id();

  function show(dialog: HTMLDialogElement): () => void {
    const opener = document.activeElement;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('input:checked, input[type=password], [data-first-focus]')?.focus();
    return () => {
      dialog.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }

  const instead = (action: () => void) => (event: Event) => {
    event.preventDefault();
    action();
  };

  // Browsers let a page refuse the "cancel" event only once, and Escape may mean only "stop the job".
  function onkeydown(event: KeyboardEvent): void {
    if (event.key === 'Escape') instead(oncancel)(event);
  }
</script>

<svelte:window {onkeydown} />

<dialog {@attach show} aria-labelledby={titleId} style:width="{width}rem" oncancel={instead(() => oncancel())}>
  <form onsubmit={instead(() => onsubmit())}>
    <h2 id={titleId}>{title}</h2>
    <div class="body">{@render children()}</div>
    <div class="footer">{@render footer()}</div>
  </form>
</dialog>

<style>
  dialog {
    max-width: calc(100vw - 2rem);
    max-height: none;
    margin: auto;
    padding: 0;
    border: 1px solid transparent;
    border-radius: 0.85rem;
    background: var(--raised);
    /* The second shadow is the backdrop: older browsers pass no tokens to ::backdrop. */
    box-shadow:
      var(--float-shadow),
      0 0 0 100vmax var(--backdrop);
    color: inherit;
  }

  dialog::backdrop {
    background: none;
  }

  form {
    display: flex;
    flex-direction: column;
    max-height: calc(100vh - 2.5rem);
  }

  h2 {
    padding: 1.25rem 1.5rem 0.6rem;
    font-size: 1.23rem;
  }

  .body {
    display: grid;
    gap: 0.9rem;
    padding: 0.3rem 1.5rem 1.25rem;
    overflow-y: auto;
  }

  .footer {
    display: flex;
    align-items: center;
    justify-content: flex-end;
    gap: 0.6rem;
    padding: 0.9rem 1.5rem;
    border-top: 1px solid var(--line);
  }
</style>
