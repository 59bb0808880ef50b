<!-- Labelled values. A label that has a line of help shows it when pressed. -->
<script lang="ts">
  import { HELP } from '../lib/help.ts';

  interface Props {
    /** A row whose value is null is left out. */
    rows: [label: string, value: string | null][];
  }
  const { rows }: Props = $props();
  let explained = $state<string | null>(null);
</script>

<dl>
  {#each rows as [label, value] (label)}
    {#if value !== null}
      <dt class="muted">
        {#if HELP[label]}
          <button
            title={HELP[label]}
            aria-expanded={explained === label}
            onclick={() => (explained = explained === label ? null : label)}
          >
            {label}
          </button>
        {:else}{label}{/if}
      </dt>
      <dd>{value}</dd>
      {#if explained === label}<dd class="note help">{HELP[label]}</dd>{/if}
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
  button {
    cursor: help;
    text-decoration: underline dotted var(--line-strong);
    text-underline-offset: 3px;
  }
  .help {
    grid-column: span 2;
    margin-bottom: var(--space-1);
    text-align: left;
  }
</style>
