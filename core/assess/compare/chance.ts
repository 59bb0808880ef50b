import type { Matrix } from 'ml-matrix';

/** A standard normal exceeds this once in a thousand times. */
const NORMAL_QUANTILE = 3.09;

/**
 * What a weighted sum of squared standard normals exceeds once in a thousand times, in Wilson and Hilferty's form.
 * `total` is the sum of the weights, and `spread` the root of the sum of their squares.
 */
export function rareValueOf(total: number, spread: number): number {
  const variance = (2 / 9) * (spread / total) ** 2 || 0;
  return total * (1 - variance + NORMAL_QUANTILE * Math.sqrt(variance)) ** 3;
}

/** The `total` and `spread` of such a sum. */
export interface Chance {
  mean: number;
  spread: number;
}

/** Of dᵀ·weights·d, for an error d of this covariance. */
export function chanceOf(weights: Matrix, covariance: Matrix): Chance {
  const product = weights.mmul(covariance);
  return { mean: Math.abs(product.trace()), spread: Math.sqrt(Math.abs(product.dot(product.transpose()))) };
}
