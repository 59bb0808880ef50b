<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    children: Snippet;
    /** One above the other. */
    charts: Snippet;
  }
  const { children, charts }: Props = $props();
</script>

<div class="panes">
  {@render children()}
  <div class="charts">{@render charts()}</div>
</div>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) min(290px, 42%);
  }
  .charts {
    display: grid;
    grid-auto-rows: minmax(0, 1fr);
    gap: 1px;
    padding-left: 1px;
    background: var(--line);
  }
</style>
