// What a solved problem knows of its shared blocks. With the eliminated blocks marginalised, the information matrix is
// H = JᵀJ, and for residuals of unit variance the covariance is H⁻¹.
import { factorWithRidge, solveCholesky, solveLower } from '../base/math/cholesky.ts';
import { dotProduct } from '../base/math/statistics.ts';
import { solveDowndated } from './downdate.ts';
import { NormalEquations } from './normal-equations.ts';
import type { ParameterBlock } from './parameter-block.ts';
import { Problem } from './problem.ts';
import type { ResidualBlock } from './residual-block.ts';
import { SchurSolver } from './schur.ts';

/** The variance of an unknown when the information matrix cannot be factored at all. */
export const UNKNOWN_VARIANCE = 1e12;

/** With more unknowns than this, factoring them again for each contribution would be the slower way. */
const MAX_REFACTORED = 150;

export type Coordinate = [block: ParameterBlock, name: string];

/** What the residuals that touch one eliminated block, such as one view's, say of the unknowns. */
export interface Contribution {
  cost: number;
  information: Float64Array;
  gradient: Float64Array;
}

/** A contribution's cost after a step d of the shared unknowns, with its own block solved again: c + 2·gᵀd + dᵀ·H·d. */
export function costAfter({ cost, gradient, information }: Contribution, step: Float64Array): number {
  let total = cost;
  for (let i = 0, at = 0; i < step.length; i++) {
    let slope = 2 * gradient[i];
    for (let j = 0; j < step.length; j++) slope += information[at++] * step[j];
    total += slope * step[i];
  }
  return total;
}

/**
 * The unknowns here are the free coordinates of the shared blocks. One that rests on its bound counts as fixed, since
 * the data push it no further. Vectors have one entry for each unknown; `vectorOf` and `partOf` go between them and
 * blocks.
 */
export class Linearization {
  readonly cost: number;
  readonly size: number;
  /** Residuals less unknowns, the eliminated ones included. */
  readonly redundancy: number;
  private readonly equations: NormalEquations;
  private readonly solver: SchurSolver;
  /** The problem's number for each unknown. */
  private readonly unknowns: number[] = [];
  /** The reverse: where a vector holds each of the problem's shared unknowns, or −1. */
  private readonly places: Int32Array;
  /** Between all the problem's shared unknowns, lower triangle. */
  private readonly reduced: Float64Array;
  private readonly reducedGradient: Float64Array;
  private readonly factor: Float64Array | null;

  /**
   * The `considered` coordinates are free in their blocks, but taken as fixed. `sensitivityTo` tells what that risks.
   */
  constructor(residualBlocks: readonly ResidualBlock[], considered: readonly Coordinate[] = []) {
    const problem = new Problem(residualBlocks);
    this.equations = new NormalEquations(problem);
    this.solver = new SchurSolver(this.equations);
    this.cost = this.equations.linearize();
    this.solver.marginalize();
    this.reduced = this.solver.reduced.slice();
    this.reducedGradient = this.solver.reducedGradient.slice();
    const leftOut = considered.map(([block, name]) => this.unknownOf(block, block.coordinates.indexOf(name)));
    for (const [block, first] of problem.firstUnknowns) {
      if (block.eliminated) break;
      block.free.forEach(
        (k, i) => block.activeBound(k) || leftOut.includes(first + i) || this.unknowns.push(first + i),
      );
    }
    this.size = this.unknowns.length;
    this.places = new Int32Array(problem.sharedSize).fill(-1);
    this.unknowns.forEach((unknown, place) => (this.places[unknown] = place));
    this.redundancy = problem.rowCount - (problem.size - problem.sharedSize) - this.size;
    this.factor = factorWithRidge(this.select(this.reduced), this.size);
  }

  get factored(): boolean {
    return this.factor !== null;
  }

  /** Between a block's coordinates, for residuals of this variance. Those that are not unknowns have zeros. */
  covariance(block: ParameterBlock, variance = 1): number[][] {
    const roots = this.covarianceRoots(block);
    const covariance = roots.map(() => roots.map(() => 0));
    roots.forEach(({ root, first }, i) => {
      for (let j = 0; j <= i; j++) {
        const other = roots[j].root;
        let product = 0;
        for (let k = first; k < this.size; k++) product += root[k] * other[k];
        covariance[i][j] = covariance[j][i] = variance * product;
      }
    });
    return covariance;
  }

  standardErrors(block: ParameterBlock, variance = 1): number[] {
    return this.covarianceRoots(block).map(({ root }) => Math.sqrt(variance * dotProduct(root, root)));
  }

  /** Between a block's coordinates, were the other shared blocks known. */
  information(block: ParameterBlock): number[][] {
    const unknowns = block.coordinates.map((_, k) => this.unknownOf(block, k));
    return unknowns.map((i) => unknowns.map((j) => (i < 0 || j < 0 ? 0 : this.entry(this.reduced, i, j))));
  }

  /** Between a block's coordinates, with the other shared blocks unknown too. */
  marginalInformation(block: ParameterBlock): number[][] {
    const own = block.coordinates.map((_, k) => this.unknownOf(block, k));
    const others = this.unknowns.filter((unknown) => !own.includes(unknown));
    const between = (i: number): Float64Array =>
      Float64Array.from(others, (j) => (i < 0 ? 0 : this.entry(this.reduced, i, j)));
    const factor = factorWithRidge(Float64Array.from(others.flatMap((i) => [...between(i)])), others.length);
    const whitened = own.map(between);
    for (const coupling of whitened) if (factor) solveLower(factor, others.length, coupling, 0);
    return this.information(block).map((row, i) => row.map((value, j) => value - dotProduct(whitened[i], whitened[j])));
  }

