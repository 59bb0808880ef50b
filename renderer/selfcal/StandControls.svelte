<script lang="ts">
  import { STAND_LIMITS, type Stand } from '../../core/simulate/stand.ts';
  import Section from '../components/Section.svelte';
  import Slider from '../components/Slider.svelte';
  import type { BenchControl } from '../live/bench-control.svelte.ts';

  interface Props {
    bench: BenchControl;
    names: (keyof Stand)[];
  }
  const { bench, names }: Props = $props();
  const LABELS: Record<keyof Stand, [label: string, unit: string]> = {
    panDeg: ['Pan', '°'],
    tiltDeg: ['Tilt', '°'],
    railMm: ['Rail, forward', ' mm'],
    walkMm: ['Step sideways', ' mm'],
  };
</script>

<Section title="Simulated stand">
  {#each names as name (name)}
    <Slider
      label={LABELS[name][0]}
      value={bench.stand[name]}
      min={-STAND_LIMITS[name]}
      max={STAND_LIMITS[name]}
      text="{bench.stand[name]}{LABELS[name][1]}"
      onchange={(value) => bench.move({ [name]: value })}
    />
  {/each}
</Section>
