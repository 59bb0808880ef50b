// Fits a spline to a lens that no formula suits. Each knot is drawn toward the best formula's surface, by an amount that
// the data choose, so that where no board was the spline is that formula.
import { groupBy } from '../../base/collections.ts';
import { distancePx, type Vec2 } from '../../base/geometry/vector.ts';
import { clamp, dotProduct, rootMeanSquare, sum } from '../../base/math/statistics.ts';
import { Lens, namedValues } from '../../camera/models/camera.ts';
import { parameterNames } from '../../camera/models/model.ts';
import { FIRST_KNOT, type SplineLayout } from '../../camera/models/splined.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { residualsOf } from '../../optimize/residual-block.ts';
import { pixelsOf } from '../../targets/view.ts';
import type { LensPrior } from '../bench/rig-problem.ts';
import { MIN_NOISE } from '../bench/uncertainty.ts';
import { fieldCells } from '../field/field.ts';
import { boardProblem } from './board-problem.ts';
import type { RaySample } from './fit-to-rays.ts';
import { refine, rmsOf, totalPoints, type Fit } from './fit.ts';
import { raysOf } from './observed-rays.ts';
import type { Outlook } from './outlook.ts';
import { splineToRays } from './spline-to-rays.ts';

/** With fewer views, too much of the field is seen only once for a spline to be checked there. */
export const MIN_SPLINE_VIEWS = 20;
const PATTERN_CELLS = 14;
/** Of the squared error: what different views must have in common at the same place in the picture. */
const MIN_SHARED_PATTERN = 0.08;
const POINTS_FOR_EACH_KNOT = 8;
/** The solve grows with the cube of their number. */
const KNOT_COUNT = { least: 100, mostFed: 200, growth: 1.7, most: 400 };
const SAMPLE_CELLS = 48;
const SHRINKING_ROUNDS = 2;
/** Of the noise. Knots held any tighter would claim that the formula is exact. */
const LEAST_DEPARTURE = 0.3;

const plainNoisePx = (fit: Fit): number => Math.max(MIN_NOISE, rmsOf(fit) / Math.SQRT2);

/** Whether what the formula leaves goes with the place in the picture, which is all that a spline could remove. */
export function mayNeedSpline({ views, residualsPx, cost }: Fit, [width, height]: Vec2): boolean {
  const sidePx = Math.max(width, height) / PATTERN_CELLS;
  const points = views.flatMap((view, v) =>
    pixelsOf(view).map((pixel, i) => ({
      view: v,
      cell: Math.floor(pixel[0] / sidePx) + 2 * PATTERN_CELLS * Math.floor(pixel[1] / sidePx),
      error: residualsPx[v].subarray(2 * i),
    })),
  );
  const squaredSum = (own: typeof points): number =>
    sum([0, 1].map((axis) => sum(own.map(({ error }) => error[axis])) ** 2));
  const shared = [...groupBy(points, ({ cell }) => cell).values()].map(
    (own) => (squaredSum(own) - sum([...groupBy(own, ({ view }) => view).values()].map(squaredSum))) / own.length,
  );
  return sum(shared) > MIN_SHARED_PATTERN * cost;
}

/** Of the formula, over the field and the points seen. */
function samplesOf(formula: Fit, { coverage }: Outlook): RaySample[] {
  const lens = new Lens(formula.model, formula.parameters);
  const [width, height] = coverage.field.imageSize;
  const corners: Vec2[] = [0, width - 1].flatMap((u) => [0, height - 1].map((v): Vec2 => [u, v]));
  const inField = corners.filter(
    ([u, v]) => Math.hypot(u - coverage.field.center[0], v - coverage.field.center[1]) <= coverage.field.outerRadiusPx,
  );
  const rays = [...fieldCells({ ...coverage.field, innerRadiusPx: 0 }, SAMPLE_CELLS), ...inField].map((pixel) =>
    lens.unproject(pixel),
  );
  return [...rays, ...raysOf(formula).flat()].flatMap((ray) => {
    const pixel = ray && lens.project(ray);
    return pixel ? [{ ray, pixel }] : [];
  });
}

/** The changes that any formula could make, which the prior leaves free: radial terms of the third and fifth order. */
function radialDirections(layout: SplineLayout): Float64Array[] {
  const { knotsX, knotsY } = layout;
  const directions: Float64Array[] = [];
  for (const power of [1, 2]) {
    let direction = Float64Array.from({ length: 2 * knotsX * knotsY }, (_, value) => {
      const u = [((value >> 1) % knotsX) - (knotsX - 1) / 2, Math.floor((value >> 1) / knotsX) - (knotsY - 1) / 2];
      return u[value & 1] * dotProduct(u, u) ** power;
    });
    for (const earlier of directions) {
      const along = dotProduct(direction, earlier);
      direction = direction.map((value, i) => value - along * earlier[i]);
    }
    const length = Math.sqrt(dotProduct(direction, direction));
    directions.push(direction.map((value) => value / length));
  }
  return directions;
}

/** With as many knots as the points can feed, and more while the formula's own curve needs them. */
function imitate(formula: Fit, outlook: Outlook): Lens {
  const [samples, center]: [RaySample[], Vec2] = [
    samplesOf(formula, outlook),
    [formula.parameters[2], formula.parameters[3]],
  ];
  const fed = clamp(totalPoints(formula.views) / POINTS_FOR_EACH_KNOT, KNOT_COUNT.least, KNOT_COUNT.mostFed);
  for (let knotCount = fed; ; knotCount = Math.min(KNOT_COUNT.most, KNOT_COUNT.growth * knotCount)) {
    const lens = splineToRays(samples, center, knotCount);
    const missesPx = samples.map(({ ray, pixel }) => distancePx(lens.project(ray) ?? pixel, pixel));
    if (knotCount === KNOT_COUNT.most || rootMeanSquare(missesPx) < LEAST_DEPARTURE * plainNoisePx(formula))
      return lens;
  }
}

export function fitSpline(formula: Fit, outlook: Outlook): Fit {
  const { model, parameters } = imitate(formula, outlook);
  const { order, knotsX, knotsY, fovXDeg } = namedValues(model, parameters);
  const freeDirections = radialDirections({ order, knotsX, knotsY, fovXDeg });
  const knots = parameterNames(model).slice(FIRST_KNOT);
  const priorOf = (sigma: number): LensPrior => ({
    beliefs: Object.fromEntries(knots.map((name, k) => [name, { mean: parameters[FIRST_KNOT + k], sigma }])),
    freeDirections,
  });
  let sigma = (2 * plainNoisePx(formula)) / parameters[0];
  let fit: Fit = { ...formula, model, parameters };
  for (let round = 0; ; round++) {
    fit = refine({ ...fit, prior: priorOf(sigma), noisePx: plainNoisePx(fit) }, fit.views, {
      maxIterations: round === 0 ? 2 : 1,
    });
    if (round === SHRINKING_ROUNDS) return fit;
    // The likeliest variance is the knots' squared departure over the number of them that the data determine.
    const { residualBlocks, intrinsics, lensPriors } = boardProblem(fit, fit.views);
    const errors = new Linearization(residualBlocks).standardErrors(intrinsics[0], (fit.noisePx ?? 1) ** 2);
    const determined = sum(errors.slice(FIRST_KNOT).map((error) => Math.max(0, 1 - (error / sigma) ** 2)));
    const departures = residualsOf(lensPriors[0]);
    sigma = Math.max(
      sigma * Math.sqrt(dotProduct(departures, departures) / Math.max(1, determined)),
      (LEAST_DEPARTURE * plainNoisePx(fit)) / parameters[0],
    );
  }
}
