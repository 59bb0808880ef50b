// Pictures of 16-bit brightness. Arguments that are `usize` are addresses, and each loop may read and write up to
// 64 bytes past its arrays.

/** Four pixels. `redGreen` and `blue` say which byte goes to each 16-bit lane. The weights add up to 257, so 255 is white. */
function weigh(at: usize, redGreen: v128, blue: v128): v128 {
  const bytes = v128.load(at);
  return i32x4.add(
    i32x4.dot_i16x8_s(i8x16.swizzle(bytes, redGreen), i32x4.splat(77 | (151 << 16))),
    i32x4.dot_i16x8_s(i8x16.swizzle(bytes, blue), i32x4.splat(29)),
  );
}

/** With fewer than three channels, the first stands for all three colours. */
export function grayOfBytes(source: usize, channels: i32, count: i32, target: usize): void {
  const step = channels < 3 ? 0 : 1;
  const firsts = i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(channels));
  // An index of 0x80 gives a zero byte.
  const redGreen = v128.or(
    v128.or(firsts, i32x4.shl(i32x4.add(firsts, i32x4.splat(step)), 16)),
    i32x4.splat(0x80008000),
  );
  const blue = v128.or(i32x4.add(firsts, i32x4.splat(2 * step)), i32x4.splat(0x80808000));
  for (let i = 0; i < count; i += 8) {
    const at = source + i * channels;
    v128.store(
      target + 2 * i,
      i16x8.narrow_i32x4_u(weigh(at, redGreen, blue), weigh(at + 4 * channels, redGreen, blue)),
    );
  }
}

/** Adds a fraction of each pixel of `source` to `target`. */
export function addFraction(source: usize, count: i32, fraction: f32, target: usize): void {
  for (let at = 0; at < 2 * count; at += 8) {
    const part = f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_u(source + at)), f32x4.splat(fraction));
    const sums = i32x4.add(v128.load16x4_u(target + at), i32x4.trunc_sat_f32x4_s(part));
    v128.store64_lane(target + at, i16x8.narrow_i32x4_u(sums, sums), 0);
  }
}
