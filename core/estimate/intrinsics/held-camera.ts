// Places the target in views that a known camera took.
import { Matrix } from 'ml-matrix';
import { InputError } from '../../base/errors.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { lowest } from '../../base/math/statistics.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import { lensOf, type Lens } from '../../camera/models/camera.ts';
import type { CameraModel } from '../../camera/models/model.ts';
import { sizeMismatch } from '../../targets/detections.ts';
import { localFrameOf } from '../../targets/local-frame.ts';
import { pointCount, withZNegated, type TargetView } from '../../targets/view.ts';
import { evaluateFit, medianErrorsPx, refine, selectViews, typicalErrorPx, type Fit } from './fit.ts';
import { solvePnP } from './pnp.ts';

const MIN_POINTS = 6;
const PNP_LOSS_SCALE_PX = 3;
/** A view is wrong when a free camera misses it by more than both of these. */
const WRONG_VIEW = { timesTypical: 10, minPx: 1 };
export const CAMERA_FIXED = { maxIterations: 60, tolerance: 1e-6, fixed: 'all' } as const;

/** Widened, for a file that an older version wrote. Null when it states none that can be used. */
export function statedCovariance({ parameters, covariance, errorFactor = 1 }: CalibratedCamera): Matrix | null {
  const size = Object.keys(parameters).length;
  if (covariance?.length !== size || covariance.some(({ length }) => length !== size)) return null;
  return new Matrix(covariance).mul(errorFactor ** 2);
}

/** A few views could not determine a spline, so only its scale and its centre are freed. */
export function keptWhenFreed(model: CameraModel): string[] {
  return model.sparseWidth ? model.shape.map(({ name }) => name) : [];
}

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

/** Least squares on a rigid board, over the views that are sound. */
export function poseThroughCamera(camera: CalibratedCamera, views: readonly TargetView[], imageSize: ImageSize): Fit {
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
  return refine(sound, sound.views, CAMERA_FIXED);
}
