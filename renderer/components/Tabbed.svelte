<!-- A stage that shows one of several panes. -->
<script lang="ts" generics="Value extends string">
  import type { Snippet } from 'svelte';
  import type { ChoiceProps } from './choice.ts';
  import Segments from './Segments.svelte';

  const { children, ...choice }: Omit<ChoiceProps<Value>, 'label'> & { children: Snippet } = $props();
</script>

<div class="tabbed">
  <div class="row"><Segments label="Show" {...choice} /></div>
  {@render children()}
</div>

<style>
  .tabbed {
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  }
  .row {
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--line);
    background: var(--panel);
  }
</style>
