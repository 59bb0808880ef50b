<script lang="ts">
  import { Grid3x3 } from '@lucide/svelte';
  import * as Plot from '@observablehq/plot';
  import { roundDown } from '../../core/base/math/statistics.ts';
  import { plusMinus, twoDigits } from '../../core/base/text.ts';
  import type { BoardReport } from '../../core/estimate/bench/board-report.ts';
  import Chart from '../components/Chart.svelte';
  import Empty from '../components/Empty.svelte';
  import Figures from '../components/Figures.svelte';
  import Verdict from '../components/Verdict.svelte';

  interface Props {
    /** Undefined for a result that never looked at the board. */
    board: BoardReport | null | undefined;
    unit: string;
  }
  const { board, unit }: Props = $props();
  /** Of a cell. A flatter board stays pale, and a truer print gets short lines. */
  const [LEAST_HEIGHT, LEAST_ERROR] = [0.005, 0.002];
  /** Room for the axes. */
  const [MARGIN_X, MARGIN_Y] = [66, 62];

  const corners = $derived(board?.corners ?? []);
  const spans = $derived(
    [0, 1].map((axis) => Math.max(...corners.map((c) => c[axis])) - Math.min(...corners.map((c) => c[axis]))),
  );
  /** The mean step between corners, along x and y. */
  const sides = $derived(spans.map((span, axis) => span / Math.max(1, new Set(corners.map((c) => c[axis])).size - 1)));
  const reach = $derived(Math.max(LEAST_HEIGHT * sides[0], ...corners.map(([, , , , height]) => Math.abs(height))));
  const magnification = $derived(
    roundDown(sides[0] / 2 / Math.max(LEAST_ERROR * sides[0], ...corners.map(([, , dx, dy]) => Math.hypot(dx, dy)))),
  );

  function drawing(width: number, height: number): Plot.PlotOptions {
    const [across, down] = spans.map((span, axis) => span + sides[axis]);
    const scale = Math.min((width - MARGIN_X) / across, (height - MARGIN_Y) / down);
    const edge = (axis: number, side: number) => (corner: number[]) => corner[axis] + (side * sides[axis]) / 2;
    const tip = (axis: number) => (corner: number[]) => corner[axis] + magnification * corner[2 + axis];
    return {
      width: scale * across + MARGIN_X,
      height: scale * down + MARGIN_Y,
      x: { label: `x, ${unit}`, labelArrow: false },
      y: { label: `y, ${unit}`, labelArrow: false, reverse: true },
      color: { scheme: 'BuRd', domain: [-1.3 * reach, 1.3 * reach] },
      marks: [
        Plot.rect(corners, { x1: edge(0, -1), x2: edge(0, 1), y1: edge(1, -1), y2: edge(1, 1), fill: '4' }),
        Plot.link(corners, { x1: '0', y1: '1', x2: tip(0), y2: tip(1), stroke: 'black', strokeWidth: 1.5 }),
        Plot.dot(corners, { x: '0', y: '1', r: 2, fill: 'black' }),
      ],
    };
  }
</script>

{#if board}
  <div class="panes">
    <div class="map">
      <Chart title="The board’s height and its print errors" options={drawing} />
      <p class="note">
        The deepest red stands {twoDigits(reach)}
        {unit} toward the camera, and the deepest blue as far away. A line shows where its corner truly lies, {magnification}
        times enlarged.
      </p>
    </div>
    <div class="side stack">
      <Verdict
        tone={board.quality === 'good' ? 'pass' : 'caution'}
        label={board.quality === 'good' ? 'Good enough' : 'Worth improving'}
      />
      <p>{board.message}</p>
      <Figures
        rows={[
          [
            'Aspect, %',
            board.aspect === null ? null : plusMinus(100 * (board.aspect - 1), 100 * (board.aspectError ?? 0)),
          ],
          ['Shear, °', board.shearDeg === null ? null : plusMinus(board.shearDeg, board.shearErrorDeg)],
          [`Bow in x, ${unit}`, board.bowMm && plusMinus(board.bowMm[0], board.bowErrorMm?.[0])],
          [`Bow in y, ${unit}`, board.bowMm && plusMinus(board.bowMm[1], board.bowErrorMm?.[1])],
          [`Twist, ${unit}`, board.twistMm === null ? null : plusMinus(board.twistMm, board.twistErrorMm)],
        ]}
      />
    </div>
  </div>
{:else}
  <Empty
    icon={Grid3x3}
    text={board === null
      ? 'The board is taken as drawn. Either the views show no fault in it, or this solve did not look for one.'
      : 'Calibrate again to measure the board.'}
  />
{/if}

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 310px;
    background: var(--panel);
  }
  .map {
    display: grid;
    grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  }
  .map p,
  .side {
    padding: var(--space-3);
  }
  .side {
    align-content: start;
    overflow-y: auto;
    border-left: 1px solid var(--line);
  }
</style>
