import { kernelsWith } from '../base/kernels/kernels.ts';

/** With fewer products than this, copying the columns to the kernel costs more than it saves. */
const KERNEL_PRODUCTS = 10_000;

/**
 * The products of `width` columns with one another, lower triangle. Each column begins at one of `starts`, and none lies
 * beyond the last.
 */
export function fillGram(
  gram: Float64Array,
  width: number,
  columns: Float64Array,
  starts: Int32Array,
  rowCount: number,
): void {
  if (rowCount === 2) return fillGramOfPixel(gram, width, columns, starts);
  if (rowCount % 2 === 1 || (width * width * rowCount) / 2 < KERNEL_PRODUCTS)
    return fillGramPlainly(gram, width, columns, starts, rowCount);
  const length = starts[width - 1] + rowCount;
  const { kernels, buffer, addresses } = kernelsWith(8 * width * width, 8 * length, 4 * width);
  new Float64Array(buffer, addresses[1], length).set(columns.subarray(0, length));
  new Int32Array(buffer, addresses[2], width).set(starts.subarray(0, width));
  kernels.fillGram(addresses[0], width, addresses[1], addresses[2], rowCount);
  gram.set(new Float64Array(buffer, addresses[0], width * width));
}

/** For the two rows of one observation, which is what a scene's residual blocks hold. */
function fillGramOfPixel(gram: Float64Array, width: number, columns: Float64Array, starts: Int32Array): void {
  for (let i = 0; i < width; i++) {
    const u = columns[starts[i]],
      v = columns[starts[i] + 1];
    for (let j = 0, at = i * width; j <= i; j++) gram[at++] = u * columns[starts[j]] + v * columns[starts[j] + 1];
  }
}

/** Tiles of 2×3 keep six sums in registers for five loads. */
export function fillGramPlainly(
  gram: Float64Array,
  width: number,
  columns: Float64Array,
  starts: Int32Array,
  rowCount: number,
): void {
  const last = width - 1;
  for (let i0 = 0; i0 < width; i0 += 2) {
    const i1 = i0 < last ? i0 + 1 : last;
    const a0 = starts[i0],
      a1 = starts[i1];
    for (let j0 = 0; j0 <= i1; j0 += 3) {
      const j1 = j0 < last ? j0 + 1 : last,
        j2 = j1 < last ? j1 + 1 : last;
      const b0 = starts[j0],
        b1 = starts[j1],
        b2 = starts[j2];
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
