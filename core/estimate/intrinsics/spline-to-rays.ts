// Lays out a spline over some rays, and makes it imitate them.
import { RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import { median } from '../../base/math/statistics.ts';
import { IntrinsicsBlock } from '../../camera/intrinsics-block.ts';
import { Lens } from '../../camera/models/camera.ts';
import {
  FIRST_KNOT,
  knotSpacing,
  splinedModel,
  stereographicPoint,
  type SplineLayout,
} from '../../camera/models/splined.ts';
import { minimize } from '../../optimize/levenberg-marquardt.ts';
import type { ResidualBlock } from '../../optimize/residual-block.ts';
import { rayResiduals, type RaySample } from './fit-to-rays.ts';

const ORDER = 3;
const THIRD_DIFFERENCE = [-1, 3, -3, 1];
/** Against a sample. It is just enough to carry the surface smoothly to knots that no sample touches. */
const SMOOTHING = 0.003;

/** A cubic spline of about `knotCount` knots whose domain holds all the samples. */
function layoutFor(samples: readonly RaySample[], knotCount: number): SplineLayout {
  const points = samples.map(({ ray }) => stereographicPoint(ray));
  const [reachX, reachY] = [0, 1].map((axis) =>
    points.reduce((most, point) => Math.max(most, Math.abs(point[axis])), 0),
  );
  const fovXDeg = Math.ceil((4 * Math.atan(reachX / 2)) / RADIANS_PER_DEGREE);
  const knotsX = Math.max(2 * ORDER, Math.round(Math.sqrt((knotCount * reachX) / reachY)));
  const spacing = knotSpacing({ order: ORDER, knotsX, knotsY: knotsX, fovXDeg });
  return { order: ORDER, knotsX, knotsY: ORDER + Math.ceil((2 * reachY) / spacing), fovXDeg };
}

/** The third differences of the knots, along each row and each column. */
export function roughness(
  intrinsics: IntrinsicsBlock,
  { knotsX, knotsY }: SplineLayout,
  weight: number,
): ResidualBlock {
  const runs: { first: number; stride: number }[] = [];
  for (let value = 0; value < 2 * knotsX * knotsY; value++) {
    const knot = value >> 1;
    if ((knot % knotsX) + ORDER < knotsX) runs.push({ first: FIRST_KNOT + value, stride: 2 });
    if (Math.floor(knot / knotsX) + ORDER < knotsY) runs.push({ first: FIRST_KNOT + value, stride: 2 * knotsX });
  }
  return {
    blocks: [intrinsics],
    observationCount: runs.length,
    dimension: 1,
    sparseWidths: [THIRD_DIFFERENCE.length],
    evaluate(residuals, jacobian) {
      runs.forEach(({ first, stride }, row) => {
        residuals[row] = 0;
        THIRD_DIFFERENCE.forEach((factor, k) => {
          residuals[row] += weight * factor * intrinsics.values[first + k * stride];
          if (!jacobian) return;
          jacobian.touched[0][THIRD_DIFFERENCE.length * row + k] = first + k * stride;
          jacobian.columns[k * jacobian.stride + row] = weight * factor;
        });
      });
    },
  };
}

/** The samples must be several times as many as the knots. The pixels are linear in the knots, so one step solves them. */
export function splineToRays(samples: readonly RaySample[], center: Vec2, knotCount: number): Lens {
  const layout = layoutFor(samples, knotCount);
  const model = splinedModel(layout);
  const scales = samples.map(
    ({ ray, pixel }) =>
      Math.hypot(pixel[0] - center[0], pixel[1] - center[1]) / (Math.hypot(...stereographicPoint(ray)) + 1e-12),
  );
  const [{ focalPx, shape }] = model.startingPoints(median(scales));
  const intrinsics = new IntrinsicsBlock(model, Float64Array.of(focalPx, focalPx, ...center, ...shape), {
    fixed: ['fx', 'fy', 'cx', 'cy'],
  });
  minimize([rayResiduals(intrinsics, samples), roughness(intrinsics, layout, SMOOTHING * focalPx)], {
    maxIterations: 1,
  });
  return new Lens(model, intrinsics.values);
}
