import { median, MEDIAN_DISTANCE_IN_SIGMAS } from '../../base/math/statistics.ts';
import { errorsOf } from '../../optimize/residual-block.ts';
import { selectPoints, type TargetView } from '../../targets/view.ts';
import type { Fit } from './fit.ts';

/** Beyond this a point is wrong, however many such there are. */
const GROSS_SIGMAS = 12;
const MIN_GROSS_PX = 1;
/** Normal noise exceeds this once in 3000 points. */
const MILD_SIGMAS = 4;
const MIN_MILD_PX = 0.05;
/** Mild outliers stop at this fraction, so that trimming never passes for a good fit. */
const MAX_MILD_FRACTION = 0.025;
/** A view keeps its best points, enough to hold its pose. */
const MIN_KEPT = 6;

/** For each view of a fit to every point, the indices of the points to keep. */
export function chooseInliers(fit: Pick<Fit, 'residualsPx'>, severity: 'gross' | 'mild'): number[][] {
  const errors = fit.residualsPx.map(errorsOf);
  const sorted = Float64Array.from(errors.flatMap((view) => [...view])).sort();
  const sigmaPx = median(sorted) / MEDIAN_DISTANCE_IN_SIGMAS;
  let limitPx = Math.max(MIN_GROSS_PX, GROSS_SIGMAS * sigmaPx);
  if (severity === 'mild') {
    const quantilePx = sorted[sorted.length - 1 - Math.floor(MAX_MILD_FRACTION * sorted.length)];
    limitPx = Math.min(limitPx, Math.max(MIN_MILD_PX, MILD_SIGMAS * sigmaPx, quantilePx));
  }
  return errors.map((view) => {
    const viewLimitPx = Math.max(limitPx, view.toSorted()[MIN_KEPT - 1]);
    return [...view.keys()].filter((i) => view[i] <= viewLimitPx);
  });
}

export function keepOnly(views: readonly TargetView[], inliers: readonly number[][]): TargetView[] {
  return views.map((view, i) => (inliers[i].length === view.pointNames.length ? view : selectPoints(view, inliers[i])));
}
