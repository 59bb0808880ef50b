// The errors of a fitted mirror, and where they come from.
import { dotProduct, sum } from '../../../base/math/statistics.ts';
import { Linearization, type Coordinate } from '../../../optimize/linearization.ts';
import type { ParameterBlock } from '../../../optimize/parameter-block.ts';
import { MIN_NOISE } from '../../bench/uncertainty.ts';
import { CONIC, mirrorOfValues, valuesOfMirror, type PlacedMirror } from './optics.ts';
import { mirrorProblem, type MirrorEstimate, type MirrorProblem, type RefinedMirror } from './problem.ts';

/** Each one's part is what the error grows by, in quadrature, when it becomes unknown after those before it. */
export const ERROR_SOURCES = ['corners', 'board', 'shape', 'lens'] as const;
export type ErrorSource = (typeof ERROR_SOURCES)[number];

/** Some numbers that follow from the mirror. */
export type Quantity = (mirror: PlacedMirror) => number[];

/** Another mirror that would explain the views, under another lens. */
export interface Rival {
  mirror: PlacedMirror;
  weight: number;
}

/** In degrees or millimetres. */
const DIFFERENCE_STEP = 1e-6;
/** With fewer frames than this, leaving one out leaves too little to fit. */
const MIN_HELD_OUT_FRAMES = 4;

/** By the mirror's coordinates, a row for each of the numbers. */
function derivativesOf(quantity: Quantity, mirror: PlacedMirror): number[][] {
  const [values, here] = [valuesOfMirror(mirror), quantity(mirror)];
  const moved = values.map((value, k) => quantity(mirrorOfValues(values.with(k, value + DIFFERENCE_STEP))));
  return here.map((value, i) => moved.map((there) => (there[i] - value) / DIFFERENCE_STEP));
}

/** Of one residual, from the points alone. */
function plainVariance({ residualsPx, frames }: RefinedMirror, unknowns: number): number {
  const rows = sum(residualsPx.map(({ length }) => length));
  const cost = sum(residualsPx.map((residuals) => dotProduct(residuals, residuals)));
  return Math.max(MIN_NOISE ** 2, cost / Math.max(1, rows - 6 * frames.length - unknowns));
}

/**
 * What one residual is worth. The corners of one view err together, which shows in how far each view pulls the fit:
 * the jackknife, as for a calibration. It is set against what independent noise would give.
 */
export function worthOfResidual(fit: RefinedMirror): number {
  const linearization = new Linearization(mirrorProblem(fit).residualBlocks);
  const { size } = linearization;
  const variance = plainVariance(fit, size);
  if (fit.frames.length < MIN_HELD_OUT_FRAMES) return Math.sqrt(variance);
  let [pulled, expected] = [0, 0];
  for (const contribution of linearization.contributions()) {
    const step = linearization.omissionStep(contribution);
    if (!step) continue;
    pulled += dotProduct(contribution.gradient, step);
    for (let i = 0; i < size; i++)
      expected += linearization.solve(contribution.information.subarray(i * size, (i + 1) * size))[i];
  }
  return Math.sqrt(Math.max(variance, pulled / expected || 0));
}

const coordinatesOf = (block: ParameterBlock, names = block.coordinates): Coordinate[] =>
  names.map((name) => [block, name]);

export class ErrorBudget {
  private readonly estimate: MirrorEstimate;
  private readonly problem: MirrorProblem;
  private readonly whole: Linearization;
  private readonly rivals: readonly Rival[];
  /** Between the mirror's coordinates, with each source unknown and those before it. */
  private readonly covariances = new Map<ErrorSource, number[][]>();

  constructor(estimate: MirrorEstimate, rivals: readonly Rival[] = []) {
    this.estimate = estimate;
    this.rivals = rivals;
    this.problem = mirrorProblem(estimate);
    this.whole = new Linearization(this.problem.residualBlocks);
  }

  /** With every source unknown, or only those up to one. */
  covariance(quantity: Quantity, upTo: ErrorSource = 'lens'): number[][] {
    const [rows, covariance] = [derivativesOf(quantity, this.estimate.mirror), this.covarianceUpTo(upTo)];
    const spread = rows.map((row) => covariance.map((each) => dotProduct(each, row)));
    const here = quantity(this.estimate.mirror);
    const gaps = (upTo === 'lens' ? this.rivals : []).map(({ mirror, weight }) =>
      quantity(mirror).map((value, i) => Math.sqrt(weight) * (value - here[i]) || 0),
    );
    return rows.map((row, i) =>
      spread.map((other, j) => dotProduct(row, other) + sum(gaps.map((gap) => gap[i] * gap[j]))),
    );
  }

  errors(quantity: Quantity, upTo?: ErrorSource): number[] {
    return this.covariance(quantity, upTo).map((row, i) => Math.sqrt(Math.max(0, row[i])));
  }

  /** Of each source, in the length of the quantity's error. */
  parts(quantity: Quantity): number[] {
    const variances = ERROR_SOURCES.map((source) => Math.hypot(...this.errors(quantity, source)) ** 2);
    return variances.map((variance, i) => Math.sqrt(Math.max(0, variance - (variances[i - 1] ?? 0))));
  }

  /** Between coordinates of the lens, the mirror and the board. */
  covarianceBetween(names: readonly string[]): number[][] {
    const { whole, problem, estimate } = this;
    const vectors = names.map((name) => {
      const block = [problem.lens, problem.board].find(({ coordinates }) => coordinates.includes(name));
      return whole.vectorOf(block ?? problem.mirror, { [name]: 1 });
    });
    const responses = vectors.map((vector) => whole.solve(vector));
    return vectors.map((vector) => responses.map((response) => estimate.noisePx ** 2 * dotProduct(vector, response)));
  }

  /** For a lens that is taken as exact: how far each quantity moves, at most, when its centre is one pixel out. */
  effectOfOnePixel(quantities: readonly Quantity[]): number[] {
    const center = ['cx', 'cy'];
    const { residualBlocks, lens, mirror } = mirrorProblem(this.estimate, { freed: center });
    const linearization = new Linearization(residualBlocks, coordinatesOf(lens, center));
    const moves = center.map((name) => linearization.partOf(mirror, linearization.sensitivityTo([lens, name])));
    return quantities.map((quantity) => {
      const rows = derivativesOf(quantity, this.estimate.mirror);
      return Math.max(...moves.map((move) => Math.hypot(...rows.map((row) => dotProduct(row, move)))));
    });
  }

  private covarianceUpTo(source: ErrorSource): number[][] {
    const { residualBlocks, lens, mirror, board } = this.problem;
    const known = this.covariances.get(source);
    if (known) return known;
    const later = [coordinatesOf(board), coordinatesOf(mirror, CONIC), coordinatesOf(lens)];
    const held = later.slice(ERROR_SOURCES.indexOf(source)).flat();
    const linearization = held.length > 0 ? new Linearization(residualBlocks, held) : this.whole;
    const covariance = linearization.covariance(mirror, this.estimate.noisePx ** 2);
    this.covariances.set(source, covariance);
    return covariance;
  }
}
