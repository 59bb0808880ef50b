<script lang="ts">
  interface Props {
    /** A row whose value is null is left out. */
    rows: [label: string, value: string | null][];
  }
  const { rows }: Props = $props();
</script>

<dl>
  {#each rows as [label, value] (label)}
    {#if value !== null}
      <dt class="muted">{label}</dt>
      <dd>{value}</dd>
    {/if}
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 2px var(--space-3);
  }
  dd {
    text-align: right;
  }
</style>
