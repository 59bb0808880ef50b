// The directions in which a fit's poses place its points: the field that the camera was seen to cover.
import { transform } from '../../base/geometry/pose.ts';
import { normalize, pointAt, RADIANS_PER_DEGREE, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import { spreadIndices } from '../../base/math/statistics.ts';
import { namedValues } from '../../camera/models/camera.ts';
import { looksLikeMirror, type FieldCamera } from '../../camera/rectify/framing.ts';
import { regionAround } from '../../camera/rectify/region.ts';
import { pixelsOf } from '../../targets/view.ts';
import { totalPoints, type Fit } from './fit.ts';

interface Rays {
  x: Float64Array;
  y: Float64Array;
  z: Float64Array;
}

const castings = new WeakMap<Fit, Rays>();

/** The unit ray to every point, view after view. */
function cast(fit: Fit): Rays {
  const known = castings.get(fit);
  if (known) return known;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(totalPoints(fit.views)));
  let next = 0;
  fit.views.forEach(({ targetPoints }, view) => {
    for (let i = 0; 3 * i < targetPoints.length; i++, next++) {
      const ray = normalize(transform(fit.cameraFromTarget[view], pointAt(targetPoints, i)));
      x[next] = ray[0];
      y[next] = ray[1];
      z[next] = ray[2];
    }
  });
  castings.set(fit, { x, y, z });
  return { x, y, z };
}

/** The direction of each point of each view. */
export function raysOf(fit: Fit): Vec3[][] {
  const { x, y, z } = cast(fit);
  let next = 0;
  return fit.views.map(({ pointNames }) => pointNames.map((): Vec3 => [x[next], y[next], z[next++]]));
}

/** The outermost of `raysOf`, and then `count` of them that are spread from there to the innermost. */
export function spreadRaysOf(fit: Fit, count: number): Vec3[] {
  const { x, y, z } = cast(fit);
  const sorted = z.toSorted();
  return [0, ...spreadIndices(z.length, count)].map((rank) => {
    const i = z.indexOf(sorted[rank]);
    return [x[i], y[i], z[i]];
  });
}

/** The least and the largest angle from the axis at which a point was seen. */
function observedAnglesRad(fit: Fit): [number, number] {
  let [leastCosine, greatestCosine] = [1, -1];
  for (const cosine of cast(fit).z) {
    if (cosine < leastCosine) leastCosine = cosine;
    if (cosine > greatestCosine) greatestCosine = cosine;
  }
  return [Math.acos(Math.min(1, greatestCosine)), Math.acos(Math.max(-1, leastCosine))];
}

export function observedAnglesDegOf(fit: Fit): [number, number] {
  const [nearestRad, farthestRad] = observedAnglesRad(fit);
  return [nearestRad / RADIANS_PER_DEGREE, farthestRad / RADIANS_PER_DEGREE];
}

/** The fit's camera, with where it saw points. A blind centre may be too small to tell from the angles: `ringed` says so. */
export function fieldCameraOf(fit: Fit, imageSize: ImageSize, ringed = false): Required<FieldCamera> {
  const observedAnglesDeg = observedAnglesDegOf(fit);
  const center: Vec2 = [fit.parameters[2], fit.parameters[3]];
  return {
    model: fit.model.name,
    imageSize,
    parameters: namedValues(fit.model, fit.parameters),
    observedAnglesDeg,
    region: regionAround(fit.views.flatMap(pixelsOf), center, ringed || looksLikeMirror({ observedAnglesDeg })),
  };
}

export function observedAngleRad(fit: Fit): number {
  return observedAnglesRad(fit)[1];
}

export function foldsInField(fit: Fit): boolean {
  return fit.model.maxAngleRad(fit.parameters) <= observedAngleRad(fit);
}
