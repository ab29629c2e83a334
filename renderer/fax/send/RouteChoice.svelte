<script lang="ts">
  import Message from '../../controls/Message.svelte';
  import { useStudio } from '../../state/studio.svelte.ts';
  import type { Draft } from '../draft.svelte.ts';
  import Labelled from '../parts/Labelled.svelte';
  import Outcome from '../parts/Outcome.svelte';
  import type { RoutesPlace } from '../state.svelte.ts';
  import { Task } from '../task.svelte.ts';
  import { routeTitle } from '../words.ts';

  const props: { draft: Draft } = $props();
  const draft = $derived(props.draft);
  const { faxing } = useStudio();
  const task = new Task();
  const { settings, lacksPassword } = $derived(draft.route);
  const hasOwn = $derived(draft.routes.some((route) => route.settings.kind !== 'test'));

  const hint = $derived.by(() => {
    if (settings.kind === 'hylafax') return 'HylaFAX sends in black and white only.';
    if (settings.kind !== 'mail') return undefined;
    const colour =
      settings.attachment === 'tiff'
        ? 'This route sends in black and white only.'
        : 'Most fax services turn colour into black and white.';
    return `${colour} E-mail ends at “handed over”: Huefax cannot know whether the fax arrives.`;
  });

  const show = (place?: RoutesPlace): void => task.run(() => faxing.showRoutes(place));
</script>

<Labelled label="By" {hint}>
  {#snippet children(ties)}
    <select {...ties} bind:value={() => draft.route.name, (name) => (draft.routeName = name)}>
      {#each draft.routes as route (route.name)}<option value={route.name}>{routeTitle(route)}</option>{/each}
    </select>
    <button type="button" class="button" onclick={() => show(settings.kind === 'test' ? undefined : draft.route)}>
      Routes…
    </button>
  {/snippet}
</Labelled>
{#snippet callout(kind: 'info' | 'warning', title: string, text: string, action?: string, place?: RoutesPlace)}
  <div class={['callout', kind]}>
    <Message {kind}>
      <p><strong>{title}</strong> {text}</p>
      {#if action}<button type="button" class="button" onclick={() => show(place)}>{action}</button>{/if}
    </Message>
  </div>
{/snippet}
{#if settings.kind === 'test'}
  {@render callout(
    'warning',
    'This is only a test.',
    `Nothing leaves this computer: the fax comes back to your own inbox. To send a real fax, ${hasOwn ? 'choose one of your routes' : 'set up a modem, a fax service or a server'}.`,
    hasOwn ? undefined : 'Set up a route…',
    'new',
  )}
{:else if lacksPassword}
  {@render callout(
    'warning',
    'The password is missing.',
    'This route cannot send without it.',
    'Give it…',
    draft.route,
  )}
{:else if settings.kind === 'modem' && !faxing.routes?.sender.stationId}
  {@render callout('info', 'Who is it from?', 'The far end shows your number, once you give it.', 'Give it…', 'sender')}
{/if}
<Outcome {task} />

<style>
  .callout {
    margin-left: var(--labels);
    padding: 0.6rem 0.7rem;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--hover);
  }

  .warning {
    border-color: var(--warning);
    background: color-mix(in srgb, var(--warning) 9%, transparent);
  }

  strong {
    font-weight: 600;
  }

  .callout .button {
    height: 2rem;
    margin-top: 0.5rem;
  }
</style>
