<script lang="ts">
  /** Without a colour it is hatched, for marks of mixed colours. */
  const { hex }: { hex: string | undefined } = $props();
</script>

<span aria-hidden="true" class:mixed={hex === undefined} style:background-color={hex}></span>

<style>
  span {
    display: block;
    flex: none;
    width: var(--chip, 1.6rem);
    height: var(--chip, 1.6rem);
    border: 1px solid var(--control-line);
    border-radius: 0.3rem;
    forced-color-adjust: none;
  }

  .mixed {
    background: repeating-linear-gradient(45deg, var(--muted) 0 2px, transparent 2px 5px);
  }
</style>
