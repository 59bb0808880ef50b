// The epipolar error of a pair of cameras. It is worked out on rays, so it holds for any field of view.
import { compose, invert, type Pose } from '../../base/geometry/pose.ts';
import { rotate } from '../../base/geometry/rotation.ts';
import { cross, distancePx, dot, norm, pointAt, scale, subtract, type Vec2 } from '../../base/geometry/vector.ts';
import { rootMeanSquare } from '../../base/math/statistics.ts';
import type { Lens } from '../../camera/models/camera.ts';
import { pixelsOf, type TargetView } from '../../targets/view.ts';
import type { RigFit } from '../bench/rig-problem.ts';

/** From a pixel to the curve on which the other camera's pixel puts it. Null where either has no ray, or at the epipole. */
function distanceToCurvePx([lens, other]: Lens[], [pixel, otherPixel]: Vec2[], ownFromOther: Pose): number | null {
  const [ray, otherRay] = [lens.unproject(pixel), other.unproject(otherPixel)];
  if (!ray || !otherRay) return null;
  const normal = cross(ownFromOther.translation, rotate(ownFromOther.rotation, otherRay));
  const nearest =
    norm(normal) > 0 && lens.project(subtract(ray, scale(normal, dot(ray, normal) / dot(normal, normal))));
  return nearest ? distancePx(pixel, nearest) : null;
}

/** By their places on the target. */
function pixelsByPlace(view: TargetView): Map<string, Vec2> {
  return new Map(pixelsOf(view).map((pixel, i) => [pointAt(view.targetPoints, i).join(), pixel]));
}

/** The RMS over the corners that both saw and the fit kept, in both pictures. Null when there are none. */
export function epipolarRmsPx(fit: RigFit, lenses: readonly Lens[], [a, b]: readonly number[]): number | null {
  if (fit.ownBoards) return null;
  const aFromB = compose(fit.rigCameras[a].cameraFromRig, invert(fit.rigCameras[b].cameraFromRig));
  const bFromA = invert(aFromB);
  const distances = fit.frames.flatMap(({ observations }) => {
    const [first, second] = [a, b].map((camera) => observations.find((each) => each.camera === camera)?.view);
    if (!first || !second) return [];
    const partners = pixelsByPlace(second);
    return [...pixelsByPlace(first)].flatMap(([place, pixel]) => {
      const partner = partners.get(place);
      if (!partner) return [];
      return [
        distanceToCurvePx([lenses[a], lenses[b]], [pixel, partner], aFromB),
        distanceToCurvePx([lenses[b], lenses[a]], [partner, pixel], bFromA),
      ].filter((distance) => distance !== null);
    });
  });
  return distances.length > 0 ? rootMeanSquare(distances) : null;
}
