<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title?: string;
    children: Snippet;
  }
  const { title, children }: Props = $props();
</script>

<section class="stack">
  {#if title}<h2>{title}</h2>{/if}
  {@render children()}
</section>

<style>
  section {
    padding: var(--space-3) var(--space-4) var(--space-4);
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
