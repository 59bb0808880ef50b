// Which of a format's models a camera is refitted as.
import { offAxisAngleRad, RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import { lensOf, type Camera } from '../../camera/models/camera.ts';
import type { RaySample } from '../../estimate/intrinsics/fit-to-rays.ts';
import type { LensClass, ModelForm } from './format.ts';
import { nearestTo, pixelGrid, splineThrough, type Refit } from './refit.ts';

/** A diagonal of 100°. Up to about there, a pinhole's two or three radial terms follow a lens to a fraction of a pixel. */
const ORDINARY_DEG = 50;

/** By the whole picture, since a calibration may have covered only the middle of a fisheye's. */
export function lensClassOf(camera: Camera, maxAngleDeg = 180): LensClass {
  if (camera.model === 'pinhole' || camera.model === 'skewed-pinhole' || maxAngleDeg <= ORDINARY_DEG) return 'ordinary';
  const lens = lensOf(camera);
  const wide = pixelGrid(camera.imageSize).some((pixel) => {
    const ray = lens.unproject(pixel);
    return ray && offAxisAngleRad(ray) > ORDINARY_DEG * RADIANS_PER_DEGREE;
  });
  return wide ? 'wide' : 'ordinary';
}

/**
 * The model that the format's users expect for such a lens if it is within tolerance, and else the nearest, which is
 * given too. A spline is the last resort. Null when no model reaches all of the samples.
 */
export function bestRefit(
  { imageSize, parameters }: Camera,
  samples: readonly RaySample[],
  forms: readonly ModelForm[],
  { lensClass, tolerancePx }: { lensClass: LensClass; tolerancePx: number },
): { fit: Refit; nearest: () => Refit | null } | null {
  const center: Vec2 = [parameters.cx, parameters.cy];
  const nearestOf = (some: readonly ModelForm[]): Refit | null =>
    nearestTo(samples, center, imageSize, some, tolerancePx);
  const expected = nearestOf(forms.filter(({ expectedFor }) => expectedFor === lensClass));
  if (expected && expected.maxErrorPx <= tolerancePx) return { fit: expected, nearest: () => nearestOf(forms) };
  const formula = nearestOf(forms);
  const needsSpline = !(formula && formula.maxErrorPx <= tolerancePx) && forms.some(({ model }) => model === 'splined');
  const fit = (needsSpline ? splineThrough(samples, center, imageSize) : null) ?? formula;
  return fit && { fit, nearest: () => fit };
}
