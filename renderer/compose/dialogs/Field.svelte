<script lang="ts">
  interface Props {
    label: string;
    value: string;
    maxlength: number;
    /** More than one makes it a box for paragraphs. */
    rows?: number;
    /** Takes the focus once the dialog is open. */
    first?: boolean;
  }

  let { label, value = $bindable(), maxlength, rows = 1, first = false }: Props = $props();
</script>

<label>
  <span class="muted">{label}</span>
  {#if rows > 1}
    <textarea bind:value {rows} {maxlength} dir="auto"></textarea>
  {:else}
    <input data-first-focus={first || undefined} type="text" bind:value {maxlength} dir="auto" autocomplete="off" />
  {/if}
</label>

<style>
  label {
    display: grid;
    grid-template-columns: 4.6rem minmax(0, 1fr);
    align-items: baseline;
  }

  input,
  textarea {
    width: 100%;
    padding: 0.32rem 0.5rem;
    border: 1px solid var(--control-line);
    border-radius: var(--radius);
    background: var(--control);
    color: inherit;
    font: inherit;
    resize: none;
  }
</style>
