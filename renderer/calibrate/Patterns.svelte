<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import { describeResiduals, residualFieldOf, type BoardShape } from '../../core/assess/compare/residual-field.ts';
  import { quantile } from '../../core/base/math/statistics.ts';
  import { twoDigits } from '../../core/base/text.ts';
  import type { Calibration } from '../../core/estimate/intrinsics/result.ts';
  import ArrowMap from '../components/ArrowMap.svelte';
  import Chart from '../components/Chart.svelte';

  interface Props {
    result: Calibration;
    unit: string;
  }
  const { result, unit }: Props = $props();
  const field = $derived(residualFieldOf(result));
  /** Of the board's side. A flatter board stays pale. */
  const LEAST_HEIGHT = 1e-3;

  function reachOf({ cells, sides }: BoardShape): number {
    return Math.max(
      LEAST_HEIGHT * sides[0] * Math.sqrt(cells.length),
      quantile(
        cells.map(([, , height]) => Math.abs(height)),
        0.95,
      ),
    );
  }

  function shape(board: BoardShape, width: number): Plot.PlotOptions {
    const [{ cells, sides }, reach] = [board, reachOf(board)];
    const edge =
      (axis: number, side: number) =>
      (cell: number[]): number =>
        cell[axis] + (side * sides[axis]) / 2;
    return {
      width,
      height: undefined,
      aspectRatio: 1,
      x: { label: `x, ${unit}`, labelArrow: false, ticks: 4 },
      y: { label: `y, ${unit}`, labelArrow: false, ticks: 4, reverse: true },
      color: { scheme: 'BuRd', domain: [-reach, reach], clamp: true },
      marks: [
        Plot.rect(cells, { x1: edge(0, -1), x2: edge(0, 1), y1: edge(1, -1), y2: edge(1, 1), fill: '2', inset: 0.5 }),
      ],
    };
  }
</script>

<div class="panes">
  <ArrowMap field={field.picture} label="The mean residual across the picture" leastPx={result.rms} />
  <div class="side">
    <p>{describeResiduals(field)}</p>
    <!-- A fitted shape has its own pane. -->
    {#if field.board && !result.boardShape}
      {@const board = field.board}
      <Chart title="The board’s shape" options={(width) => shape(board, width)} />
      <p class="note">Red stands {twoDigits(reachOf(board))} {unit} toward the camera, and blue as far away.</p>
    {/if}
  </div>
</div>

<style>
  .panes {
    display: grid;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr) 290px;
  }
  .side {
    display: grid;
    grid-template-rows: auto minmax(0, 1fr) auto;
    overflow: hidden;
    border-left: 1px solid var(--line);
    background: var(--panel);
  }
  p {
    padding: var(--space-3);
  }
</style>
