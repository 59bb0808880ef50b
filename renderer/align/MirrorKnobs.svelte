<script lang="ts">
  import { Random } from '../../core/base/math/random.ts';
  import type { Vec3 } from '../../core/base/geometry/vector.ts';
  import { TRUE_MIRROR_POSE } from '../../core/estimate/alignment/mirror/trace.ts';
  import { afterTurns, BENCH_SCREWS } from '../../core/simulate/mount.ts';
  import Section from '../components/Section.svelte';
  import Slider from '../components/Slider.svelte';
  import type { OpenSession } from '../session/open-session.svelte.ts';

  interface Props {
    session: OpenSession;
  }
  const { session }: Props = $props();
  const { tiltDeg, offsetMm } = $derived(session.settings.benchMirror);
  /** In the words of the instructions: right and down for moves, toward the right and the bottom for tilts. */
  const values = $derived([offsetMm[0], offsetMm[1], tiltDeg[1], -tiltDeg[0]]);
  const { benchScrews } = $derived(session.settings);
  const random = new Random(1);
  const KNOBS = [
    ['Move right', ' mm', 1.5],
    ['Move down', ' mm', 1.5],
    ['Tilt toward the right', '°', 3],
    ['Tilt toward the bottom', '°', 3],
  ] as const;

  function turn([right, down, tiltRight, tiltDown]: number[]): void {
    session.update({ benchMirror: { offsetMm: [right, down, 0], tiltDeg: [-tiltDown, tiltRight] } });
  }

  /** As if someone had been at the screws, so that they can put it right. */
  function loosen(): void {
    const turns = BENCH_SCREWS.map(() => random.uniform(-1.5, 1.5)) as Vec3;
    session.update({ benchMirror: afterTurns(TRUE_MIRROR_POSE, turns), benchScrews: [0, 0, 0] });
  }
</script>

<Section title="The simulated mount’s screws">
  {#each BENCH_SCREWS as name, i (name)}
    <Slider
      label="Screw {name}"
      value={benchScrews[i]}
      min={-5}
      max={5}
      step={1 / 16}
      text="{Math.abs(benchScrews[i])} turns {benchScrews[i] < 0 ? 'anticlockwise' : 'clockwise'}"
      onchange={(turns) => session.update({ benchScrews: benchScrews.with(i, turns) as Vec3 })}
    />
  {/each}
  <button class="button" onclick={loosen}>Upset the screws</button>
</Section>
<Section title="The simulated mirror’s knobs">
  {#each KNOBS as [label, unit, limit], i (label)}
    <Slider
      {label}
      value={values[i]}
      min={-limit}
      max={limit}
      step={0.01}
      text="{values[i].toFixed(2)}{unit}"
      onchange={(value) => turn(values.with(i, value))}
    />
  {/each}
  <button
    class="button"
    onclick={() => turn(KNOBS.map(([, , limit]) => Math.round(100 * limit * (random.next() - 0.5)) / 100))}
  >
    Knock it out of true
  </button>
</Section>
