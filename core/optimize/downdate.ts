import { solveCholesky } from '../base/math/cholesky.ts';
import { dotProduct } from '../base/math/statistics.ts';

const MAX_ITERATIONS = 60;
/** Of the squared residual, in the metric of H⁻¹. */
const TOLERANCE = 1e-4;

/**
 * Solves (H − S)·x = b from the Cholesky factor of H, by conjugate gradients with H as the preconditioner. A small part
 * S of H takes few iterations. Null when H − S is not positive definite.
 */
export function solveDowndated(factor: Float64Array, part: Float64Array, right: Float64Array): Float64Array | null {
  const size = right.length;
  const touched = [...right.keys()].filter((i) => part[i * size + i] !== 0);
  const [solution, direction, wholeTimesDirection] = [0, 1, 2].map(() => new Float64Array(size));
  const residual = right.slice();
  for (let iteration = 0, first = 0, last = Infinity; iteration < MAX_ITERATIONS; iteration++) {
    const preconditioned = residual.slice();
    solveCholesky(factor, size, preconditioned);
    const squared = dotProduct(residual, preconditioned);
    first ||= squared;
    if (squared <= TOLERANCE * first) break;
    for (let i = 0; i < size; i++) {
      direction[i] = preconditioned[i] + (squared / last) * direction[i];
      wholeTimesDirection[i] = residual[i] + (squared / last) * wholeTimesDirection[i];
    }
    const image = wholeTimesDirection.slice();
    for (const i of touched) for (const j of touched) image[i] -= part[i * size + j] * direction[j];
    const length = squared / dotProduct(direction, image);
    if (!(length > 0)) return null;
    for (let i = 0; i < size; i++) {
      solution[i] += length * direction[i];
      residual[i] -= length * image[i];
    }
    last = squared;
  }
  return solution;
}
