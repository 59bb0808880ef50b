// Arguments that are `usize` are addresses.

function total(sums: v128): f64 {
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/** The cosine between two blocks of doubles, each of `rows` rows that begin `stride` apart. `columns` is even. */
export function correlateBlocks(first: usize, second: usize, columns: i32, rows: i32, stride: i32): f64 {
  let products = f64x2.splat(0);
  let firstSquares = products,
    secondSquares = products;
  for (let row = 0; row < rows; row++) {
    for (let at = 8 * row * stride, end = at + 8 * columns; at < end; at += 16) {
      const a = v128.load(first + at),
        b = v128.load(second + at);
      products = f64x2.add(products, f64x2.mul(a, b));
      firstSquares = f64x2.add(firstSquares, f64x2.mul(a, a));
      secondSquares = f64x2.add(secondSquares, f64x2.mul(b, b));
    }
  }
  return total(products) / sqrt(total(firstSquares) * total(secondSquares));
}