  /** H, whole. */
  wholeInformation(): Float64Array {
    return this.select(this.reduced);
  }

  /** H⁻¹·vector. */
  solve(vector: Float64Array): Float64Array {
    if (!this.factor) return vector.map((value) => UNKNOWN_VARIANCE * value);
    const solution = vector.slice();
    solveCholesky(this.factor, this.size, solution);
    return solution;
  }

  /** The Gauss–Newton step to the minimum, for blocks that are not yet there. */
  step(): Float64Array {
    return this.solve(Float64Array.from(this.unknowns, (i) => -this.reducedGradient[i]));
  }

  /** How the unknowns would move for each unit by which a considered coordinate does. */
  sensitivityTo([block, name]: Coordinate): Float64Array {
    const considered = this.unknownOf(block, block.coordinates.indexOf(name));
    return this.solve(Float64Array.from(this.unknowns, (i) => -this.entry(this.reduced, i, considered)));
  }

  /** A vector that has these values at a block's named coordinates, and zeros elsewhere. */
  vectorOf(block: ParameterBlock, values: Record<string, number>): Float64Array {
    const vector = new Float64Array(this.size);
    for (const [name, value] of Object.entries(values)) {
      const at = this.places[this.unknownOf(block, block.coordinates.indexOf(name))] ?? -1;
      if (at >= 0) vector[at] = value;
    }
    return vector;
  }

  /** A vector's values at each of a block's coordinates. */
  partOf(block: ParameterBlock, vector: Float64Array): number[] {
    return block.coordinates.map((_, k) => vector[this.places[this.unknownOf(block, k)]] ?? 0);
  }

  /**
   * For each eliminated block, how far its residuals move the quantity that has these derivatives: aᵀ·H⁻¹·Jᵀr. The sum
   * of the squares estimates that quantity's variance even when one block's errors go together (the sandwich
   * estimator).
   */
  influences(derivatives: Float64Array): number[] {
    const { problem, groups, groupGradients } = this.equations;
    const response = new Float64Array(problem.sharedSize);
    this.solve(derivatives).forEach((value, i) => (response[this.unknowns[i]] = value));
    return groups
      .filter(({ block }) => block)
      .map(({ shared, sharedAt }) =>
        shared.reduce((sum, i, slot) => sum + response[i] * groupGradients[sharedAt + slot], 0),
      );
  }

  /**
   * Of each eliminated block, in the order in which the residuals name them. The blocks must still have the values that
   * they had at first. They come one at a time, since each holds a matrix as large as the whole problem's.
   */
  *contributions(): Generator<Contribution> {
    const { equations, solver, size } = this;
    for (const group of equations.groups) {
      if (!group.block) continue;
      const cost = equations.linearize([group]);
      solver.marginalize([group]);
      const gradient = new Float64Array(size);
      for (let i = 0; i < size; i++) gradient[i] = solver.reducedGradient[this.unknowns[i]];
      yield { cost, information: this.select(solver.reduced), gradient };
    }
  }

  /**
   * How the unknowns would move without a contribution, by one Gauss–Newton step. They need not be at the minimum. Null
   * when the rest cannot be solved.
   */
  omissionStep({ information, gradient }: Contribution): Float64Array | null {
    const step = gradient.map((own, i) => own - this.reducedGradient[this.unknowns[i]]);
    if (this.size > MAX_REFACTORED && this.factor) return solveDowndated(this.factor, information, step);
    const rest = this.wholeInformation();
    for (let i = 0; i < rest.length; i++) rest[i] -= information[i];
    const factor = factorWithRidge(rest, this.size);
    if (!factor) return null;
    solveCholesky(factor, this.size, step);
    return step;
  }

  /** For each coordinate, L⁻¹ times its unit vector, whose products are the covariance. It is zero before `first`. */
  private covarianceRoots(block: ParameterBlock): { root: Float64Array; first: number }[] {
    return block.coordinates.map((_, k) => {
      const [root, first] = [new Float64Array(this.size), this.places[this.unknownOf(block, k)] ?? -1];
      if (first < 0) return { root, first: this.size };
      root[first] = this.factor ? 1 : Math.sqrt(UNKNOWN_VARIANCE);
      if (this.factor) solveLower(this.factor, this.size, root, 0, first);
      return { root, first };
    });
  }

  /** −1 for a coordinate that is fixed, or of a block that no residual touches. */
  private unknownOf(block: ParameterBlock, coordinate: number): number {
    const [first, slot] = [this.equations.problem.firstUnknowns.get(block), block.slots[coordinate] ?? -1];
    return first === undefined || slot < 0 ? -1 : first + slot;
  }

  private entry(lower: Float64Array, i: number, j: number): number {
    return lower[Math.max(i, j) * this.equations.problem.sharedSize + Math.min(i, j)];
  }

  /** The whole symmetric matrix between the unknowns. */
  private select(lower: Float64Array): Float64Array {
    const { unknowns, size } = this;
    const matrix = new Float64Array(size * size);
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++)
        matrix[i * size + j] = matrix[j * size + i] = this.entry(lower, unknowns[i], unknowns[j]);
    return matrix;
  }
}
