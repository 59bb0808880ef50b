<!-- A section that is one click down. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    children: Snippet;
  }
  const { title, children }: Props = $props();
</script>

<details>
  <summary>{title}</summary>
  <div class="stack">{@render children()}</div>
</details>

<style>
  details {
    border-bottom: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
  summary {
    padding: var(--space-3) var(--space-4);
    cursor: pointer;
    font-weight: 650;
    outline-offset: -2px;
  }
  div {
    padding: 0 var(--space-4) var(--space-4);
  }
</style>
