<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import type { Rig } from '../../core/estimate/rig/result.ts';
  import Chart from '../components/Chart.svelte';

  interface Props {
    rig: Rig;
    selected: string | undefined;
  }
  const { rig, selected }: Props = $props();
  const LABEL_WIDTH_PX = 36;

  /** A row of bars for each camera, so that any number of them can be told apart without colours. */
  function bars(width: number): Plot.PlotOptions {
    const views = rig.frames.flatMap(({ name: frame, views }) =>
      views.flatMap(({ camera, rms }) => (rms === null ? [] : { frame, camera: rig.cameras[camera].name, rms })),
    );
    const names = rig.frames.map(({ name }) => name);
    const every = Math.ceil((names.length * LABEL_WIDTH_PX) / width);
    return {
      marginRight: 64,
      x: {
        type: 'band',
        domain: names,
        label: 'Frame',
        ticks: names.filter((_, i) => i % every === 0),
        tickFormat: (name: string) => name.slice(-5),
      },
      y: { label: 'RMS error, px', labelArrow: false, ticks: 3, grid: true },
      fy: { domain: rig.cameras.map(({ name }) => name), label: null, padding: 0.2 },
      marks: [
        Plot.barY(views, {
          x: 'frame',
          y: 'rms',
          fy: 'camera',
          fill: ({ frame }) => (frame === selected ? 'var(--text)' : 'var(--accent)'),
        }),
        Plot.ruleY([rig.rms], { stroke: 'var(--text)', strokeDasharray: '4 3' }),
        Plot.ruleY([0], { stroke: 'var(--line-strong)' }),
      ],
    };
  }
</script>

<Chart title="The error of each frame. The dashed line is that of all." options={bars} />
