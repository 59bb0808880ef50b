// Arguments that are `usize` are addresses, and the loop may read and write up to 32 bytes past its arrays.

/** The sums of two neighbouring pixels, for two such pairs, as 16-bit red, green, blue and nothing. */
function sumPairs(at: usize, order: v128): v128 {
  return i16x8.extadd_pairwise_i8x16_u(i8x16.swizzle(v128.load(at), order));
}

/** Averages squares of four 8-bit pixels into opaque RGBA. `rows` counts those of the result. */
export function halveToRgba(source: usize, width: i32, channels: i32, rows: i32, target: usize): void {
  // For each byte: which of the four pixels it is of, and which colour. Alpha is overwritten.
  const pixels = i8x16(0, 1, 0, 1, 0, 1, 0, 0, 2, 3, 2, 3, 2, 3, 0, 0);
  const colors = channels < 3 ? i8x16.splat(0) : i8x16(0, 0, 1, 1, 2, 2, 0, 0, 0, 0, 1, 1, 2, 2, 0, 0);
  const order = i8x16.add(i16x8.mul(pixels, i16x8.splat(i16(channels))), colors);
  const line = width * channels;
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < width >> 1; x += 2) {
      const at = source + 2 * (y * line + x * channels);
      const sums = i16x8.add(i16x8.add(sumPairs(at, order), sumPairs(at + line, order)), i16x8.splat(2));
      const means = i8x16.narrow_i16x8_u(i16x8.shr_u(sums, 2), sums);
      v128.store64_lane(target + 4 * (y * (width >> 1) + x), v128.or(means, i32x4.splat(0xff000000)), 0);
    }
  }
}
