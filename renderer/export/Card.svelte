<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    about: string;
    children: Snippet;
  }

  const { title, about, children }: Props = $props();
</script>

<section class="stack">
  <h2>{title}</h2>
  <p class="muted">{about}</p>
  {@render children()}
</section>

<style>
  section {
    padding: var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--panel);
    overflow-wrap: anywhere;
  }

  h2 {
    font-size: var(--text-l);
  }
</style>
