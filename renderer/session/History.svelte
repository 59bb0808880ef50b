<script lang="ts">
  import Section from '../components/Section.svelte';
  import { formatDate } from '../lib/format.ts';

  interface Props {
    results: { id: number; createdAt: string; text: string }[];
    shownId: number | undefined;
    onchoose: (id: number) => void;
  }
  const { results, shownId, onchoose }: Props = $props();
</script>

{#if results.length > 1}
  <Section title="History">
    {#each results as { id, createdAt, text } (id)}
      <button aria-current={id === shownId} onclick={() => onchoose(id)}>
        {text}<span class="note">{formatDate(createdAt)}</span>
      </button>
    {/each}
  </Section>
{/if}

<style>
  button {
    display: grid;
    padding: var(--space-1) var(--space-3);
    border-radius: var(--radius);
    text-align: left;
  }
  button:hover,
  button[aria-current='true'] {
    background: var(--raised);
  }
  button[aria-current='true'] {
    box-shadow: inset 3px 0 var(--accent);
  }
</style>
