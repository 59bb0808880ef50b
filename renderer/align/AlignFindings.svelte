<script lang="ts">
  import { formatPixel, plusMinus, twoDigits } from '../../core/base/text.ts';
  import { centerOffsets } from '../../core/estimate/alignment/centring.ts';
  import {
    CENTER_LABELS,
    centringVerdict,
    REFERENCE_LABELS,
    UNJUDGED_CENTRING,
    type Alignment,
  } from '../../core/estimate/alignment/result.ts';
  import Chart from '../components/Chart.svelte';
  import Figures from '../components/Figures.svelte';
  import Headline from '../components/Headline.svelte';
  import More from '../components/More.svelte';
  import Section from '../components/Section.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { formatFigure, formatPx } from '../lib/format.ts';
  import { VERDICT_TONES } from '../lib/tones.ts';
  import { histogramChart } from './charts.ts';
  import MirrorFindings from './MirrorFindings.svelte';

  interface Props {
    result: Alignment;
    stale: boolean;
  }
  const { result, stale }: Props = $props();
  const { P, epsilon, mirrorPose } = $derived(result);
  const centring = $derived(centringVerdict(result));
  const offsets = $derived(centerOffsets(result));
  const symmetry = $derived(offsets.find(({ of }) => of === 'symmetry'));
</script>

{#if mirrorPose}<MirrorFindings pose={mirrorPose} {stale} />{/if}
<Section>
  <Verdict
    tone={centring ? VERDICT_TONES[centring] : 'idle'}
    label="Centring: {result.offsetPx === null ? 'not measured' : (centring ?? 'not judged')}"
    {stale}
  />
  {#each mirrorPose ? [] : offsets.slice(0, 1) as { of, offsetPx, errorPx } (of)}
    <Headline label="Centre offset" value={offsetPx} error={errorPx} unit=" px" />
  {/each}
  <Figures
    rows={[
      ['Centre of symmetry', symmetry ? `${plusMinus(symmetry.offsetPx, symmetry.errorPx)} px` : 'Not placed'],
      ['Centre of the rim', result.rim ? formatPx(result.rimOffsetPx, 1) : 'No rim found'],
    ]}
  />
  <p class="note">
    From {REFERENCE_LABELS[result.referenceSource]}. {centring
      ? `The tolerance is ${result.tolerancePx} px.`
      : UNJUDGED_CENTRING}
  </p>
</Section>
<Section>
  <Verdict tone={VERDICT_TONES[result.verdict]} label="Symmetry: {result.verdict}" {stale} />
  <Figures
    rows={[['Asymmetry P', `${formatFigure(P)}${P === null ? '' : P < epsilon ? ' <' : ' ≥'} ε = ${epsilon}`]]}
  />
  <p class="note">About {formatPixel(result.center)}, {CENTER_LABELS[result.centerSource]}.</p>
</Section>
<More title="More on the symmetry test">
  <Figures
    rows={[
      ['P before allowing for noise', formatFigure(result.rawP)],
      [
        'Sideways error',
        result.tangentialRmsDeg === null
          ? null
          : `${formatPx(result.tangentialRmsPx, 2)}, ${twoDigits(result.tangentialRmsDeg)}°`,
      ],
      ['Smallest visible fault', result.visibleFaultDeg === null ? null : `${twoDigits(result.visibleFaultDeg)}°`],
    ]}
  />
  <div class="chart"><Chart title="Groups of corners against ε" options={() => histogramChart(result)} /></div>
</More>

<style>
  .chart {
    display: grid;
    height: 220px;
  }
</style>
