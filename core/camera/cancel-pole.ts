// OpenCV's rational fits often have a factor that numerator and denominator all but share. It moves hardly a pixel,
// yet puts a pole or a fold on a thin ring of the picture, beyond which pixels get no ray, or the ring's own.
import type { Vec2 } from '../base/geometry/vector.ts';
import { evaluate, positiveRoots } from '../base/math/polynomial.ts';
import { lowest, quantile } from '../base/math/statistics.ts';
import { lensOf, valuesOf, type Camera } from './models/camera.ts';

/** The ring is taken as a tenth of the radii. On the rest, a factor that moves pixels by more is part of the lens. */
const HARMLESS = { fraction: 0.9, shiftPx: 0.5 };
const RADII = 200;

export interface CancelledPole {
  camera: Camera;
  /** From the centre to the ring. */
  ringPx: number;
  /** How far pixels moved, away from the ring. */
  shiftPx: number;
}

type Cubic = [number, number, number];

/** What remains of 1 + a·s + b·s² + c·s³ without one of its real factors: without a linear one, and without a quadratic. */
function quotientsOf([a, b, c]: Cubic): [Cubic[], Cubic[]] {
  // The roots in 1/s, which are all finite.
  const bound = 1 + Math.max(...[a, b, c].map(Math.abs));
  const roots = [
    ...positiveRoots([c, b, a, 1], bound),
    ...positiveRoots([c, -b, a, -1], bound).map((root) => -root),
    ...(c === 0 ? [0] : []),
  ];
  return [roots.map((root) => [a + root, b + root * (a + root), 0]), roots.map((root) => [-root, 0, 0])];
}

const termsOf = (camera: Camera): Cubic[] => ['k1 k2 k3', 'k4 k5 k6'].map((names) => valuesOf(camera, names) as Cubic);

/** From the centre, of a ray at a radius on the plane z = 1. */
function radiusPx(camera: Camera, radius: number): number {
  const [above, below] = termsOf(camera).map((terms) => evaluate([1, ...terms], radius * radius));
  return (camera.parameters.fx * radius * above) / below;
}

/** The radius on the plane out to which the picture has rays: at its furthest corner, or else at the model's limit. */
function reachOf(camera: Camera): { radius: number; whole: boolean } {
  const [lens, [width, height]] = [lensOf(camera), camera.imageSize];
  const rays = [0, width - 1].flatMap((u) => [0, height - 1].map((v) => lens.unproject([u, v] as Vec2)));
  const radii = rays.map((ray) => (ray ? Math.hypot(ray[0], ray[1]) / ray[2] : Math.tan(lens.maxAngleRad)));
  return { radius: Math.max(...radii), whole: rays.every(Boolean) };
}

/** The camera without such a factor. Null when it has none within its picture. */
export function cancelPole(camera: Camera): CancelledPole | null {
  if (!('k6' in camera.parameters)) return null;
  const ring = Math.tan(lensOf(camera).maxAngleRad);
  const [above, below] = termsOf(camera).map(quotientsOf);
  const tries = above
    .flatMap((numerators, kind) => numerators.flatMap((top) => below[kind].map((bottom) => [...top, ...bottom])))
    .flatMap(([k1, k2, k3, k4, k5, k6]) => {
      const trial = { ...camera, parameters: { ...camera.parameters, k1, k2, k3, k4, k5, k6 } };
      const { radius, whole } = reachOf(trial);
      const shifts = Array.from({ length: RADII }, (_, i) => (radius * (i + 0.5)) / RADII).map((at) =>
        Math.abs(radiusPx(trial, at) - radiusPx(camera, at)),
      );
      const shiftPx = quantile(shifts, HARMLESS.fraction);
      return radius > (whole ? ring : ring / HARMLESS.fraction) && shiftPx < HARMLESS.shiftPx
        ? { trial, shiftPx, whole }
        : [];
    });
  const complete = tries.filter(({ whole }) => whole);
  const best = lowest(complete.length > 0 ? complete : tries, ({ shiftPx }) => shiftPx);
  return best ? { camera: best.trial, shiftPx: best.shiftPx, ringPx: radiusPx(best.trial, ring) } : null;
}
