// How much better a new calibration would fit some views than a stored one, and how much of that chance explains.
import { inverse, Matrix } from 'ml-matrix';
import { parameterNames } from '../../camera/models/model.ts';
import { settleQuarterTurns } from '../../estimate/bench/identity.ts';
import { evaluateRig, refineRig, type RigFit } from '../../estimate/bench/rig-problem.ts';
import { StatedErrors } from '../../estimate/bench/stated-errors.ts';
import { MIN_BENCH_FRAMES, shapeBoard, withPlainNoise, withWidenedNoise } from '../../estimate/bench/terms.ts';
import { boardProblem, rigOfOne } from '../../estimate/intrinsics/board-problem.ts';
import { looseBench } from '../../estimate/intrinsics/fit-bench.ts';
import { cameraFit, refine, totalPoints, typicalErrorPx, type Fit } from '../../estimate/intrinsics/fit.ts';
import { keptWhenFreed } from '../../estimate/intrinsics/held-camera.ts';
import { chooseInliers, keepOnly } from '../../estimate/intrinsics/outliers.ts';
import { lensKindOf } from '../../estimate/intrinsics/outlook.ts';
import { Linearization } from '../../optimize/linearization.ts';
import { chanceOf, rareValueOf } from './chance.ts';

export interface Misfit {
  /** The fits with the camera held: to the points that a new calibration would keep, and to all. */
  held: Fit;
  whole: Fit;
  /** As an RMS over the points. */
  misfitPx: number;
  /** What the errors of the two calibrations exceed once in a thousand times. */
  chancePx: number;
}

/** For a file that states no covariance: it is taken to rest on this many points like the new ones, or on as many. */
const USUAL_POINTS = 400;
/** The variance is itself estimated from the frames, so a rare value lies further out when they are few. */
const DOUBTFUL_FRAMES = 4;
const PRECISELY = { maxIterations: 60, tolerance: 1e-6 };

/** A new calibration of the same model. Its board and its pupil serve the stored camera too, so that only the lens is judged. */
function calibrateAfresh(posed: Fit, fixed: string[]): RigFit {
  const loose = looseBench(withPlainNoise(evaluateRig(rigOfOne(posed, posed.views, { fixed }))), lensKindOf(posed));
  const rough = refineRig(loose, { lossScale: 3 * typicalErrorPx(posed), maxIterations: 30, tolerance: 1e-4 });
  const wholes = cameraFit(rough);
  const kept = rigOfOne(wholes, keepOnly(wholes.views, chooseInliers(wholes, 'mild')), { fixed }, wholes.views);
  const [coarse, { board }] = [withPlainNoise(refineRig(kept, PRECISELY)), kept.boardShape];
  if (!board || coarse.frames.length < MIN_BENCH_FRAMES) return coarse;
  return refineRig(shapeBoard(withWidenedNoise(settleQuarterTurns(coarse, board)), board), PRECISELY);
}

/** `posed` has the stored camera. */
export function measureMisfit(posed: Fit, storedCovariance: Matrix | null): Misfit {
  const fixed = keptWhenFreed(posed.model);
  const fresh = calibrateAfresh(posed, fixed);
  const start = { ...cameraFit(fresh), parameters: posed.parameters, cameraFromTarget: posed.cameraFromTarget };
  const held = refine(start, start.views, { ...PRECISELY, fixed: 'all' });
  const points = totalPoints(held.views);

  // Each freed parameter gains one variance by chance. An error d of the stored ones costs dᵀ·H·d, and freeing wins back
  // all of that which the freed parameters can reach.
  const names = parameterNames(posed.model);
  const freed = [...names.keys()].filter((k) => !fixed.includes(names[k]));
  const variance = new StatedErrors(fresh).variance * (1 + DOUBTFUL_FRAMES / fresh.frames.length);
  const own = { mean: variance * freed.length, spread: variance * Math.sqrt(freed.length) };
  const { residualBlocks, intrinsics } = boardProblem(held, held.views);
  const information = new Matrix(new Linearization(residualBlocks).marginalInformation(intrinsics[0]));
  const reach = information.subMatrixRow(freed);
  const weights =
    fixed.length > 0
      ? reach
          .transpose()
          .mmul(inverse(reach.subMatrixColumn(freed), true))
          .mmul(reach)
      : information;
  const times = Math.max(1, points / USUAL_POINTS);
  const stored = storedCovariance
    ? chanceOf(weights, storedCovariance)
    : { mean: times * own.mean, spread: times * own.spread };
  return {
    held,
    whole: refine(held, cameraFit(fresh, 0, 'whole').views, { ...PRECISELY, fixed: 'all', boardFixed: true }),
    misfitPx: Math.sqrt(Math.max(0, held.cost - fresh.cost) / points),
    chancePx: Math.sqrt(rareValueOf(own.mean + stored.mean, own.spread + stored.spread) / points),
  };
}
