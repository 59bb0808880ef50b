<script lang="ts">
  import { groupedNotices } from '../../core/base/notices.ts';
  import ToneIcon from './ToneIcon.svelte';

  interface Props {
    items: readonly string[];
  }
  const { items }: Props = $props();
</script>

{#if items.length > 0}
  <ul class="stack">
    {#each groupedNotices(items) as item, i (i)}<li><ToneIcon tone="caution" />{item}</li>{/each}
  </ul>
{/if}

<style>
  li {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    align-items: start;
    gap: var(--space-2);
    font-size: var(--text-s);
  }
</style>
