<script lang="ts">
  import type { LucideIcon } from '@lucide/svelte';
  import type { CommandId } from '../../main/ipc/contract.ts';
  import { useStudio } from '../state/studio.svelte.ts';

  interface Props {
    command: CommandId;
    icon?: LucideIcon;
    /** Without it the button is only its icon. */
    text?: string;
    /** Says more than the command's own label. */
    label?: string;
    look?: 'plain' | 'quiet' | 'primary';
    pressed?: boolean;
  }

  const { command, icon: Icon, text, label, look = 'quiet', pressed }: Props = $props();
  const studio = useStudio();
  const name = $derived(label ?? studio.commands[command].label);
  const shortcut = $derived(studio.shortcut(command));
</script>

<button
  type="button"
  class={['button', look, text === undefined && 'square']}
  aria-label={text === undefined ? name : undefined}
  aria-pressed={pressed}
  title={shortcut ? `${name} (${shortcut})` : undefined}
  disabled={!studio.can(command)}
  onclick={() => studio.run(command)}
>
  {#if Icon}<Icon aria-hidden="true" />{/if}
  {text}
</button>
