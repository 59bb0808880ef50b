// The passes over a view's points that finding its pose takes. Matrices are row by row.
import type { Int } from '../compiled/int.ts';
import { LinearSystem } from '../math/linear-system.ts';

/**
 * The 3×`terms` matrix H that takes homogeneous points to multiples of their rays, once `conditioning` has been
 * applied to the rays. Nothing when there is none.
 */
export function solveDirectLinear(
  points: Float64Array,
  rays: Float64Array,
  conditioning: Float64Array,
  terms: Int,
): Float64Array[] {
  const system = new LinearSystem(3 * terms);
  const { normal, size } = system;
  const ray = new Float64Array(3),
    point = new Float64Array(4);
  // Each point asks that ray × (H·p) vanish, which adds (|ray|²·I − ray·rayᵀ) ⊗ p·pᵀ to the normal matrix.
  for (let at = 0; at < rays.length; at += 3) {
    applyMatrix(conditioning, rays, at, ray);
    const squared = ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2];
    for (let k = 0; k < terms; k++) point[k] = k === terms - 1 ? 1 : points[at + k];
    for (let a = 0; a < 3; a++) {
      for (let b = 0; b <= a; b++) {
        const weight: number = (a === b ? squared : 0) - ray[a] * ray[b];
        for (let k = 0; k < terms; k++) {
          const row = (a * terms + k) * size + b * terms,
            gain = weight * point[k];
          for (let l = 0, end = a === b ? k + 1 : terms; l < end; l++) normal[row + l] += gain * point[l];
        }
      }
    }
  }
  const h = system.nullVector();
  return h ? [h] : [];
}

/** The shift that brings the turned points nearest to their unit rays. Nothing when there is none. */
export function solveShift(rotation: Float64Array, points: Float64Array, rays: Float64Array): Float64Array[] {
  const system = new LinearSystem(3);
  const { normal, right } = system;
  const turned = new Float64Array(3);
  // Each point adds I − ray·rayᵀ, which keeps what lies across its ray.
  for (let at = 0; at < rays.length; at += 3) {
    applyMatrix(rotation, points, at, turned);
    const along = turned[0] * rays[at] + turned[1] * rays[at + 1] + turned[2] * rays[at + 2];
    for (let a = 0; a < 3; a++) {
      normal[4 * a] += 1;
      for (let b = 0; b <= a; b++) normal[3 * a + b] -= rays[at + a] * rays[at + b];
      right[a] += rays[at + a] * along - turned[a];
    }
  }
  const shift = system.solve();
  return shift ? [shift] : [];
}

function applyMatrix(matrix: Float64Array, vectors: Float64Array, at: Int, result: Float64Array): void {
  for (let row = 0; row < 3; row++)
    result[row] =
      matrix[3 * row] * vectors[at] + matrix[3 * row + 1] * vectors[at + 1] + matrix[3 * row + 2] * vectors[at + 2];
}
