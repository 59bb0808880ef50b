import { invertMatrix } from '../geometry/matrix.ts';
import type { Pose } from '../geometry/pose.ts';
import {
  completeRotation,
  multiply,
  orthonormalAxes,
  rotate,
  transpose,
  turnToZ,
  type Mat3,
} from '../geometry/rotation.ts';
import { dot, normalize, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import { LinearSystem } from '../math/linear-system.ts';
import { localFrameOf } from '../targets/local-frame.ts';
import { pointCount, type TargetView } from '../targets/view.ts';

const [ray, point] = [new Float64Array(3), new Float64Array(4)];

/**
 * The rows of the matrix that takes `terms` homogeneous local coordinates to multiples of the rays. The rays are
 * turned to face z and spread to unit size first, or a narrow bundle would leave the system ill conditioned.
 */
function directLinear(points: Float64Array, rays: Float64Array, terms: 3 | 4): Vec3[] | null {
  const count = rays.length / 3;
  const mean: Vec3 = [0, 0, 0];
  for (let i = 0; i < rays.length; i++) mean[i % 3] += rays[i];
  const facing = turnToZ(normalize(mean));
  const spread = Math.sqrt(Math.max(1e-12, 1 - dot(mean, mean) / count ** 2));
  const system = new LinearSystem(3 * terms);
  const { normal, size } = system;
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = facing;
  // Each point asks that ray × (H·p) vanish, which adds (|ray|²·I − ray·rayᵀ) ⊗ p·pᵀ to the normal matrix.
  for (let at = 0; at < rays.length; at += 3) {
    const x = rays[at],
      y = rays[at + 1],
      z = rays[at + 2];
    ray[0] = ax * x + ay * y + az * z;
    ray[1] = bx * x + by * y + bz * z;
    ray[2] = (cx * x + cy * y + cz * z) * spread;
    const squared = ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2];
    for (let k = 0; k < terms; k++) point[k] = k === terms - 1 ? 1 : points[at + k];
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b <= a; b++) {
        const weight = (a === b ? squared : 0) - ray[a] * ray[b];
        for (let k = 0; k < terms; k++) {
          const row = (a * terms + k) * size + b * terms,
            gain = weight * point[k];
          for (let l = 0, end = a === b ? k + 1 : terms; l < end; l++) normal[row + l] += gain * point[l];
        }
      }
    }
  }
  const h = system.nullVector();
  if (!h) return null;
  const sign = Math.sign(h[3 * terms - 1]);
  const back = transpose(facing);
  return Array.from({ length: terms }, (_, k) =>
    scale(rotate(back, [h[k] * spread, h[terms + k] * spread, h[2 * terms + k]]), sign),
  );
}

/** Only how the target looks across the line of sight is used, since its perspective is lost in noise from afar. */
function rotationsOf(columns: Vec3[]): Mat3[] {
  const facing = turnToZ(normalize(columns[columns.length - 1]));
  const [x, y, z] = columns.map((column) => rotate(facing, column));
  const rotations =
    columns.length === 3
      ? completeRotation(x[0], y[0], x[1], y[1]).rotations
      : [orthonormalAxes([x[0], y[0], z[0]], [x[1], y[1], z[1]])];
  return rotations.map((rotation) => multiply(transpose(facing), rotation));
}

/** The position of the local origin that brings the turned points nearest to their rays. */
function originFor(cameraFromLocal: Mat3, points: Float64Array, rays: Float64Array): Vec3 {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = cameraFromLocal;
  const count = rays.length / 3;
  // The sums of I − ray·rayᵀ, and of its product with each turned point.
  let xx = count,
    xy = 0,
    xz = 0,
    yy = count,
    yz = 0,
    zz = count;
  const right: Vec3 = [0, 0, 0];
  for (let at = 0; at < rays.length; at += 3) {
    const x = rays[at],
      y = rays[at + 1],
      z = rays[at + 2];
    const turnedX = ax * points[at] + ay * points[at + 1] + az * points[at + 2];
    const turnedY = bx * points[at] + by * points[at + 1] + bz * points[at + 2];
    const turnedZ = cx * points[at] + cy * points[at + 1] + cz * points[at + 2];
    const along = turnedX * x + turnedY * y + turnedZ * z;
    xx -= x * x;
    xy -= x * y;
    xz -= x * z;
    yy -= y * y;
    yz -= y * z;
    zz -= z * z;
    right[0] += x * along - turnedX;
    right[1] += y * along - turnedY;
    right[2] += z * along - turnedZ;
  }
  return rotate(
    invertMatrix([
      [xx, xy, xz],
      [xy, yy, yz],
      [xz, yz, zz],
    ]),
    right,
  );
}

/** Candidates for `cameraFromTarget`, given each point's unit ray. The rays may point anywhere, backward too. */
export function posesFromRays(view: TargetView, rays: Float64Array): Pose[] {
  if (pointCount(view) < 4) return [];
  const frame = localFrameOf(view);
  if (frame.shape === 'line') return [];
  const solutions = [directLinear(frame.points, rays, 3)];
  if (frame.shape === 'solid' && pointCount(view) >= 6) solutions.push(directLinear(frame.points, rays, 4));
  return solutions
    .flatMap((columns) => (columns ? rotationsOf(columns) : []))
    .flatMap((cameraFromLocal) => {
      const origin = originFor(cameraFromLocal, frame.points, rays);
      if (!origin.every(Number.isFinite)) return [];
      const rotation = multiply(cameraFromLocal, frame.localFromTarget);
      return [{ rotation, translation: subtract(scale(origin, frame.scale), rotate(rotation, frame.centroid)) }];
    });
}
