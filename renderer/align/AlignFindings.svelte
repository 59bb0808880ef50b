<script lang="ts">
  import { formatPixel, twoDigits } from '../../core/base/text.ts';
  import {
    CENTER_LABELS,
    centringVerdict,
    REFERENCE_LABELS,
    UNJUDGED_CENTRING,
    type Alignment,
  } from '../../core/estimate/alignment/result.ts';
  import Figures from '../components/Figures.svelte';
  import Section from '../components/Section.svelte';
  import Verdict from '../components/Verdict.svelte';
  import { formatFigure, formatPx } from '../lib/format.ts';
  import { VERDICT_TONES } from '../lib/tones.ts';
  import MirrorFindings from './MirrorFindings.svelte';

  interface Props {
    result: Alignment;
    stale: boolean;
  }
  const { result, stale }: Props = $props();
  const { P, epsilon, mirrorPose } = $derived(result);
  const centring = $derived(centringVerdict(result));
</script>

{#if mirrorPose}<MirrorFindings pose={mirrorPose} {stale} />{/if}
<Section>
  <Verdict tone={VERDICT_TONES[result.verdict]} label="ε test: {result.verdict}" {stale} />
  <p class="reading">
    P = {formatFigure(P)} <span class="muted">{P === null ? '' : P < epsilon ? '<' : '≥'} ε = {epsilon}</span>
  </p>
  <Figures
    rows={[
      ['Raw P', formatFigure(result.rawP)],
      [
        'Tangential RMS',
        result.tangentialRmsDeg === null
          ? null
          : `${formatPx(result.tangentialRmsPx, 2)}, ${twoDigits(result.tangentialRmsDeg)}°`,
      ],
      ['Smallest visible fault', result.visibleFaultDeg === null ? null : `${twoDigits(result.visibleFaultDeg)}°`],
    ]}
  />
  <p class="note">About {formatPixel(result.center)}, {CENTER_LABELS[result.centerSource]}.</p>
</Section>
<Section>
  <Verdict
    tone={centring ? VERDICT_TONES[centring] : 'idle'}
    label="Centring: {result.offsetPx === null ? 'not measured' : (centring ?? 'not judged')}"
    {stale}
  />
  <Figures
    rows={[
      [
        'Centre of symmetry',
        result.symmetryCenterErrorPx === null
          ? 'Not placed'
          : `${result.offsetPx?.toFixed(1)} ± ${formatPx(result.symmetryCenterErrorPx, 1)}`,
      ],
      ['Centre of the rim', result.rim ? formatPx(result.rimOffsetPx, 1) : 'No rim found'],
    ]}
  />
  <p class="note">
    From {REFERENCE_LABELS[result.referenceSource]}. {centring
      ? `The tolerance is ${result.tolerancePx} px.`
      : UNJUDGED_CENTRING}
  </p>
</Section>

<style>
  .reading {
    font-size: var(--text-xl);
    font-weight: 600;
  }
  .reading span {
    font-size: var(--text-l);
    font-weight: 400;
  }
</style>
