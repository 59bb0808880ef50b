// First guesses at a lens and a mirror, and each board's pose under one.
import type { Pose } from '../../../base/geometry/pose.ts';
import { rotate } from '../../../base/geometry/rotation.ts';
import { add, norm, RADIANS_PER_DEGREE, scale, type Vec2, type Vec3 } from '../../../base/geometry/vector.ts';
import type { ImageSize } from '../../../base/image/image.ts';
import { lowest, median } from '../../../base/math/statistics.ts';
import { IntrinsicsBlock } from '../../../camera/intrinsics-block.ts';
import { cameraOf, lensOf, type Lens } from '../../../camera/models/camera.ts';
import { ParameterBlock } from '../../../optimize/parameter-block.ts';
import { PoseBlock } from '../../../optimize/pose-block.ts';
import { errorsOf, residualsOf } from '../../../optimize/residual-block.ts';
import { localFrameOf } from '../../../targets/local-frame.ts';
import { pixelsOf, selectPoints, type TargetView } from '../../../targets/view.ts';
import { RIGID } from '../../bench/board-shape.ts';
import { BoardShapeBlock } from '../../bench/reprojection.ts';
import { posesFromRays } from '../../intrinsics/pose-from-rays.ts';
import type { RimBelief } from './beliefs.ts';
import { MIRROR_COORDINATES, MirrorOptics, trueMirror, valuesOfMirror, type PlacedMirror } from './optics.ts';
import type { MirrorFrame } from './problem.ts';
import { MirrorReprojection } from './residuals.ts';
import { meanRadiusMm } from './rim-residual.ts';
import { surfaceOf, type Mirror, type Surface } from './shape.ts';

export interface Guess {
  lens: Lens;
  mirror: PlacedMirror;
}

/** Where the picture lies. */
export interface Ring {
  center: Vec2;
  outermost: Vec2;
  imageSize: ImageSize;
}

export interface PosedView extends MirrorFrame {
  /** With the points whose rays miss the mirror. */
  whole: TargetView;
  medianErrorPx: number;
  /** From the mirror to the board, in the mirror's radii. */
  clearance: number;
}

const MIN_POINTS = 6;
/** From a narrow mirror to one that sees well above the horizon: its slope where the outermost corner is reflected. */
const SLOPES_DEG = [22, 30, 37, 44, 51, 58];
const SQUEEZES = { convex: [-1.2, -0.6, -0.25, 0, 0.5, 1], concave: [0.25, 0.5, 0.75] };
/** As fractions of the picture's diagonal. */
const FOCAL_LENGTHS = [0.6, 1.2, 2.4];

/** In the mirror's vertex radii, the distance from the axis and the height at which a conic has some slope. */
function placeOfSlope(squeeze: number, slopeDeg: number): Vec2 {
  const slope = Math.tan(slopeDeg * RADIANS_PER_DEGREE);
  const radius = slope / Math.sqrt(1 + squeeze * slope * slope);
  return [radius, (radius * radius) / (1 + radius / slope)];
}

/** Its axis passes through the lens's centre, toward the middle of the ring. A sphere is moved there instead. */
function aimed(surface: Surface, lens: Lens, center: Vec2, hasAxis: boolean): PlacedMirror {
  const [x, y, z] = lens.unproject(center) ?? [0, 0, 1];
  const reachMm = (surface.distanceMm + surface.vertexRadiusMm) / z;
  return hasAxis
    ? { ...trueMirror(surface), tiltDeg: [-y / RADIANS_PER_DEGREE, x / RADIANS_PER_DEGREE] }
    : { ...trueMirror(surface), missMm: [x * reachMm, y * reachMm] };
}

/** Of unit radius, each as far away as puts the outermost corner at one of the slopes. */
function conicsFor(lens: Lens, { center, outermost }: Ring, concave = false): Surface[] {
  const [middle, edge] = [center, outermost].map((pixel) => lens.unproject(pixel));
  if (!middle || !edge) return [];
  const tangent = Math.hypot(edge[0] / edge[2] - middle[0] / middle[2], edge[1] / edge[2] - middle[1] / middle[2]);
  const side = concave ? -1 : 1;
  return SQUEEZES[concave ? 'concave' : 'convex'].flatMap((squeeze) =>
    SLOPES_DEG.map((slopeDeg) => placeOfSlope(squeeze, slopeDeg)).map(([radius, height]) => ({
      vertexRadiusMm: side,
      squeeze,
      distanceMm: radius / tangent - side * height,
    })),
  );
}

