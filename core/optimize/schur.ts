// For normal equations [A B; Bᵀ D]·(a, d) = −(g, h) with D block-diagonal, the Schur complement gives
// (A − B·D⁻¹·Bᵀ)·a = −(g − B·D⁻¹·h), and then d = −D⁻¹·(h + Bᵀ·a).
import { factorCholesky, solveCholesky, solveLower, solveUpper } from '../base/math/cholesky.ts';
import type { GroupLayout, NormalEquations } from './normal-equations.ts';

/** Keeps a diagonal positive for an unknown that no residual touches. */
const TINY = 1e-30;

export class SchurSolver {
  /** After `reduce`: the shared unknowns' information matrix (lower triangle) and gradient. */
  readonly reduced: Float64Array;
  readonly reducedGradient: Float64Array;
  private readonly equations: NormalEquations;
  /** The Cholesky factor L of each block of D, and the one being worked on. */
  private readonly factors: Float64Array;
  private readonly factor: Float64Array;
  /** L⁻¹·Bᵀ and L⁻¹·h. */
  private readonly whitenedCoupling: Float64Array;
  private readonly whitenedGradient: Float64Array;
  /** The shared unknowns that the block being eliminated is coupled to, where their rows begin, and three columns of those. */
  private readonly touched: Int32Array;
  private readonly touchedRows: Int32Array;
  private readonly triples: Float64Array;

  constructor(equations: NormalEquations) {
    const { sharedSize, size, groups } = equations.problem;
    this.equations = equations;
    this.reduced = new Float64Array(sharedSize * sharedSize);
    this.reducedGradient = new Float64Array(sharedSize);
    this.factors = new Float64Array(equations.diagonal.length);
    this.factor = new Float64Array(groups.reduce((most, group) => Math.max(most, group.size), 0) ** 2);
    this.whitenedCoupling = new Float64Array(equations.coupling.length);
    this.whitenedGradient = new Float64Array(size);
    this.touched = new Int32Array(sharedSize);
    this.touchedRows = new Int32Array(sharedSize);
    this.triples = new Float64Array(3 * sharedSize);
  }

  /**
   * Eliminates the blocks of the groups that were linearised, with each diagonal entry raised by the fraction
   * `damping`.
   */
  reduce(damping: number, groups: readonly GroupLayout[] = this.equations.groups): boolean {
    const { problem, shared, gradient } = this.equations;
    const { sharedSize } = problem;
    this.reduced.set(shared);
    for (let i = 0; i < sharedSize; i++) {
      this.reduced[i * sharedSize + i] = shared[i * sharedSize + i] * (1 + damping) + TINY;
      this.reducedGradient[i] = gradient[i];
    }
    return groups.every((group) => this.eliminate(group, damping));
  }

  /** As `reduce`, with the least damping that it can bear. */
  marginalize(groups?: readonly GroupLayout[]): void {
    for (let damping = 1e-13; damping < 1 && !this.reduce(damping, groups);) damping *= 100;
  }

  /** After `reduce`: writes the step, in which the shared unknowns marked in `atBound` stay still. */
  solve(atBound: Uint8Array, step: Float64Array): boolean {
    const { sharedSize } = this.equations.problem;
    const { reduced, whitenedCoupling, factor } = this;
    for (let i = 0; i < sharedSize; i++) {
      step[i] = atBound[i] ? 0 : -this.reducedGradient[i];
      if (!atBound[i]) continue;
      for (let j = 0; j < sharedSize; j++) reduced[i * sharedSize + j] = reduced[j * sharedSize + i] = i === j ? 1 : 0;
    }
    if (!factorCholesky(reduced, sharedSize)) return false;
    solveCholesky(reduced, sharedSize, step);
    for (const { first, size, shared, couplingAt, diagonalAt } of this.equations.groups) {
      for (let k = 0; k < size; k++) {
        let value = this.whitenedGradient[first + k];
        for (let slot = 0; slot < shared.length; slot++)
          value += whitenedCoupling[couplingAt + slot * size + k] * step[shared[slot]];
        step[first + k] = -value;
      }
      for (let i = 0; i < size * size; i++) factor[i] = this.factors[diagonalAt + i];
      solveUpper(factor, size, step, first);
    }
    return true;
  }

  private eliminate({ first, size, shared, couplingAt, diagonalAt }: GroupLayout, damping: number): boolean {
    const { diagonal, coupling, gradient } = this.equations;
    const { whitenedCoupling: z, whitenedGradient, factor } = this;
    for (let i = 0; i < size * size; i++) factor[i] = diagonal[diagonalAt + i];
    for (let i = 0; i < size; i++) factor[i * size + i] = factor[i * size + i] * (1 + damping) + TINY;
    if (!factorCholesky(factor, size)) return false;
    for (let i = 0; i < size * size; i++) this.factors[diagonalAt + i] = factor[i];
    for (let k = 0; k < size; k++) whitenedGradient[first + k] = gradient[first + k];
    solveLower(factor, size, whitenedGradient, first);

    let touchedCount = 0;
    for (let slot = 0; slot < shared.length; slot++) {
      const row = couplingAt + slot * size;
      let magnitude = 0;
      for (let k = 0; k < size; k++) magnitude += Math.abs((z[row + k] = coupling[row + k]));
      // A sparse Jacobian leaves most rows empty.
      if (magnitude === 0) continue;
      solveLower(factor, size, z, row);
      for (let k = 0; k < size; k++) this.reducedGradient[shared[slot]] -= z[row + k] * whitenedGradient[first + k];
      this.touchedRows[touchedCount] = row;
      this.touched[touchedCount++] = shared[slot];
    }
    for (let k = 0; k < size; k += 3) this.subtractProducts(touchedCount, k, size - k);
    return true;
  }

  /** Takes the products of the touched rows from the reduced matrix, for up to three of their columns from `first` on. */
  private subtractProducts(count: number, first: number, columnsLeft: number): void {
    const { reduced, whitenedCoupling: z, touched, touchedRows, triples } = this;
    const { sharedSize } = this.equations.problem;
    for (let i = 0; i < count; i++) {
      const at = touchedRows[i] + first;
      const x = (triples[3 * i] = z[at]),
        y = (triples[3 * i + 1] = columnsLeft > 1 ? z[at + 1] : 0),
        w = (triples[3 * i + 2] = columnsLeft > 2 ? z[at + 2] : 0);
      const row = touched[i] * sharedSize;
      for (let j = 0, other = 0; j <= i; j++, other += 3)
        reduced[row + touched[j]] -= x * triples[other] + y * triples[other + 1] + w * triples[other + 2];
    }
  }
}
