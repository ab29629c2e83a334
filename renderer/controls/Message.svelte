<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import type { Snippet } from 'svelte';

  const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert };

  const { kind, children }: { kind: keyof typeof ICONS; children: Snippet } = $props();
  const Icon = $derived(ICONS[kind]);
</script>

<div class="message">
  <span class={kind}><Icon role="img" aria-label={kind} /></span>
  <div class="selectable">{@render children()}</div>
</div>

<style>
  .message {
    display: flex;
    gap: 0.55rem;
    min-width: 0;
  }

  span {
    display: flex;
    padding-top: 0.08rem;
  }

  .info {
    color: var(--muted);
  }

  .success {
    color: var(--success);
  }

  .warning {
    color: var(--warning);
  }

  .error {
    color: var(--danger);
  }
</style>
