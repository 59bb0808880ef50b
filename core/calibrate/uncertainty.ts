import { factorWithRidge, invertSymmetric, solveCholesky } from '../math/cholesky.ts';
import { NormalEquations } from '../optimize/normal-equations.ts';
import { reducedSystem } from '../optimize/schur.ts';
import { BoardProblem, type ProblemSettings } from './board-problem.ts';
import { selectViews, totalPoints, type Fit } from './fit.ts';

/** With fewer views than this, leaving one out leaves too little to fit. */
const MIN_HELD_OUT_VIEWS = 4;

/** What a least-squares fit knows of its moving unknowns, with the poses eliminated. */
interface Linearization {
  indices: number[];
  information: Float64Array;
  gradient: Float64Array;
  cost: number;
}

/** A parameter that rests on its bound is treated as held: the data push it no further. */
function linearize(fit: Fit, settings: ProblemSettings): Linearization {
  const problem = new BoardProblem(fit.model, fit.views, settings);
  const state = problem.pack(fit);
  const equations = new NormalEquations(problem);
  const cost = problem.evaluate(state, equations);
  const { information: full, gradient } = reducedSystem(equations);
  const indices = [...problem.free].filter(
    (i) => state[i] > problem.lowerBounds[i] && state[i] < problem.upperBounds[i],
  );
  const information = new Float64Array(indices.length ** 2);
  indices.forEach((i, row) =>
    indices.forEach(
      (j, column) =>
        (information[row * indices.length + column] = full[Math.max(i, j) * problem.sharedSize + Math.min(i, j)]),
    ),
  );
  return { indices, information, gradient: Float64Array.from(indices, (i) => gradient[i]), cost };
}

/** Measurements less unknowns. */
export function redundancy(fit: Fit, sharedCount: number): number {
  return 2 * totalPoints(fit.views) - 6 * fit.views.length - sharedCount;
}

/** Of the model's parameters and then the bow, scaled by the residuals' variance. Held ones have zeros. */
export function covarianceOf(fit: Fit, settings: ProblemSettings): number[][] {
  const { indices, information, cost } = linearize(fit, settings);
  const inverse = invertSymmetric(information, indices.length);
  // Exact data would otherwise make even an undetermined camera look certain.
  const variance = Math.max(1e-6, cost / Math.max(1, redundancy(fit, indices.length)));
  const size = fit.parameters.length + 2;
  const covariance = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  indices.forEach((i, row) =>
    indices.forEach(
      (j, column) =>
        (covariance[i][j] = inverse ? variance * inverse[row * indices.length + column] : 1e12 * Number(i === j)),
    ),
  );
  return covariance;
}

/**
 * The RMS error of each view under the camera fitted to the others, its pose free. One Gauss–Newton step from the full
 * fit stands in for each refit. With too few views it is generalised cross-validation over the points.
 */
export function heldOutRmsPx(fit: Fit, settings: ProblemSettings): number {
  const points = totalPoints(fit.views);
  const whole = linearize(fit, settings);
  const size = whole.indices.length;
  if (fit.views.length < MIN_HELD_OUT_VIEWS) {
    return (Math.sqrt(whole.cost / points) * 2 * points) / Math.max(1e-3, redundancy(fit, size));
  }
  let total = 0;
  for (let view = 0; view < fit.views.length; view++) {
    const own = linearize(selectViews(fit, [view]), settings);
    const others = factorWithRidge(
      whole.information.map((value, i) => value - own.information[i]),
      size,
    );
    if (!others) return Infinity;
    const step = own.gradient.slice();
    solveCholesky(others, size, step);
    total += own.cost;
    for (let i = 0; i < size; i++) {
      total += 2 * own.gradient[i] * step[i];
      for (let j = 0; j < size; j++) total += step[i] * own.information[i * size + j] * step[j];
    }
  }
  return Math.sqrt(total / points);
}
