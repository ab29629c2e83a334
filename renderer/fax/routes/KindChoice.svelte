<script lang="ts">
  import { KINDS } from '../words.ts';
  import { KIND_ICONS } from './icons.ts';
  import type { OwnKind } from './route-form.ts';

  const CHOICES: readonly (readonly [OwnKind, string])[] = [
    ['modem', 'A USB modem on a telephone line. It sends colour, knows whether a fax arrived, and can receive.'],
    ['mail', 'An online fax service that takes faxes by e-mail. You need an account with one, and no telephone line.'],
    ['hylafax', 'Your office’s fax server. It sends in black and white, and tells whether a fax arrived.'],
  ];

  const { onchoose }: { onchoose: (kind: OwnKind) => void } = $props();
</script>

<h3>How will your faxes go out?</h3>
{#each CHOICES as [kind, text] (kind)}
  {@const Icon = KIND_ICONS[kind]}
  <button type="button" onclick={() => onchoose(kind)}>
    <Icon aria-hidden="true" />
    <strong>{KINDS[kind]}</strong>
    <span class="muted">{text}</span>
  </button>
{/each}

<style>
  button {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: center;
    gap: 0.1rem 0.9rem;
    padding: 0.8rem 1rem;
    border: 1px solid var(--control-line);
    border-radius: 0.6rem;
    background: none;
    text-align: left;
  }

  button:hover {
    background: var(--hover);
  }

  button :global(.lucide) {
    grid-row: span 2;
    width: 1.7rem;
    height: 1.7rem;
    color: var(--accent-text);
  }

  strong {
    font-weight: 600;
  }
</style>
