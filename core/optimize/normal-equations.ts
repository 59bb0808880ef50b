import { fillGram } from './gram.ts';
import type { Group, Problem, Term } from './problem.ts';
import { costOf, Jacobian } from './residual-block.ts';

/** Where a group's parts begin in the arrays that hold every group's. */
export interface GroupLayout extends Group {
  couplingAt: number;
  diagonalAt: number;
  sharedAt: number;
}

/** JᵀJ and Jᵀr of a problem, in arrow form. Symmetric matrices hold their lower triangle only. */
export class NormalEquations {
  readonly problem: Problem;
  readonly groups: GroupLayout[];
  /** Between the shared unknowns. */
  readonly shared: Float64Array;
  /** For each group, a row as long as its block for each of its shared unknowns. */
  readonly coupling: Float64Array;
  /** For each group, between its block's unknowns. */
  readonly diagonal: Float64Array;
  readonly gradient: Float64Array;
  /** For each group, its own part of the gradient of each of its shared unknowns. */
  readonly groupGradients: Float64Array;
  private readonly jacobian = new Jacobian();
  private readonly weights: Float64Array;
  private readonly gram: Float64Array;
  /** Of the free columns of the rows being added: where each begins, and its unknown. */
  private readonly starts: Int32Array;
  private readonly unknowns: Int32Array;
  /** The place of each shared unknown in the list of the group being added. */
  private readonly slots: Int32Array;

  constructor(problem: Problem) {
    const { sharedSize, size, groups, residuals } = problem;
    let [couplingAt, diagonalAt, sharedAt, width] = [0, 0, 0, 0];
    this.problem = problem;
    this.groups = groups.map(({ block, first, size, terms, shared }) => {
      const layout = { block, first, size, terms, shared, couplingAt, diagonalAt, sharedAt };
      couplingAt += shared.length * size;
      diagonalAt += size * size;
      sharedAt += shared.length;
      width = Math.max(width, shared.length + size + 1);
      return layout;
    });
    this.shared = new Float64Array(sharedSize * sharedSize);
    this.coupling = new Float64Array(couplingAt);
    this.diagonal = new Float64Array(diagonalAt);
    this.gradient = new Float64Array(size);
    this.groupGradients = new Float64Array(sharedAt);
    this.weights = new Float64Array(residuals.length);
    this.gram = new Float64Array(width * width);
    this.starts = new Int32Array(width);
    this.unknowns = new Int32Array(width);
    this.slots = new Int32Array(sharedSize);
  }

  /** Linearises some groups' residuals at the blocks' present values, and returns their cost. */
  linearize(groups: readonly GroupLayout[] = this.groups): number {
    let cost = 0;
    this.shared.fill(0);
    this.gradient.fill(0);
    for (const group of groups) {
      const { shared, size, couplingAt, diagonalAt, sharedAt } = group;
      for (let i = 0; i < size * size; i++) this.diagonal[diagonalAt + i] = 0;
      this.coupling.fill(0, couplingAt, couplingAt + shared.length * size);
      for (let slot = 0; slot < shared.length; slot++) {
        this.slots[shared[slot]] = slot;
        this.groupGradients[sharedAt + slot] = 0;
      }
      for (const term of group.terms) cost += this.addTerm(term, group);
    }
    return cost;
  }

  private addTerm(term: Term, group: GroupLayout): number {
    const { residualBlock } = term;
    const { observationCount, dimension, sparseWidths } = residualBlock;
    const { residuals } = this.problem;
    const jacobian = this.jacobian.prepare(residualBlock);
    residualBlock.evaluate(residuals, jacobian);
    const cost = costOf(residualBlock, residuals, this.weights);
    for (let row = 0; row < jacobian.stride; row++) jacobian.columns[jacobian.end + row] = residuals[row];
    if (!sparseWidths) this.addRows(term, group, 0, jacobian.stride);
    else for (let i = 0; i < observationCount; i++) this.addRows(term, group, i, dimension);
    return cost;
  }

  /** Lists the free columns: the shared unknowns', the eliminated block's, and the residuals. Counts the first. */
  private selectColumns({ residualBlock, firstUnknowns }: Term, group: GroupLayout, observation: number): number {
    const { blocks, dimension, sparseWidths } = residualBlock;
    const { jacobian, starts, unknowns } = this;
    const { stride } = jacobian;
    const firstRow = observation * dimension;
    let count = 0,
      eliminatedAt = 0;
    for (let b = 0; b < blocks.length; b++) {
      const { free, slots } = blocks[b];
      const start = jacobian.starts[b] + firstRow;
      const width = sparseWidths?.[b];
      if (blocks[b] === group.block) eliminatedAt = start;
      else {
        for (let k = 0; k < (width ?? free.length); k++) {
          const slot = width ? slots[jacobian.touched[b][observation * width + k]] : k;
          if (slot < 0) continue;
          starts[count] = start + (width ? k : free[k]) * stride;
          unknowns[count++] = firstUnknowns[b] + slot;
        }
      }
    }
    for (let k = 0; group.block && k < group.size; k++) starts[count + k] = eliminatedAt + group.block.free[k] * stride;
    starts[count + group.size] = jacobian.end + firstRow;
    return count;
  }

  private addRows(term: Term, group: GroupLayout, observation: number, rowCount: number): void {
    const { gram, starts, unknowns, weights, shared, coupling, diagonal, gradient } = this;
    const { sharedSize } = this.problem;
    const { columns } = this.jacobian;
    const { size, first, couplingAt, diagonalAt, sharedAt } = group;
    const { sigma = 1, lossScale = Infinity, dimension } = term.residualBlock;
    const count = this.selectColumns(term, group, observation);
    const width = count + size + 1;
    if (sigma !== 1 || lossScale !== Infinity) {
      const firstRow = observation * dimension;
      for (let i = 0; i < width; i++)
        for (let row = 0, at = starts[i]; row < rowCount; row++) columns[at + row] *= weights[firstRow + row];
    }
    fillGram(gram, width, columns, starts, rowCount);
    const residualRow = (width - 1) * width;
    for (let i = 0; i < count; i++) {
      const own = unknowns[i],
        slot = this.slots[own];
      for (let j = 0; j <= i; j++) {
        const other = unknowns[j];
        shared[own > other ? own * sharedSize + other : other * sharedSize + own] += gram[i * width + j];
      }
      for (let j = 0; j < size; j++) coupling[couplingAt + slot * size + j] += gram[(count + j) * width + i];
      gradient[own] += gram[residualRow + i];
      this.groupGradients[sharedAt + slot] += gram[residualRow + i];
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) diagonal[diagonalAt + i * size + j] += gram[(count + i) * width + count + j];
      gradient[first + i] += gram[residualRow + count + i];
    }
  }
}
