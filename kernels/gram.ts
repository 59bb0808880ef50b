// The products of a Jacobian's columns with one another, two rows at a time. Arguments that are `usize` are addresses.

function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function storeTotal(at: usize, sum: v128): void {
  store<f64>(at, f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

/**
 * Fills the lower triangle of `gram`, and a little more. `starts` holds the index in `columns` at which each of `width`
 * columns begins. `rows` is even. Tiles of 2×4 keep eight sums in registers for six loads.
 */
export function fillGram(gram: usize, width: i32, columns: usize, starts: usize, rows: i32): void {
  const last = width - 1;
  for (let i0 = 0; i0 < width; i0 += 2) {
    const i1 = min(i0 + 1, last);
    const a0 = columns + 8 * load<i32>(starts + 4 * i0),
      a1 = columns + 8 * load<i32>(starts + 4 * i1);
    for (let j0 = 0; j0 <= i1; j0 += 4) {
      const j1 = min(j0 + 1, last),
        j2 = min(j0 + 2, last),
        j3 = min(j0 + 3, last);
      const b0 = columns + 8 * load<i32>(starts + 4 * j0),
        b1 = columns + 8 * load<i32>(starts + 4 * j1),
        b2 = columns + 8 * load<i32>(starts + 4 * j2),
        b3 = columns + 8 * load<i32>(starts + 4 * j3);
      let s00 = f64x2.splat(0);
      let s01 = s00,
        s02 = s00,
        s03 = s00,
        s10 = s00,
        s11 = s00,
        s12 = s00,
        s13 = s00;
      for (let at = 0; at < 8 * rows; at += 16) {
        const x0 = v128.load(a0 + at),
          x1 = v128.load(a1 + at);
        let y = v128.load(b0 + at);
        s00 = addProduct(s00, x0, y);
        s10 = addProduct(s10, x1, y);
        y = v128.load(b1 + at);
        s01 = addProduct(s01, x0, y);
        s11 = addProduct(s11, x1, y);
        y = v128.load(b2 + at);
        s02 = addProduct(s02, x0, y);
        s12 = addProduct(s12, x1, y);
        y = v128.load(b3 + at);
        s03 = addProduct(s03, x0, y);
        s13 = addProduct(s13, x1, y);
      }
      const first = gram + 8 * i0 * width,
        second = gram + 8 * i1 * width;
      storeTotal(first + 8 * j0, s00);
      storeTotal(first + 8 * j1, s01);
      storeTotal(first + 8 * j2, s02);
      storeTotal(first + 8 * j3, s03);
      storeTotal(second + 8 * j0, s10);
      storeTotal(second + 8 * j1, s11);
      storeTotal(second + 8 * j2, s12);
      storeTotal(second + 8 * j3, s13);
    }
  }
}
