// Does a stored calibration still hold? The camera is held, and only the bench is solved: the target's poses and its shape.
import { compactPose } from '../../base/geometry/pose.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { rootMeanSquare } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { refine, rmsOf, type Fit } from '../../estimate/intrinsics/fit.ts';
import { CAMERA_FIXED, poseThroughCamera, statedCovariance } from '../../estimate/intrinsics/held-camera.ts';
import { unusedView, type PointResidual, type ViewResult } from '../../estimate/intrinsics/result.ts';
import { errorsOf } from '../../optimize/residual-block.ts';
import { pixelsOf, type TargetView } from '../../targets/view.ts';
import { measureMisfit } from './misfit.ts';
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

/** No detector's bias is smaller, so no lesser misfit says anything of the camera. */
const FLOOR_PX = 0.05;
/** The change of focal length with which the views' sensitivity is measured. */
const PROBE_SCALE = 0.02;
/** Views that would hide this change of focal length prove nothing. */
const BLIND_SCALE = 0.05;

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
  const posed = poseThroughCamera(camera, views, imageSize);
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
