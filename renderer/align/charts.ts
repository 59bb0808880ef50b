import * as Plot from '@observablehq/plot';
import { worstOffset } from '../../core/estimate/alignment/centring.ts';
import { HISTOGRAM, type Alignment, type Centring } from '../../core/estimate/alignment/result.ts';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function powerOfTen(value: number): string {
  const exponent = Math.round(Math.log10(value));
  return exponent === 0
    ? '1'
    : `10${String(exponent)
        .replace('-', '⁻')
        .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

export function histogramChart({ histogram, epsilon }: Alignment): Plot.PlotOptions {
  const edge = (bin: number): number => 10 ** (HISTOGRAM.lowestExponent + bin / HISTOGRAM.binsPerDecade);
  const bins = histogram.map((count, bin) => ({ from: edge(bin), to: edge(bin + 1), count }));
  return {
    x: {
      type: 'log',
      label: 'Asymmetry of a group',
      labelArrow: false,
      ticks: [1e-10, 1e-8, 1e-6, 1e-4, 1e-2, 1],
      tickFormat: powerOfTen,
    },
    y: {
      type: 'sqrt',
      label: 'Groups',
      labelArrow: false,
      ticks: 4,
      tickFormat: (count: number) => (count < 1000 ? String(count) : `${count / 1000}k`),
      grid: true,
    },
    marks: [
      Plot.rectY(bins, {
        x1: 'from',
        x2: 'to',
        y: 'count',
        fill: ({ from }) => (from >= epsilon * 0.999 ? 'var(--fail)' : 'var(--accent)'),
        insetLeft: 0.5,
      }),
      Plot.ruleX([epsilon], { stroke: 'var(--text)', strokeDasharray: '4 3' }),
      Plot.text([epsilon], {
        x: (value: number) => value,
        text: () => 'ε',
        frameAnchor: 'top',
        dy: -15,
        fill: 'var(--text)',
        fontSize: 14,
      }),
    ],
  };
}

/** A bull's-eye about where the centre belongs, the same way up as the picture. */
export function centringChart(centring: Centring, width: number, height: number): Plot.PlotOptions {
  const { symmetryCenter, rim, referenceCenter, tolerancePx, centered } = centring;
  const worst = worstOffset(centring);
  const reach = 1.2 * Math.max(tolerancePx, Math.hypot(...(worst ?? [0])));
  const side = Math.min(width - 56, height - 48);
  const ring = (radius: number): number[][] =>
    Array.from({ length: 73 }, (_, i) => [radius * Math.cos(i / 11.459), radius * Math.sin(i / 11.459)]);
  const offsetOf = (center: number[] | null | undefined): number[][] =>
    center ? [[center[0] - referenceCenter[0], center[1] - referenceCenter[1]]] : [];
  const color = centered === null ? 'var(--accent)' : centered ? 'var(--pass)' : 'var(--fail)';
  const limits = centring.centringJudged === false ? [] : [tolerancePx];
  return {
    marginTop: 10,
    marginLeft: (width - side + 40) / 2,
    marginRight: (width - side - 40) / 2,
    marginBottom: height - side - 10,
    x: {
      domain: [-reach, reach],
      label: 'Right, px',
      labelArrow: false,
      labelAnchor: 'center',
      labelOffset: 34,
      ticks: 4,
    },
    y: {
      domain: [reach, -reach],
      label: 'Down, px',
      labelArrow: false,
      labelAnchor: 'center',
      labelOffset: 44,
      ticks: 4,
    },
    marks: [
      ...limits.flatMap((limit) => [
        Plot.line(ring(limit), { fill: 'var(--pass)', fillOpacity: 0.1, stroke: 'var(--line-strong)' }),
        Plot.line(ring(limit / 2), { stroke: 'var(--line)' }),
      ]),
      Plot.ruleX([0], { stroke: 'var(--line)' }),
      Plot.ruleY([0], { stroke: 'var(--line)' }),
      Plot.arrow(centered === false && worst ? [worst] : [], {
        x1: '0',
        y1: '1',
        x2: () => 0,
        y2: () => 0,
        stroke: color,
        insetStart: 8,
        headLength: 10,
      }),
      Plot.dot(offsetOf(symmetryCenter), { r: 4, fill: color }),
      Plot.dot(offsetOf(rim?.center), { r: 7, stroke: color }),
    ],
  };
}
