<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import { arrowsPath, ringsPath } from '../../core/base/geometry/paths.ts';
  import { thinned, roundDown } from '../../core/base/math/statistics.ts';
  import type { Calibration, ViewResult } from '../../core/estimate/intrinsics/result.ts';
  import { isBoardOf } from '../../core/targets/several-boards.ts';
  import type { ViewState } from '../../electron/results/state.ts';
  import Chart from '../components/Chart.svelte';
  import Key from '../components/Key.svelte';
  import Photo from '../components/Photo.svelte';
  import PictureWithCharts from '../components/PictureWithCharts.svelte';
  import Viewer from '../components/Viewer.svelte';

  interface Props {
    result: Pick<Calibration, 'rms' | 'imageSize' | 'parameters'> & { views: Pick<ViewResult, 'name' | 'residuals'>[] };
    view: ViewState | undefined;
  }
  const { result, view }: Props = $props();
  const MAX_DRAWN = 4000;
  const own = $derived(result.views.filter(({ name }) => view && isBoardOf(name, view.name)));
  const ownKept = $derived(own.flatMap(({ residuals }) => residuals).filter((residual) => residual[4]));
  const all = $derived(result.views.flatMap(({ residuals }) => residuals));
  const kept = $derived(
    thinned(
      all.filter((residual) => residual[4]),
      MAX_DRAWN,
    ),
  );
  const gain = $derived(Math.max(1, roundDown(result.imageSize[0] / 45 / Math.max(0.01, result.rms))));
  const reach = $derived(3.5 * Math.max(0.01, result.rms));
  /** Few enough that their labels do not touch in a small window. */
  const ticksIn = (lengthPx: number): number => Math.max(2, Math.floor(lengthPx / 70));

  function scatter(width: number, height: number): Plot.PlotOptions {
    return {
      x: { domain: [-reach, reach], label: 'Right, px', labelArrow: false, ticks: ticksIn(width), grid: true },
      y: { domain: [reach, -reach], label: 'Down, px', labelArrow: false, ticks: ticksIn(height), grid: true },
      clip: true,
      marks: [
        Plot.dot(kept, { x: '2', y: '3', r: 1.2, fill: 'var(--accent)', opacity: 0.5 }),
        Plot.dot(ownKept, { x: '2', y: '3', r: 1.8, fill: 'var(--pass)' }),
      ],
    };
  }

  function byRadius(width: number, height: number): Plot.PlotOptions {
    const x = ([u, v]: number[]): number => Math.hypot(u - result.parameters.cx, v - result.parameters.cy);
    const y = ([, , errorU, errorV]: number[]): number => Math.hypot(errorU, errorV);
    return {
      x: { label: 'From the centre, px', labelArrow: false, ticks: ticksIn(width), zero: true },
      y: { label: 'Error, px', labelArrow: false, ticks: ticksIn(height), zero: true, grid: true },
      marks: [
        Plot.dot(kept, { x, y, r: 1.2, fill: 'var(--accent)', opacity: 0.5 }),
        Plot.dot(ownKept, { x, y, r: 1.8, fill: 'var(--pass)' }),
      ],
    };
  }
</script>

<PictureWithCharts>
  <Viewer size={result.imageSize} label="Residuals, from each point to where the calibration puts it">
    {#snippet picture()}<Photo {view} dimmed />{/snippet}
    {#snippet marks(unit)}
      <path d={arrowsPath(kept, gain, 3 * unit)} stroke="var(--mark-guide)" stroke-width={0.7 * unit} opacity="0.65" />
      <path d={arrowsPath(ownKept, gain, 5 * unit)} stroke="var(--mark)" />
      <path
        d={ringsPath(
          all.filter((residual) => !residual[4]),
          4 * unit,
        )}
        stroke="var(--mark-bad)"
      />
    {/snippet}
    {#snippet legend()}
      <span>Arrows ×{gain}</span>
      <Key color="var(--mark)" text="This view" /><Key color="var(--mark-guide)" text="All views" /><Key
        color="var(--mark-bad)"
        text="Rejected"
      />
    {/snippet}
  </Viewer>
  {#snippet charts()}
    <Chart title="Residuals" options={scatter} />
    <Chart title="Error across the field" options={byRadius} />
  {/snippet}
</PictureWithCharts>
