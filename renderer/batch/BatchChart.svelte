<!-- One quantity of every unit, with its 95% interval, against the spec's limits. -->
<script lang="ts">
  import * as Plot from '@observablehq/plot';
  import { readingIn, type BatchUnit, type Spread } from '../../core/assess/conformity/batch.ts';
  import { labelOf } from '../../core/assess/conformity/describe-batch.ts';
  import { QUANTITIES } from '../../core/assess/conformity/quantities.ts';
  import Chart from '../components/Chart.svelte';
  import { VERDICT_TONES } from '../lib/tones.ts';

  interface Props {
    units: BatchUnit[];
    spread: Spread;
  }
  const { units, spread }: Props = $props();
  const SYMBOLS = { pass: 'circle', fail: 'square', inconclusive: 'triangle' };
  const LABEL_WIDTH_PX = 70;

  function chart(width: number): Plot.PlotOptions {
    const { unit, shownScale = 1 } = QUANTITIES[spread.name];
    const points = units.flatMap((each, x) => {
      const row = readingIn(each, spread);
      if (!row || row.value === null) return [];
      const [y, low, high] = [row.value, ...(row.interval ?? [row.value, row.value])].map(
        (value) => value * shownScale,
      );
      const judged = 'verdict' in row ? row : null;
      const color = judged ? `var(--${VERDICT_TONES[judged.verdict]})` : 'var(--accent)';
      const bounds = [judged?.min, judged?.max].flatMap((bound) =>
        typeof bound === 'number' ? bound * shownScale : [],
      );
      return { x, y, low, high, color, bounds, symbol: SYMBOLS[judged?.verdict ?? 'pass'] };
    });
    const every = Math.ceil((units.length * LABEL_WIDTH_PX) / width);
    return {
      marginLeft: 56,
      x: {
        domain: [-0.5, units.length - 0.5],
        label: 'Unit',
        labelArrow: false,
        ticks: [...units.keys()].filter((i) => i % every === 0),
        tickFormat: (i: number) => units[i].name.slice(-10),
      },
      y: {
        label: unit.trim() || null,
        labelArrow: false,
        ticks: 5,
        grid: true,
        nice: true,
        tickFormat: (value: number) => String(Number(value.toPrecision(8))),
      },
      symbol: { type: 'identity' },
      marks: [
        // Each unit has its own copy of the spec, so each gets its own stretch of the limit.
        Plot.ruleY(
          points.flatMap(({ x, bounds }) => bounds.map((y) => ({ x, y }))),
          { y: 'y', x1: ({ x }) => x - 0.5, x2: ({ x }) => x + 0.5, stroke: 'var(--fail)', strokeDasharray: '5 3' },
        ),
        Plot.ruleX(points, { x: 'x', y1: 'low', y2: 'high', stroke: 'color', strokeWidth: 2 }),
        Plot.dot(points, { x: 'x', y: 'y', fill: 'color', symbol: 'symbol', r: 4 }),
        Plot.dot(
          points.filter(({ x }) => spread.odd.includes(x)),
          { x: 'x', y: 'y', r: 10, stroke: 'var(--text)' },
        ),
      ],
    };
  }
</script>

<Chart title="{labelOf(spread)}, with 95% intervals. Limits are dashed, and odd units ringed." options={chart} />
