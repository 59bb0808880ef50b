<!-- A bull's-eye that reads from two metres. The ring is the tolerance, the blot is the error, and the arrow is the way to go. -->
<script lang="ts">
  import { arrowsPath } from '../../core/base/geometry/paths.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import { REGION_SIGMAS, sizeErrorOf, sizeOf, verdictOfDial, type Dial } from '../../core/estimate/alignment/dial.ts';
  import ToneIcon from '../components/ToneIcon.svelte';
  import { VERDICT_TONES } from '../lib/tones.ts';

  interface Props {
    dial: Dial;
  }
  const { dial }: Props = $props();
  const size = $derived(sizeOf(dial));
  const verdict = $derived(verdictOfDial(dial));
  const tone = $derived(VERDICT_TONES[verdict]);
  const WHERE = { pass: 'within', fail: 'beyond', inconclusive: 'not clear of' };
  /** The scale is logarithmic, so that a large error stays on the dial and a small one still shows. */
  const radiusOf = (tolerances: number): number => Math.min(96, 22 * Math.log2(1 + tolerances));
  const placeOf = (value: number[]): number[] =>
    value.map((each) => (each / (Math.hypot(...value) || 1)) * radiusOf(Math.hypot(...value) / dial.tolerance));
  const [x, y] = $derived(placeOf(dial.value));
  /** The outline of the 95% ellipse, from the covariance's Cholesky factor. */
  const region = $derived.by(() => {
    const [[xx, xy], [, yy]] = dial.covariance;
    const [a, b] = [Math.sqrt(xx), xy / Math.sqrt(xx) || 0];
    const c = Math.sqrt(Math.max(0, yy - b * b));
    return Array.from({ length: 48 }, (_, i) => {
      const [u, v] = [Math.cos, Math.sin].map((part) => REGION_SIGMAS * part((i * Math.PI) / 24));
      return placeOf([dial.value[0] + a * u, dial.value[1] + b * u + c * v]);
    }).join(' ');
  });
</script>

<figure style:--tone="var(--{tone})">
  <svg viewBox="-104 -104 208 208" role="img" aria-label="{dial.label}: {WHERE[verdict]} the tolerance" fill="none">
    <path d="M-100 0H100M0 -100V100" stroke="var(--line)" />
    {#each [4, 16] as ring (ring)}
      <circle r={radiusOf(ring)} stroke="var(--line-strong)" stroke-width="0.6" />
      <text x="3" y={-radiusOf(ring) - 3}>{twoDigits(ring * dial.tolerance)}{dial.unit}</text>
    {/each}
    <circle r={radiusOf(1)} stroke="var(--pass)" fill="var(--pass)" fill-opacity="0.15" />
    <polygon points={region} fill="var(--tone)" fill-opacity="0.25" />
    {#if verdict === 'fail'}<path
        d={arrowsPath([[x, y, -x, -y]], 0.9, 10)}
        stroke="var(--tone)"
        stroke-width="2.5"
        stroke-linecap="round"
      />{/if}
    <circle cx={x} cy={y} r="4" fill="var(--tone)" />
  </svg>
  <figcaption>
    <strong>
      <ToneIcon {tone} />{size.toFixed(dial.label === 'Centre' ? 1 : 2)}{dial.unit}
    </strong>
    <span class="muted">
      {dial.label}{dial.error > 0 ? ` ± ${twoDigits(sizeErrorOf(dial))}` : ''}, tolerance {dial.tolerance}{dial.unit}
    </span>
  </figcaption>
</figure>

<style>
  figure {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
    min-width: 0;
    padding: var(--space-2);
  }
  svg {
    width: 100%;
    height: 100%;
  }
  text {
    fill: var(--muted);
    font-size: 8px;
  }
  figcaption {
    display: grid;
    justify-items: center;
  }
  strong {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    font-size: var(--text-gauge);
    font-variant-numeric: tabular-nums;
    line-height: 1.1;
  }
</style>
