import { factorWithRidge, solveLower } from '../base/math/cholesky.ts';
import { dotProduct } from '../base/math/statistics.ts';
import { ParameterBlock } from './parameter-block.ts';
import type { ResidualBlock } from './residual-block.ts';

export interface Gaussian {
  mean: number;
  sigma: number;
}

/** What is believed of some named coordinates of a block whose values are its coordinates. */
export type Beliefs = Record<string, Gaussian>;

export interface PriorOptions {
  /** The standard deviation of the problem's other residuals, when they are not scaled to 1. */
  noise?: number;
  /** Ways in which the coordinates may move together at no cost: orthonormal, in sigmas, one entry for each belief. */
  freeDirections?: readonly Float64Array[];
}

/** The residuals (value − mean) / σ. Each free direction adds an unknown, which says how far they have moved along it. */
export function priorOn(
  block: ParameterBlock,
  beliefs: Beliefs,
  { noise = 1, freeDirections = [] }: PriorOptions = {},
): ResidualBlock {
  const rows = Object.entries(beliefs).map(([name, { mean, sigma }]) => {
    const k = block.coordinates.indexOf(name);
    if (k < 0) throw new Error(`A prior names ${name}, which its block lacks.`);
    return { mean, sigma, k };
  });
  const departure = ({ k, mean, sigma }: (typeof rows)[number]): number => (block.values[k] - mean) / sigma;
  const moves = new ParameterBlock(
    freeDirections.map((_, i) => `move${i}`),
    freeDirections.map((direction) => dotProduct(direction, rows.map(departure))),
  );
  return {
    blocks: [block, moves],
    observationCount: rows.length,
    dimension: 1,
    sigma: 1 / noise,
    sparseWidths: [1],
    evaluate(residuals, jacobian) {
      rows.forEach((belief, row) => {
        residuals[row] = departure(belief);
        freeDirections.forEach((direction, i) => (residuals[row] -= direction[row] * moves.values[i]));
        if (!jacobian) return;
        const { columns, starts, stride, touched } = jacobian;
        touched[0][row] = belief.k;
        columns[starts[0] + row] = 1 / belief.sigma;
        freeDirections.forEach((direction, i) => (columns[starts[1] + i * stride + row] = -direction[row]));
      });
    },
  };
}

/** A belief in which the errors of some named coordinates go together. */
export interface JointGaussian {
  /** Of coordinates that no two of its blocks share a name for. */
  names: string[];
  mean: number[];
  covariance: number[][];
}

/** Keeps coordinates that are tied to one another, such as equal focal lengths, from making the weights infinite. */
const JOINT_RIDGE = 1e-9;

/** The residuals L⁻¹·(values − mean), where L·Lᵀ is the covariance. Null when it has no such factor. */
export function jointPriorOn(
  blocks: readonly ParameterBlock[],
  { names, mean, covariance }: JointGaussian,
  noise = 1,
): ResidualBlock | null {
  const size = names.length;
  const ridged = covariance.flatMap((row, i) => row.with(i, row[i] * (1 + JOINT_RIDGE)));
  const factor = factorWithRidge(Float64Array.from(ridged), size);
  if (!factor) return null;
  const places = names.map((name, i) => {
    const b = blocks.findIndex(({ coordinates }) => coordinates.includes(name));
    if (b < 0) throw new Error(`A prior names ${name}, which its blocks lack.`);
    const column = new Float64Array(size);
    column[i] = 1;
    solveLower(factor, size, column, 0, i);
    return { b, k: blocks[b].coordinates.indexOf(name), column };
  });
  return {
    blocks,
    observationCount: size,
    dimension: 1,
    sigma: 1 / noise,
    evaluate(residuals, jacobian) {
      places.forEach(({ b, k }, i) => (residuals[i] = blocks[b].values[k] - mean[i]));
      solveLower(factor, size, residuals, 0);
      if (!jacobian) return;
      for (const { b, k, column } of places) jacobian.columns.set(column, jacobian.starts[b] + k * jacobian.stride);
    },
  };
}
