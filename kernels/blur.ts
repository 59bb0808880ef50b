/** Weights 1, 2, 1 over floats that lie `stride` apart, for the indices from `first` to `end` and up to three more. */
export function blurAlong(source: usize, first: i32, end: i32, stride: i32, target: usize): void {
  for (let i = first; i < end; i += 4) {
    const at = source + 4 * i;
    const sides = f32x4.add(v128.load(at - 4 * stride), v128.load(at + 4 * stride));
    v128.store(target + 4 * i, f32x4.mul(f32x4.add(sides, f32x4.add(v128.load(at), v128.load(at))), f32x4.splat(0.25)));
  }
}
