<script lang="ts">
  import type { HTMLInputAttributes } from 'svelte/elements';
  import Labelled from './Labelled.svelte';
  import TextBox from './TextBox.svelte';

  interface Props extends Omit<HTMLInputAttributes, 'value'> {
    label: string;
    hint?: string;
    value: string;
  }

  let { label, hint, value = $bindable(), ...rest }: Props = $props();
</script>

<Labelled {label} {hint}>
  {#snippet children(ties)}<TextBox maxlength={200} {...ties} {...rest} bind:value />{/snippet}
</Labelled>