/** What is unknown, of the lens and of the mirror, is tried over its usual range. */
export function guessesFor(
  known: Lens | null,
  mirror: Mirror,
  ring: Ring,
  rim: RimBelief | null,
  hasAxis: boolean,
): Guess[] {
  const { center, outermost, imageSize } = ring;
  const pinholeOf = (focalPx: number): Lens => lensOf(cameraOf('pinhole', imageSize, [focalPx, focalPx, ...center]));
  const guess = (lens: Lens, surface: Surface): Guess => ({ lens, mirror: aimed(surface, lens, center, hasAxis) });
  if (mirror.shape !== 'conic') {
    const surface = surfaceOf(mirror);
    const { vertexRadiusMm, squeeze, distanceMm } = surface;
    const reachPx = Math.hypot(outermost[0] - center[0], outermost[1] - center[1]);
    const focalLengths = SLOPES_DEG.map((slopeDeg) => placeOfSlope(squeeze, slopeDeg))
      .map(([radius, height]) => (reachPx * (distanceMm + vertexRadiusMm * height)) / Math.abs(vertexRadiusMm * radius))
      .filter((focalPx) => focalPx > 0);
    return (known ? [known] : focalLengths.map(pinholeOf)).map((lens) => guess(lens, surface));
  }
  const lenses = known ? [known] : FOCAL_LENGTHS.map((fraction) => pinholeOf(fraction * Math.hypot(...imageSize)));
  return lenses.flatMap((lens) =>
    conicsFor(lens, ring, mirror.concave).flatMap((unit) => {
      const radiusMm = mirror.distance
        ? mirror.distance / unit.distanceMm
        : (rim?.radiusMm.mean ?? NaN) /
          meanRadiusMm(new MirrorOptics(lens, guess(lens, unit).mirror), rim?.pixels ?? []);
      const surface = {
        ...unit,
        vertexRadiusMm: radiusMm * unit.vertexRadiusMm,
        distanceMm: radiusMm * unit.distanceMm,
      };
      return radiusMm > 0 && surface.distanceMm > 0 ? guess(lens, surface) : [];
    }),
  );
}

/** Poses the target as if its rays left one point. Points whose rays miss the mirror are dropped. */
export function poseView(whole: TargetView, { lens, mirror }: Guess): PosedView | null {
  const optics = new MirrorOptics(lens, mirror);
  const traced = pixelsOf(whole).flatMap(([u, v], index) => {
    const ray = optics.trace(u, v);
    return ray ? { ...ray, index } : [];
  });
  if (traced.length < MIN_POINTS) return null;
  const view = selectPoints(
    whole,
    traced.map(({ index }) => index),
  );
  const origin = scale(
    traced.reduce<Vec3>((total, { start }) => add(total, start), [0, 0, 0]),
    1 / traced.length,
  );
  const shared = [
    new IntrinsicsBlock(lens.model, lens.parameters),
    new ParameterBlock(MIRROR_COORDINATES, valuesOfMirror(mirror)),
    new BoardShapeBlock(RIGID),
  ] as const;
  const posed = ({ rotation, translation }: Pose): PosedView => {
    const mirrorFromTarget = { rotation, translation: add(origin, translation) };
    const residuals = residualsOf(new MirrorReprojection(view, [...shared, new PoseBlock(mirrorFromTarget)]));
    const rangeMm = norm(add(translation, rotate(rotation, localFrameOf(view).centroid)));
    const clearance = rangeMm / Math.abs(mirror.vertexRadiusMm);
    return { whole, view, mirrorFromTarget, medianErrorPx: median(errorsOf(residuals)), clearance };
  };
  const poses = posesFromRays(view, Float64Array.from(traced.flatMap(({ direction }) => direction)));
  return lowest(poses.map(posed), ({ medianErrorPx }) => medianErrorPx) ?? null;
}
