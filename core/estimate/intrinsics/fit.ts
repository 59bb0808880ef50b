import { compose } from '../../base/geometry/pose.ts';
import { median, sum } from '../../base/math/statistics.ts';
import { minimize, type TerminationCriteria } from '../../optimize/levenberg-marquardt.ts';
import { costOf, errorsOf, residualsOf } from '../../optimize/residual-block.ts';
import { pointCount, type TargetView } from '../../targets/view.ts';
import type { RigEstimate, RigProblem } from '../bench/rig-problem.ts';
import { boardProblem, estimateOfOne, type Estimate, type ProblemSettings } from './board-problem.ts';

/** An estimate together with the views that it was evaluated on. */
export interface Fit extends Estimate {
  views: TargetView[];
  /** Of the points alone, without the priors. */
  cost: number;
  /** Projected minus observed, u and v for each point of each view. */
  residualsPx: Float64Array[];
}

/** For a fit that is only a step toward a better one. */
export const ROUGHLY = { maxIterations: 10, tolerance: 1e-3, smallSteps: 1 };

function fitOf(problem: RigProblem, views: TargetView[]): Fit {
  const reprojections = problem.reprojections.flat();
  const residualsPx = reprojections.map(residualsOf);
  const cost = sum(reprojections.map((block, i) => costOf(block, residualsPx[i])));
  return { ...estimateOfOne(problem.estimate()), views, cost, residualsPx };
}

/** What a rig's estimate amounts to for one camera, on the points kept or on the `whole` views. */
export function cameraFit(
  { rigCameras, frames, boardShape, noise }: RigEstimate,
  camera = 0,
  points: 'view' | 'whole' = 'view',
): Fit {
  const { cameraFromRig, noisePx, ...optics } = rigCameras[camera];
  const own = frames.flatMap(({ observations, rigFromTarget }) =>
    observations
      .filter((observation) => observation.camera === camera)
      .map((observation) => ({ view: observation[points], pose: compose(cameraFromRig, rigFromTarget) })),
  );
  return evaluateFit(
    { ...optics, boardShape, cameraFromTarget: own.map(({ pose }) => pose), noisePx: noise * noisePx },
    own.map(({ view }) => view),
  );
}

/** The estimate's residuals in some views, which its poses are of. */
export function evaluateFit(estimate: Estimate, views: TargetView[], settings: ProblemSettings = {}): Fit {
  return fitOf(boardProblem(estimate, views, { ...settings, boardFixed: true }), views);
}

export function costsOfViews(estimate: Estimate, views: TargetView[], settings: ProblemSettings): number[] {
  return boardProblem(estimate, views, settings).reprojections.map(([block]) => costOf(block));
}

export function refine(estimate: Estimate, views: TargetView[], settings: ProblemSettings & TerminationCriteria): Fit {
  const problem = boardProblem(estimate, views, settings);
  minimize(problem.residualBlocks, settings);
  return fitOf(problem, views);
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

/** Measurements less unknowns, were every parameter free. */
export function redundancy({ views, parameters, boardShape }: Fit): number {
  return 2 * totalPoints(views) - 6 * views.length - parameters.length - boardShape.modes.length;
}

/** For a least-squares fit. */
export function rmsOf(fit: Fit): number {
  return Math.sqrt(fit.cost / totalPoints(fit.views));
}
