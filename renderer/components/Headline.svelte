<!-- The number that the user came for. -->
<script lang="ts">
  import { withError } from '../../core/base/text.ts';

  interface Props {
    label: string;
    value: number;
    error?: number | null;
    /** As it follows a number. */
    unit: string;
  }
  const { label, value, error = null, unit }: Props = $props();
  const shown = $derived(withError(error ? value : Number(value.toPrecision(3)), error));
</script>

<div role="group" aria-label={label}>
  <p class="number">
    {shown.value}{#if unit === '°'}{unit}{:else}<span>{unit}</span>{/if}
  </p>
  <p class="muted">{label}{shown.error ? `, ± ${shown.error}${unit}` : ''}</p>
</div>

<style>
  .number {
    font-size: var(--text-gauge);
    font-variant-numeric: tabular-nums;
    font-weight: 650;
    line-height: 1.15;
  }
  span {
    font-size: var(--text-xl);
    font-weight: 500;
  }
</style>
