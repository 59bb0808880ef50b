// Does a stored calibration still hold? The camera is held, and only the bench is solved: the target's poses and its shape.
import { InputError } from '../../base/errors.ts';
import { compactPose } from '../../base/geometry/pose.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { lowest, rootMeanSquare } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { lensOf, type Lens } from '../../camera/models/camera.ts';
import {
  evaluateFit,
  medianErrorsPx,
  refine,
  rmsOf,
  selectViews,
  typicalErrorPx,
  type Fit,
} from '../../estimate/intrinsics/fit.ts';
import { solvePnP } from '../../estimate/intrinsics/pnp.ts';
import { unusedView, type PointResidual, type ViewResult } from '../../estimate/intrinsics/result.ts';
import { errorsOf } from '../../optimize/residual-block.ts';
import { sizeMismatch } from '../../targets/detections.ts';
import { localFrameOf } from '../../targets/local-frame.ts';
import { pixelsOf, pointCount, withZNegated, type TargetView } from '../../targets/view.ts';
import { statedCovariance } from './chance.ts';
import { keptWhenFreed, measureMisfit } from './misfit.ts';
import type { VerifyVerdict } from './verdicts.ts';

export interface Verification {
  verdict: VerifyVerdict;
  reason: string;
  /** With the camera held, over every point of the views used. */
  rms: number;
  /** The part of the error that a new calibration would remove, and the most that passes. */
  misfitPx: number;
  limitPx: number;
  /** The change of focal length, as a fraction, that these views would have shown. */
  visibleScale: number;
  views: ViewResult[];
}

const MIN_POINTS = 6;
const PNP_LOSS_SCALE_PX = 3;
/** No detector's bias is smaller, so no lesser misfit says anything of the camera. */
const FLOOR_PX = 0.05;
/** A view is wrong when a free camera misses it by more than both of these. */
const WRONG_VIEW = { timesTypical: 10, minPx: 1 };
/** The change of focal length with which the views' sensitivity is measured. */
const PROBE_SCALE = 0.02;
/** Views that would hide this change of focal length prove nothing. */
const BLIND_SCALE = 0.05;
const PRECISELY = { maxIterations: 60, tolerance: 1e-6 };
const CAMERA_FIXED = { ...PRECISELY, fixed: 'all' } as const;

function poseAll(lens: Lens, views: TargetView[]): Fit | undefined {
  const initial = views.flatMap((view) => solvePnP(lens, view, PNP_LOSS_SCALE_PX, false) ?? []);
  if (initial.length === 0) return undefined;
  return evaluateFit(
    { ...initial[0], cameraFromTarget: initial.map(({ cameraFromTarget }) => cameraFromTarget[0]) },
    initial.map(({ views: [view] }) => view),
  );
}

/** A mirror shows a solid target reversed. */
function poseEitherWay(lens: Lens, views: TargetView[]): Fit | undefined {
  const ways = views.some((view) => localFrameOf(view).shape === 'solid') ? [views, views.map(withZNegated)] : [views];
  return lowest(
    ways.flatMap((way) => poseAll(lens, way) ?? []),
    typicalErrorPx,
  );
}

/** A view that not even a free camera can fit has wrong points, and says nothing about the stored one. */
function withoutBadViews(initial: Fit): Fit {
  const freed = refine(initial, initial.views, {
    fixed: keptWhenFreed(initial.model),
    lossScalePx: 3 * typicalErrorPx(initial),
    maxIterations: 20,
  });
  const limitPx = Math.max(WRONG_VIEW.minPx, WRONG_VIEW.timesTypical * typicalErrorPx(freed));
  return selectViews(
    initial,
    medianErrorsPx(freed).flatMap((errorPx, i) => (errorPx <= limitPx ? i : [])),
  );
}

/** How much of a change of focal length the poses cannot absorb, in pixels for each unit of it. */
function sensitivityPx(fit: Fit): number {
  const exact = fit.views.map((view, i) => ({
    ...view,
    pixels: view.pixels.map((value, k) => value + fit.residualsPx[i][k]),
  }));
  const parameters = fit.parameters.map((value, i) => (i < 2 ? value * (1 + PROBE_SCALE) : value));
  return rmsOf(refine({ ...fit, parameters }, exact, CAMERA_FIXED)) / PROBE_SCALE;
}

function describeViews(views: readonly TargetView[], fit: Fit): ViewResult[] {
  return views.map((view) => {
    const index = fit.views.findIndex(({ name }) => name === view.name);
    if (index < 0) return unusedView(view.name, 'No pose of the target fits its points.');
    const errors = fit.residualsPx[index];
    return {
      name: view.name,
      used: true,
      rms: rootMeanSquare(errorsOf(errors)),
      reason: null,
      cameraFromTarget: compactPose(fit.cameraFromTarget[index]),
      targetOutline: [],
      residuals: pixelsOf(view).map((pixel, i): PointResidual => [...pixel, errors[2 * i], errors[2 * i + 1], 1]),
    };
  });
}

/** `maxRmsPx` replaces the test with a plain limit on the RMS. */
export function verifyCamera(
  camera: CalibratedCamera,
  views: readonly TargetView[],
  imageSize: ImageSize,
  maxRmsPx?: number,
): Verification {
  const mismatch = sizeMismatch(imageSize, camera.imageSize, 'the calibration');
  if (mismatch?.usable === false) throw new InputError(mismatch.message);
  const lens = lensOf(camera);
  const initial = poseEitherWay(
    lens,
    views.filter((view) => pointCount(view) >= MIN_POINTS),
  );
  if (!initial)
    throw new InputError('No view can be placed through this camera. Check that it is the one that took them.');
  const sound = withoutBadViews(initial);
  const posed = refine(sound, sound.views, CAMERA_FIXED);
  const { held, whole, misfitPx, chancePx } = measureMisfit(posed, statedCovariance(camera));
  const limitPx = Math.hypot(chancePx, FLOOR_PX);
  const [rms, visibleScale] = [rmsOf(whole), limitPx / sensitivityPx(held)];

  const say = (verdict: VerifyVerdict, reason: string): Verification => ({
    verdict,
    reason,
    rms,
    misfitPx,
    limitPx,
    visibleScale,
    views: describeViews(views, whole),
  });
  const again = 'Calibrate the camera again.';
  if (maxRmsPx !== undefined)
    return rms <= maxRmsPx
      ? say('pass', `The RMS is ${twoDigits(rms)} px, within ${maxRmsPx} px.`)
      : say('fail', `The RMS is ${twoDigits(rms)} px, above ${maxRmsPx} px. ${again}`);
  const misfit = `It misses the new views by ${twoDigits(misfitPx)} px more than a new calibration would`;
  if (misfitPx > limitPx) return say('fail', `${misfit}, and ${twoDigits(limitPx)} px is allowed. ${again}`);
  if (!(visibleScale < BLIND_SCALE))
    return say(
      'inconclusive',
      `These views would hide a change of focal length by ${twoDigits(100 * Math.min(1, visibleScale))}%. ` +
        'Add sharp views with the board close, tilted and near the edges.',
    );
  return say(
    'pass',
    `${misfit}, within the ${twoDigits(limitPx)} px allowed. A change of focal length by ${twoDigits(100 * visibleScale)}% would have shown.`,
  );
}
