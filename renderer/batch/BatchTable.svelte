<script lang="ts">
  import { CircleDot } from '@lucide/svelte';
  import { readingIn, type Spread } from '../../core/assess/conformity/batch.ts';
  import { labelOf, UNIT_LABELS } from '../../core/assess/conformity/describe-batch.ts';
  import { describeRow } from '../../core/assess/conformity/describe.ts';
  import type { SessionUnit } from '../../electron/results/batch.ts';
  import SimulatedTag from '../components/SimulatedTag.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { formatDate } from '../lib/format.ts';
  import { stepHref } from '../lib/route.svelte.ts';
  import { VERDICT_TONES, type Tone } from '../lib/tones.ts';

  interface Props {
    units: SessionUnit[];
    spreads: Spread[];
  }
  const { units, spreads }: Props = $props();
  const TONES: Record<SessionUnit['verdict'], Tone> = { ...VERDICT_TONES, error: 'fail', unfinished: 'idle' };
</script>

<table aria-label="Units">
  <thead>
    <tr>
      <th>Unit</th><th>Verdict</th>{#each spreads as spread, k (k)}<th class="value">{labelOf(spread)}</th>{/each}
    </tr>
  </thead>
  <tbody>
    {#each units as unit, i (unit.sessionId)}
      <tr>
        <th scope="row">
          <a href={stepHref(unit.sessionId)}>{unit.name}</a>
          {#if unit.simulated}<SimulatedTag />{/if}
          <p class="note">{formatDate(unit.createdAt)}{unit.hasOtherLimits ? ', by other limits' : ''}</p>
        </th>
        <td class="verdict">
          <span class="row"><ToneIcon tone={TONES[unit.verdict]} />{UNIT_LABELS[unit.verdict]}</span>
          {#if unit.verdict !== 'pass'}<p class="note">{unit.reason}</p>{/if}
        </td>
        {#each spreads as spread, k (k)}
          {@const row = readingIn(unit, spread)}
          <td class="value">
            {#if row && 'verdict' in row && row.verdict !== 'pass'}<ToneIcon tone={VERDICT_TONES[row.verdict]} />{/if}
            {row ? describeRow(row).value : '–'}
            {#if spread.odd.includes(i)}<p class="odd"><CircleDot /> Odd</p>{/if}
          </td>
        {/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  th,
  td {
    padding: var(--space-2) var(--space-3);
    vertical-align: top;
  }
  thead th {
    font-size: var(--text-s);
    vertical-align: bottom;
  }
  tbody tr {
    border-top: 1px solid var(--line);
  }
  tbody th {
    min-width: 170px;
    overflow-wrap: anywhere;
  }
  a {
    color: var(--accent);
    font-weight: 550;
    text-decoration: underline;
  }
  .verdict {
    min-width: 240px;
  }
  .value {
    text-align: right;
  }
  td.value {
    white-space: nowrap;
  }
  td.value :global(svg) {
    vertical-align: middle;
  }
  .odd {
    font-size: var(--text-s);
    font-weight: 650;
  }
</style>
