<!-- Fields that a spec may settle. They then show its value, and cannot be changed. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    /** What the spec gives for them, if anything. */
    by: unknown;
    children: Snippet;
  }
  const { by, children }: Props = $props();
</script>

<fieldset class="stack" disabled={Boolean(by)}>
  {@render children()}
  {#if by}<p class="note">The spec sets this.</p>{/if}
</fieldset>

<style>
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
    opacity: 1;
  }
</style>
