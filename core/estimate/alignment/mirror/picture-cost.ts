// What a mirror's faults do to the picture.
import { IDENTITY } from '../../../base/geometry/matrix.ts';
import {
  add,
  distancePx,
  dot,
  norm,
  pointAt,
  scale,
  subtract,
  type Vec2,
  type Vec3,
} from '../../../base/geometry/vector.ts';
import { LinearSystem } from '../../../base/math/linear-system.ts';
import { rootMeanSquare, thinned } from '../../../base/math/statistics.ts';
import { LOST_POINT_PX } from '../../../camera/intrinsics-block.ts';
import { minimize } from '../../../optimize/levenberg-marquardt.ts';
import { errorsOf, residualsOf } from '../../../optimize/residual-block.ts';
import { pixelsOf } from '../../../targets/view.ts';
import { RIGID } from '../../bench/board-shape.ts';
import { MirrorOptics, type TracedRay } from './optics.ts';
import { mirrorProblem, type MirrorEstimate } from './problem.ts';

/** Each is an RMS over the part of the picture where the board was seen. */
export interface PictureCost {
  /** What is left when the picture is taken for that of an aligned mirror, moved and turned as suits it best. */
  distortionPx: number;
  /** How far the rays pass from the point that is nearest to them all. */
  viewpointSpreadMm: number;
  /** The error of taking that point as a single viewpoint, for things at some range. */
  parallaxPx: number;
  parallaxRangeMm: number;
}

const PARALLAX_RANGE_MM = 1000;
const FAR_MM = 1e6;
const SAMPLES = 120;

type Sample = TracedRay & { pixel: Vec2 };

function nearestPointTo(rays: readonly TracedRay[]): Vec3 {
  const system = new LinearSystem(3);
  for (const { start, direction } of rays) {
    IDENTITY.forEach((axis, k) => {
      const across = subtract(axis, scale(direction, direction[k]));
      system.row.set(across);
      system.add(dot(across, start));
    });
  }
  return pointAt(system.solve() ?? [0, 0, 0], 0);
}

function distortionOf(estimate: MirrorEstimate, samples: readonly Sample[]): number {
  const view = {
    name: '',
    pointNames: samples.map((_, i) => String(i)),
    pixels: Float64Array.from(samples.flatMap(({ pixel }) => pixel)),
    targetPoints: Float64Array.from(samples.flatMap(({ direction }) => scale(direction, FAR_MM))),
  };
  const { mirror } = estimate;
  const aligned: MirrorEstimate = {
    ...estimate,
    mirror: { ...mirror, missMm: [0, 0] },
    fixed: ['missX', 'missY', 'distance', 'radius', 'squeeze'],
    boardShape: RIGID,
    frames: [{ view, mirrorFromTarget: { rotation: IDENTITY, translation: [0, 0, 0] } }],
    beliefs: { joint: null, mirror: {}, rim: null },
  };
  const { reprojections } = mirrorProblem(aligned, { targetsOnlyTurn: true });
  minimize(reprojections, { maxIterations: 20, tolerance: 1e-4 });
  return rootMeanSquare(errorsOf(residualsOf(reprojections[0])).filter((error) => error < LOST_POINT_PX));
}

export function pictureCost(estimate: MirrorEstimate): PictureCost {
  const optics = new MirrorOptics(estimate.lens, estimate.mirror);
  const pixels = estimate.frames.flatMap(({ view }) => pixelsOf(view));
  const samples = thinned(pixels, SAMPLES).flatMap((pixel): Sample | [] => {
    const ray = optics.trace(...pixel);
    return ray ? { ...ray, pixel } : [];
  });
  const viewpoint = nearestPointTo(samples);
  const misses = samples.map(({ start, direction }) => {
    const toViewpoint = subtract(viewpoint, start);
    return norm(subtract(toViewpoint, scale(direction, dot(direction, toViewpoint))));
  });
  const parallaxes = samples.flatMap(({ pixel, direction }) => {
    const image = optics.imageOf(add(viewpoint, scale(direction, PARALLAX_RANGE_MM)), ...pixel);
    const seen = image && estimate.lens.project(image);
    return seen ? distancePx(seen, pixel) : [];
  });
  return {
    distortionPx: distortionOf(estimate, samples),
    viewpointSpreadMm: rootMeanSquare(misses),
    parallaxPx: rootMeanSquare(parallaxes),
    parallaxRangeMm: PARALLAX_RANGE_MM,
  };
}
