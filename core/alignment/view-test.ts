import { RADIANS_PER_DEGREE, type Vec2 } from '../geometry/vector.ts';
import { clamp } from '../math/statistics.ts';
import { localFrameOf } from '../targets/local-frame.ts';
import { pointCount, type TargetView } from '../targets/view.ts';
import { forEachGroup } from './groups.ts';
import { HISTOGRAM } from './result.ts';
import { SixPointCriterion } from './six-point.ts';

/** A group counts when noise alone would give it an I this many times below ε: a margin of five standard deviations. */
const NOISE_MARGIN = 25;

/**
 * Faults by which a view's power to see is judged. Each turns a pixel about the centre by this share of the fault's
 * size; `reach` is 1 at the outermost corner. Four are a decentred element, toward each of four directions, and the last a twist.
 */
const FAULT_SHAPES: ((azimuthRad: number, reach: number) => number)[] = [
  ...[0, 1, 2, 3].map((i) => (azimuthRad: number, reach: number) => reach * Math.cos(azimuthRad - (i * Math.PI) / 4)),
  (_, reach) => reach * reach,
];

export interface ViewTest {
  groups: number;
  /** The groups that noise cannot push near ε. */
  steadyGroups: number;
  rawP: number | null;
  /** Over the steady groups. */
  P: number | null;
  /** For each fault shape, the size that would bring P to ε. */
  visibleFaultsDeg: number[];
  /** Of the steady groups. */
  histogram: number[];
}

export interface TestSettings {
  center: Vec2;
  epsilon: number;
  /** The distance from the centre to the outermost corner of any view. */
  reachPx: number;
}

/** Evaluates I2D over the six-point groups of one view of a plane. */
export function testView(view: TargetView, noisePx: number, { center, epsilon, reachPx }: TestSettings): ViewTest {
  const { points } = localFrameOf(view);
  const count = pointCount(view);
  const offsets = view.pixels.map((value, i) => value - center[i & 1]);
  const turns = FAULT_SHAPES.map((shape) =>
    new Float64Array(count).map((_, i) =>
      shape(Math.atan2(offsets[2 * i + 1], offsets[2 * i]), Math.hypot(offsets[2 * i], offsets[2 * i + 1]) / reachPx),
    ),
  );
  const criterion = new SixPointCriterion();
  const { u, v, x, y, gradient } = criterion;
  const responses = new Float64Array(FAULT_SHAPES.length);
  const histogram = new Array<number>(HISTOGRAM.binCount).fill(0);
  let groups = 0,
    steadyGroups = 0,
    rawP = 0,
    P = 0;

  forEachGroup(count, 6, (group) => {
    for (let k = 0; k < 6; k++) {
      u[k] = offsets[2 * group[k]];
      v[k] = offsets[2 * group[k] + 1];
      x[k] = points[3 * group[k]];
      y[k] = points[3 * group[k] + 1];
    }
    if (!criterion.evaluate()) return;
    const value = criterion.root ** 2;
    groups++;
    rawP = Math.max(rawP, value);
    let gain = 0;
    for (let k = 0; k < 12; k++) gain += gradient[k] * gradient[k];
    if (NOISE_MARGIN * gain * noisePx * noisePx > epsilon) return;
    steadyGroups++;
    P = Math.max(P, value);
    histogram[
      clamp(
        Math.floor((Math.log10(value) - HISTOGRAM.lowestExponent) * HISTOGRAM.binsPerDecade),
        0,
        HISTOGRAM.binCount - 1,
      )
    ]++;
    for (let shape = 0; shape < turns.length; shape++) {
      let response = 0;
      for (let k = 0; k < 6; k++) response += turns[shape][group[k]] * (gradient[6 + k] * u[k] - gradient[k] * v[k]);
      responses[shape] = Math.max(responses[shape], Math.abs(response));
    }
  });
  return {
    groups,
    steadyGroups,
    rawP: groups > 0 ? rawP : null,
    P: steadyGroups > 0 ? P : null,
    visibleFaultsDeg: Array.from(responses, (response) => Math.sqrt(epsilon) / response / RADIANS_PER_DEGREE),
    histogram,
  };
}
