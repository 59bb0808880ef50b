/**
 * How a problem's unknowns divide. Each residual may depend on any of the shared unknowns, but on one block only:
 * intrinsics and board poses, say, or cameras and points.
 */
export interface ProblemShape {
  readonly sharedSize: number;
  readonly blockCount: number;
  readonly blockSize: number;
  /**
   * For each block, the shared unknowns that its residuals touch, ascending. Without it every block touches them all,
   * which would cost points × views in memory where each point shows in only a few views.
   */
  readonly sharedOfBlock?: readonly Int32Array[];
}

/** JᵀJ and Jᵀr in arrow form. Symmetric matrices hold their lower triangle only. */
export class NormalEquations {
  readonly shape: Required<ProblemShape>;
  /** sharedSize × sharedSize. */
  readonly shared: Float64Array;
  /** For each block, a row of blockSize for each shared unknown that it touches. */
  readonly coupling: Float64Array;
  /** The first of each block's rows in `coupling`. */
  readonly firstRows: Int32Array;
  /** For each block, blockSize × blockSize. */
  readonly blocks: Float64Array;
  /** The shared unknowns, then each block's. */
  readonly gradient: Float64Array;
  private readonly gram: Float64Array;

  constructor({ sharedSize, blockCount, blockSize, ...sparsity }: ProblemShape) {
    const sharedOfBlock =
      sparsity.sharedOfBlock ?? new Array<Int32Array>(blockCount).fill(new Int32Array(sharedSize).map((_, i) => i));
    this.shape = { sharedSize, blockCount, blockSize, sharedOfBlock };
    this.firstRows = new Int32Array(blockCount + 1);
    sharedOfBlock.forEach(({ length }, block) => (this.firstRows[block + 1] = this.firstRows[block] + length));
    this.shared = new Float64Array(sharedSize * sharedSize);
    this.coupling = new Float64Array(this.firstRows[blockCount] * blockSize);
    this.blocks = new Float64Array(blockCount * blockSize * blockSize);
    this.gradient = new Float64Array(sharedSize + blockCount * blockSize);
    this.gram = new Float64Array((sharedSize + blockSize + 1) ** 2);
  }

  clear(): void {
    for (const array of [this.shared, this.coupling, this.blocks, this.gradient]) array.fill(0);
  }

  /**
   * Adds residuals that touch one block and the shared unknowns listed, ascending, in `sharedIndices`. `columns` holds
   * the Jacobian column by column, `stride` apart: those shared unknowns, the block's, and last the residuals.
   */
  addRows(block: number, sharedIndices: Int32Array, columns: Float64Array, stride: number, rowCount: number): void {
    const { sharedSize, blockSize } = this.shape;
    const { gram, shared, coupling, blocks, gradient } = this;
    const count = sharedIndices.length;
    const width = count + blockSize + 1;
    const residualRow = (width - 1) * width;
    fillGram(gram, width, columns, stride, rowCount);
    const touched = this.shape.sharedOfBlock[block];
    for (let i = 0, slot = 0; i < count; i++) {
      const index = sharedIndices[i];
      while (blockSize > 0 && touched[slot] < index) slot++;
      const couplingRow = (this.firstRows[block] + slot) * blockSize;
      for (let j = 0; j <= i; j++) shared[index * sharedSize + sharedIndices[j]] += gram[i * width + j];
      for (let j = 0; j < blockSize; j++) coupling[couplingRow + j] += gram[(count + j) * width + i];
      gradient[index] += gram[residualRow + i];
    }
    for (let i = 0; i < blockSize; i++) {
      const row = block * blockSize + i;
      for (let j = 0; j <= i; j++) blocks[row * blockSize + j] += gram[(count + i) * width + count + j];
      gradient[sharedSize + row] += gram[residualRow + count + i];
    }
  }
}

/** Products of columns, lower triangle. Tiles of 2×3 keep six sums in registers for five loads. */
function fillGram(gram: Float64Array, width: number, columns: Float64Array, stride: number, rowCount: number): void {
  const last = width - 1;
  for (let i0 = 0; i0 < width; i0 += 2) {
    const i1 = Math.min(i0 + 1, last);
    const a0 = i0 * stride,
      a1 = i1 * stride;
    for (let j0 = 0; j0 <= i1; j0 += 3) {
      const j1 = Math.min(j0 + 1, last),
        j2 = Math.min(j0 + 2, last);
      const b0 = j0 * stride,
        b1 = j1 * stride,
        b2 = j2 * stride;
      let s00 = 0,
        s01 = 0,
        s02 = 0,
        s10 = 0,
        s11 = 0,
        s12 = 0;
      for (let k = 0; k < rowCount; k++) {
        const x0 = columns[(a0 + k) | 0],
          x1 = columns[(a1 + k) | 0];
        const y0 = columns[(b0 + k) | 0],
          y1 = columns[(b1 + k) | 0],
          y2 = columns[(b2 + k) | 0];
        s00 += x0 * y0;
        s01 += x0 * y1;
        s02 += x0 * y2;
        s10 += x1 * y0;
        s11 += x1 * y1;
        s12 += x1 * y2;
      }
      gram[i0 * width + j0] = s00;
      gram[i0 * width + j1] = s01;
      gram[i0 * width + j2] = s02;
      gram[i1 * width + j0] = s10;
      gram[i1 * width + j1] = s11;
      gram[i1 * width + j2] = s12;
    }
  }
}
