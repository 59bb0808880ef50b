<!-- A value and its 95% interval, on the band between its limits. The row beside it says the same in words. -->
<script lang="ts">
  import type { ConformityRow } from '../../core/assess/conformity/result.ts';
  import { VERDICT_TONES } from '../lib/tones.ts';

  interface Props {
    row: ConformityRow;
    value: number;
  }
  const { row, value }: Props = $props();
  const [WIDTH, MARGIN] = [120, 14];
  const [low, high] = $derived(row.interval ?? [value, value]);
  const ends = $derived([low, high, row.min ?? 0, row.max ?? high]);
  const x = $derived.by(() => {
    const [from, to] = [Math.min(...ends), Math.max(...ends)];
    return (each: number): number => MARGIN + ((each - from) / (to - from || 1)) * (WIDTH - 2 * MARGIN);
  });
  const [left, right] = $derived([x(row.min ?? 0), row.max === null ? WIDTH : x(row.max)]);
</script>

<svg width={WIDTH} height="18" aria-hidden="true" style:color="var(--{VERDICT_TONES[row.verdict]})">
  <rect x={left} width={right - left} y="3" height="12" fill="var(--raised)" />
  {#each [row.min, row.max] as bound, i (i)}
    {#if bound !== null}<path d="M{x(bound)} 0v18" stroke="var(--line-strong)" stroke-width="2" />{/if}
  {/each}
  <path d="M{x(low)} 9H{x(high)}" stroke="currentColor" stroke-width="3" />
  <circle cx={x(value)} cy="9" r="3.5" fill="currentColor" />
</svg>
