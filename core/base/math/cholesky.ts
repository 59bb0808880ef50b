// Small symmetric positive-definite systems, in place on row-major typed arrays. They run inside solver and detector
// loops, where a matrix library's allocations would cost more than the arithmetic.

/** Overwrites the lower triangle of `matrix` with its Cholesky factor. False when it is not positive definite. */
export function factorCholesky(matrix: Float64Array, size: number): boolean {
  for (let row = 0; row < size; row++) {
    const own = row * size;
    let column = 0;
    // Three columns at a time share the loads of the row, and their sums do not wait for one another.
    for (; column + 2 < row; column += 3) {
      const a = column * size,
        b = a + size,
        c = b + size;
      let x = matrix[own + column],
        y = matrix[own + column + 1],
        z = matrix[own + column + 2];
      for (let k = 0; k < column; k++) {
        const value = matrix[(own + k) | 0];
        x -= value * matrix[(a + k) | 0];
        y -= value * matrix[(b + k) | 0];
        z -= value * matrix[(c + k) | 0];
      }
      matrix[own + column] = x /= matrix[a + column];
      matrix[own + column + 1] = y = (y - x * matrix[b + column]) / matrix[b + column + 1];
      matrix[own + column + 2] = (z - x * matrix[c + column] - y * matrix[c + column + 1]) / matrix[c + column + 2];
    }
    for (; column <= row; column++) {
      let value = matrix[own + column];
      for (let k = 0; k < column; k++) value -= matrix[own + k] * matrix[column * size + k];
      if (column < row) matrix[own + column] = value / matrix[column * size + column];
      else if (value > 0) matrix[own + row] = Math.sqrt(value);
      else return false;
    }
  }
  return true;
}

/** Solves L·y = b in place, for the `size` values of `vector` from `offset`. Those before `first` must be zero. */
export function solveLower(factor: Float64Array, size: number, vector: Float64Array, offset: number, first = 0): void {
  for (let row = first; row < size; row++) {
    let value = vector[offset + row];
    for (let k = first; k < row; k++) value -= factor[row * size + k] * vector[offset + k];
    vector[offset + row] = value / factor[row * size + row];
  }
}

/** Solves Lᵀ·x = y in place. It goes through L by rows, as L lies in memory. */
export function solveUpper(factor: Float64Array, size: number, vector: Float64Array, offset: number): void {
  for (let row = size - 1; row >= 0; row--) {
    const value = (vector[offset + row] /= factor[row * size + row]);
    for (let k = 0; k < row; k++) vector[offset + k] -= factor[row * size + k] * value;
  }
}

/** Solves L·Lᵀ·x = b in place. */
export function solveCholesky(factor: Float64Array, size: number, vector: Float64Array, offset = 0): void {
  solveLower(factor, size, vector, offset);
  solveUpper(factor, size, vector, offset);
}

/**
 * The factor of a semi-definite matrix whose diagonal is raised by the least fraction that lets it factor. Directions
 * that the matrix does not determine then come out huge instead of failing.
 */
export function factorWithRidge(matrix: Float64Array, size: number): Float64Array | null {
  for (let ridge = 1e-14; ridge < 1e-3; ridge *= 100) {
    const factor = matrix.slice();
    for (let i = 0; i < size; i++) factor[i * size + i] = factor[i * size + i] * (1 + ridge) + 1e-30;
    if (factorCholesky(factor, size)) return factor;
  }
  return null;
}

/** The inverse of a semi-definite matrix given by its lower triangle; see `factorWithRidge`. */
export function invertSymmetric(matrix: Float64Array, size: number): Float64Array | null {
  const factor = factorWithRidge(matrix, size);
  if (!factor) return null;
  const inverse = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    inverse[row * size + row] = 1;
    solveCholesky(factor, size, inverse, row * size);
  }
  return inverse;
}
