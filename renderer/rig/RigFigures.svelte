<!-- Each pair of cameras, where each camera is, and one click down, its own calibration. -->
<script lang="ts">
  import { twoDigits } from '../../core/base/text.ts';
  import { modelNamed } from '../../core/camera/models/registry.ts';
  import { opticsRows } from '../../core/estimate/intrinsics/describe.ts';
  import { measuredPairs, pairName, pairRows, poseConvention, poseRows } from '../../core/estimate/rig/describe.ts';
  import type { Rig } from '../../core/estimate/rig/result.ts';
  import Parameters from '../calibrate/Parameters.svelte';
  import Figures from '../components/Figures.svelte';
  import More from '../components/More.svelte';
  import Section from '../components/Section.svelte';
  import { formatPx } from '../lib/format.ts';

  interface Props {
    rig: Rig;
  }
  const { rig }: Props = $props();
</script>

{#each rig.cameras.slice(1) as camera, i (i)}
  <Section title="{camera.name}: position and angles">
    <Figures rows={poseRows(camera, rig.lengthUnit)} />
    {#if i === 0}<p class="note">{poseConvention(rig)}</p>{/if}
  </Section>
{/each}
{#each measuredPairs(rig) as pair (pair.cameras.join())}
  <Section title={pairName(rig, pair)}><Figures rows={pairRows(rig, pair)} /></Section>
{/each}
{#each rig.cameras as camera, i (i)}
  <More title="{camera.name}: {modelNamed(camera.model).label}{camera.held ? ', held' : ''}">
    <Figures
      rows={[
        ...opticsRows(camera, rig.lengthUnit),
        ['Uncertainty', camera.uncertaintyPx ? `${twoDigits(camera.uncertaintyPx)} px` : null],
        ['RMS error', formatPx(camera.rms)],
        ['Views used', String(camera.viewsUsed)],
      ]}
    />
    <Parameters result={camera} />
  </More>
{/each}
