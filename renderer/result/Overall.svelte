<!-- The verdict, and beside it the number that the user came for. -->
<script lang="ts">
  import { describeRow } from '../../core/assess/conformity/describe.ts';
  import type { Job } from '../../core/assess/conformity/jobs.ts';
  import { QUANTITIES, type QuantityName } from '../../core/assess/conformity/quantities.ts';
  import { VERDICT_LABELS, type Conformity } from '../../core/assess/conformity/result.ts';
  import Headline from '../components/Headline.svelte';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { VERDICT_TONES } from '../lib/tones.ts';

  interface Props {
    conformity: Conformity;
  }
  const { conformity }: Props = $props();
  /** The first of these that was measured. */
  const WANTED: Record<Job, QuantityName[]> = {
    lens: ['focalPx'],
    mirror: ['tiltDeg', 'axisMissMm', 'centerOffsetPx'],
    rig: ['baselineMm', 'rotationDeg'],
    field: ['focalPx'],
  };
  const { verdict, job, rows, readings, reason, spec } = $derived(conformity);
  const measured = $derived([...rows, ...readings].filter(({ value }) => value !== null));
  const wanted = $derived(WANTED[job].flatMap((name) => measured.filter((row) => row.name === name)).at(0));
  const tone = $derived(VERDICT_TONES[verdict]);
</script>

<section aria-label="Verdict" style:border-color="var(--{tone})">
  <div>
    <p class="row large" style:color="var(--{tone})"><ToneIcon {tone} />{VERDICT_LABELS[verdict]}</p>
    <p>{reason}</p>
    <p class="note">Judged by {spec}</p>
  </div>
  {#if wanted}
    <Headline
      label={describeRow(wanted).label}
      value={wanted.value ?? 0}
      error={wanted.error}
      unit={QUANTITIES[wanted.name].unit}
    />
  {/if}
</section>

<style>
  section {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: var(--space-2) var(--space-5);
    padding: var(--space-4);
    border: 1px solid;
    border-left-width: 6px;
    border-radius: var(--radius);
    background: var(--panel);
    overflow-wrap: anywhere;
  }
  div:first-child {
    flex: 1 1 320px;
  }
  .large {
    font-size: var(--text-gauge);
    font-weight: 650;
    line-height: 1.15;
  }
</style>
