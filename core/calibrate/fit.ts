import { compiled } from '../compiled/solver.ts';
import { transform } from '../geometry/pose.ts';
import { normalize, pointAt, type Vec3 } from '../geometry/vector.ts';
import { median, spreadIndices, sum } from '../math/statistics.ts';
import { limitsOf, solutionOf, type SolverOptions } from '../optimize/levenberg-marquardt.ts';
import { pointCount, type TargetView } from '../targets/view.ts';
import { boardProblem, estimateOf, stateOf, type Estimate, type ProblemSettings } from './board-problem.ts';
import { judgeBoards, solveBoards } from './solve-boards.ts';

/** An estimate together with the views that it was judged on. */
export interface Fit extends Estimate {
  views: TargetView[];
  cost: number;
  converged: boolean;
  /** Projected minus observed, u and v for each point of each view. */
  residualsPx: Float64Array[];
}

const judgeCompiled = compiled('judgeBoards', judgeBoards);
const solveCompiled = compiled('solveBoards', solveBoards);

export function judge(estimate: Estimate, views: TargetView[], settings: ProblemSettings = {}): Fit {
  const [[cost], ...residualsPx] = judgeCompiled(...boardProblem(estimate.model, views, settings), stateOf(estimate));
  return { converged: true, ...estimate, views, cost, residualsPx };
}

export function refine(estimate: Estimate, views: TargetView[], settings: ProblemSettings & SolverOptions): Fit {
  const problem = boardProblem(estimate.model, views, settings);
  const [outcome, state, ...residualsPx] = solveCompiled(...problem, stateOf(estimate), limitsOf(settings));
  const { cost, converged } = solutionOf(outcome, state);
  return { ...estimateOf(estimate.model, state), views, cost, converged, residualsPx };
}

/** The same fit, for some of its views. The cost is left as it was. */
export function selectViews(fit: Fit, indices: readonly number[]): Fit {
  const pick = <T>(items: T[]): T[] => indices.map((i) => items[i]);
  return {
    ...fit,
    views: pick(fit.views),
    cameraFromTarget: pick(fit.cameraFromTarget),
    residualsPx: pick(fit.residualsPx),
  };
}

/** Each point's distance from its projection. */
export function errorsOf(residualsPx: Float64Array): Float64Array {
  const errors = new Float64Array(residualsPx.length / 2);
  for (let i = 0; i < errors.length; i++) errors[i] = Math.sqrt(residualsPx[2 * i] ** 2 + residualsPx[2 * i + 1] ** 2);
  return errors;
}

const medianErrors = new WeakMap<Float64Array[], readonly number[]>();

export function medianErrorsPx({ residualsPx }: Fit): readonly number[] {
  const medians = medianErrors.get(residualsPx) ?? residualsPx.map((residuals) => median(errorsOf(residuals)));
  medianErrors.set(residualsPx, medians);
  return medians;
}

/** The median error of the median view: neither bad points nor bad views move it. The lower of two views counts. */
export function typicalErrorPx(fit: Fit): number {
  return medianErrorsPx(fit).toSorted((a, b) => a - b)[(fit.views.length - 1) >> 1];
}

export function totalPoints(views: readonly TargetView[]): number {
  return sum(views.map(pointCount));
}

/** For a least-squares fit. */
export function rmsOf(fit: Fit): number {
  return Math.sqrt(fit.cost / totalPoints(fit.views));
}

/** The direction of each point of each view, as the poses place it. */
export function raysOf(fit: Fit): Vec3[][] {
  return fit.views.map(({ pointNames, targetPoints }, view) =>
    pointNames.map((_, i) => normalize(transform(fit.cameraFromTarget[view], pointAt(targetPoints, i)))),
  );
}

/** As `raysOf`, for at most `count` points that are spread evenly over the views. */
export function someRaysOf({ views, cameraFromTarget }: Fit, count: number): Vec3[] {
  let [view, first] = [0, 0];
  return spreadIndices(totalPoints(views), count).map((index) => {
    while (index >= first + pointCount(views[view])) first += pointCount(views[view++]);
    return normalize(transform(cameraFromTarget[view], pointAt(views[view].targetPoints, index - first)));
  });
}

const observedAngles = new WeakMap<Fit, [number, number]>();

/** The least and the largest angle from the axis at which a point was seen. */
export function observedAnglesRad(fit: Fit): [number, number] {
  const angles = observedAngles.get(fit) ?? measureAnglesRad(fit);
  observedAngles.set(fit, angles);
  return angles;
}

function measureAnglesRad(fit: Fit): [number, number] {
  let leastCosine = 1,
    greatestCosine = -1;
  fit.views.forEach(({ targetPoints: points }, view) => {
    const {
      rotation: [[ax, ay, az], [bx, by, bz], [cx, cy, cz]],
      translation,
    } = fit.cameraFromTarget[view];
    for (let at = 0; at < points.length; at += 3) {
      const x = ax * points[at] + ay * points[at + 1] + az * points[at + 2] + translation[0];
      const y = bx * points[at] + by * points[at + 1] + bz * points[at + 2] + translation[1];
      const z = cx * points[at] + cy * points[at + 1] + cz * points[at + 2] + translation[2];
      const cosine = z / Math.sqrt(x * x + y * y + z * z);
      if (cosine < leastCosine) leastCosine = cosine;
      if (cosine > greatestCosine) greatestCosine = cosine;
    }
  });
  return [Math.acos(Math.min(1, greatestCosine)), Math.acos(leastCosine)];
}

export function observedAngleRad(fit: Fit): number {
  return observedAnglesRad(fit)[1];
}

export function foldsInField(fit: Fit): boolean {
  return fit.model.maxAngleRad(fit.parameters) <= observedAngleRad(fit);
}
