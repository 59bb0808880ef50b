import { Matrix } from 'ml-matrix';
import type { Pose } from '../../base/geometry/pose.ts';
import { factorWithRidge, invertSymmetric } from '../../base/math/cholesky.ts';
import { sum } from '../../base/math/statistics.ts';
import { lensOf } from '../../camera/models/camera.ts';
import { hullTest } from '../../camera/rectify/region.ts';
import { RIGID } from '../../estimate/bench/board-shape.ts';
import type { FieldCell } from '../../estimate/field/coverage.ts';
import { boardProblem } from '../../estimate/intrinsics/board-problem.ts';
import type { Calibration } from '../../estimate/intrinsics/result.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { pixelsOf, type TargetView } from '../../targets/view.ts';

/** The fraction by which one more view would lower the mean square of the projection's uncertainty. */
export type GainOf = (view: TargetView, cameraFromTarget: Pose) => number;

/** A spline learns only where the board is. A view there is taken to remove this fraction of the variance. */
const LOCAL_GAIN = 0.5;

function localGain(cells: readonly FieldCell[]): GainOf {
  const varianceOf = (some: readonly FieldCell[]): number => sum(some.map(([, , errorPx]) => (errorPx ?? 0) ** 2));
  return (view) => {
    const holds = hullTest(pixelsOf(view));
    return (LOCAL_GAIN * varianceOf(cells.filter(([u, v]) => holds(u, v)))) / varianceOf(cells);
  };
}

/**
 * The view adds its information S to that of the covariance C = L·Lᵀ. Working with I + Lᵀ·S·L avoids inverting C,
 * which is nearly singular in models whose parameters trade against each other.
 */
export function gainFunction(
  calibration: Calibration,
  { weights, cells }: { weights: number[][]; cells: FieldCell[] },
): GainOf {
  if (weights.length === 0) return localGain(cells);
  const { model, parameters } = lensOf(calibration);
  const size = parameters.length;
  const factor = factorWithRidge(Float64Array.from(calibration.covariance.flat()), size);
  if (!factor) return () => 0;
  const root = Matrix.from1DArray(
    size,
    size,
    factor.map((value, i) => (i % size <= i / size ? value : 0)),
  );
  const whiten = (matrix: Matrix): Matrix => root.transpose().mmul(matrix).mmul(root);
  const whiteWeights = whiten(new Matrix(weights));
  const variance = Math.max(1e-6, (calibration.rms * (calibration.widenedBy ?? 1)) ** 2 / 2);

  return (view, pose) => {
    const { intrinsics, residualBlocks } = boardProblem(
      { model, parameters, boardShape: RIGID, cameraFromTarget: [pose] },
      [view],
    );
    const information = new Matrix(new Linearization(residualBlocks).information(intrinsics[0])).div(variance);
    const shrunk = invertSymmetric(Float64Array.from(whiten(information).add(Matrix.eye(size)).to1DArray()), size);
    return shrunk ? 1 - whiteWeights.dot(Matrix.from1DArray(size, size, shrunk)) / whiteWeights.trace() : 0;
  };
}
