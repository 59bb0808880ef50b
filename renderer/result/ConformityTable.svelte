<script lang="ts">
  import { describeRow } from '../../core/assess/conformity/describe.ts';
  import { QUANTITIES } from '../../core/assess/conformity/quantities.ts';
  import {
    VERDICT_LABELS,
    type Conformity,
    type ConformityRow,
    type Reading,
  } from '../../core/assess/conformity/result.ts';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { VERDICT_TONES } from '../lib/tones.ts';
  import LimitBar from './LimitBar.svelte';

  interface Props {
    conformity: Conformity;
  }
  const { conformity }: Props = $props();
  const all = $derived<(ConformityRow | Reading)[]>([...conformity.rows, ...conformity.readings]);
</script>

<table>
  <thead>
    <tr class="note"><th>Quantity</th><th>Value, and 95% interval</th><th>Limit</th><th>Verdict</th></tr>
  </thead>
  <tbody>
    {#each all as row, i (i)}
      {@const { label, value, error, interval, limit } = describeRow(row)}
      {@const isLast = all[i + 1]?.name !== row.name}
      <tr>
        <th scope="row">{label}</th>
        <td>
          <strong>{value}</strong>
          {#if row.error !== null}<span class="muted">{error}</span>
            <p class="note">{interval}</p>{/if}
        </td>
        {#if 'verdict' in row}
          <td>
            {limit}{#if row.value !== null}<LimitBar {row} value={row.value} />{/if}
          </td>
          <td><span class="row"><ToneIcon tone={VERDICT_TONES[row.verdict]} />{VERDICT_LABELS[row.verdict]}</span></td>
        {:else}<td class="muted" colspan="2">No limit</td>{/if}
      </tr>
      {#if isLast}<tr class="help"><td class="note" colspan="4">{QUANTITIES[row.name].help}</td></tr>{/if}
    {/each}
  </tbody>
</table>

<style>
  th,
  td {
    padding: var(--space-2) var(--space-3) 2px 0;
    vertical-align: top;
  }
  th {
    overflow-wrap: anywhere;
  }
  td {
    white-space: nowrap;
  }
  td:last-child {
    padding-right: 0;
  }
  tbody tr {
    border-top: 1px solid var(--line);
  }
  tbody th {
    color: var(--text);
    font-weight: 550;
  }
  tbody .help {
    border-top: 0;
  }
  .help td {
    padding: 0 0 var(--space-2);
    white-space: normal;
  }
  td :global(svg[height='18']) {
    display: block;
  }
</style>
