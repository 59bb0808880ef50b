// The loops over every pixel, in AssemblyScript, for WebAssembly's SIMD. Arguments that are `usize` are addresses, and
// each loop may read and write up to 32 bytes past its arrays.

/** The square of the least twist worth a look: that of a corner with about 2% contrast. */
const MIN_RESPONSE: f32 = 900 * 900;
const BORDER_PX = 4;
const RING_RADIUS_PX: f32 = 2.6;
/** The sines of 0 to 11 eighths of a half turn. The cosines start four places on. */
const SINES = memory.data<f32>([
  0, 0.38268343, 0.70710678, 0.92387953, 1, 0.92387953, 0.70710678, 0.38268343, 0, -0.38268343, -0.70710678,
  -0.92387953,
]);
const RING = memory.data(8 * 4);

/** Averages squares of four 16-bit pixels. `rows` counts those of the result. */
export function halve(source: usize, width: i32, rows: i32, target: usize): void {
  const halfWidth = width >> 1;
  for (let y = 0; y < rows; y++) {
    const top = source + 4 * y * width;
    for (let x = 0; x < halfWidth; x += 4) {
      const upper = i32x4.extadd_pairwise_i16x8_u(v128.load(top + 4 * x));
      const lower = i32x4.extadd_pairwise_i16x8_u(v128.load(top + 2 * width + 4 * x));
      const mean = i32x4.shr_u(i32x4.add(i32x4.add(upper, lower), i32x4.splat(2)), 2);
      v128.store(target + 2 * (y * halfWidth + x), i16x8.narrow_i32x4_u(mean, mean));
    }
  }
}

function binomial(first: v128, middle: v128, last: v128): v128 {
  return i32x4.add(i32x4.add(first, last), i32x4.shl(middle, 1));
}

/** A 3×3 binomial blur of 16-bit pixels into floats. The first and last rows are left black. */
export function smooth(source: usize, width: i32, rows: i32, scratch: usize, target: usize): void {
  const end = width * (rows - 1);
  for (let i = width; i < end; i += 4) {
    const at = source + 2 * i;
    v128.store(
      scratch + 4 * i,
      binomial(v128.load16x4_u(at - 2 * width), v128.load16x4_u(at), v128.load16x4_u(at + 2 * width)),
    );
  }
  for (let i = width; i < end; i += 4) {
    const at = scratch + 4 * i;
    v128.store(
      target + 4 * i,
      f32x4.convert_i32x4_s(i32x4.shr_u(binomial(v128.load(at - 4), v128.load(at), v128.load(at + 4)), 4)),
    );
  }
  memory.fill(target, 0, 4 * width);
  memory.fill(target + 4 * end, 0, 4 * width);
}

/** Sixteen times the negated determinant of the Hessian: positive at saddles. */
export function respond(smoothed: usize, width: i32, rows: i32, response: usize): void {
  const line = 4 * width;
  for (let i = 2 * width; i < width * (rows - 2); i += 4) {
    const at = smoothed + 4 * i;
    const twice = f32x4.add(v128.load(at), v128.load(at));
    const xx = f32x4.sub(f32x4.add(v128.load(at - 4), v128.load(at + 4)), twice);
    const yy = f32x4.sub(f32x4.add(v128.load(at - line), v128.load(at + line)), twice);
    const twist = f32x4.sub(
      f32x4.add(v128.load(at - line - 4), v128.load(at + line + 4)),
      f32x4.add(v128.load(at - line + 4), v128.load(at + line - 4)),
    );
    v128.store(response + 4 * i, f32x4.sub(f32x4.mul(twist, twist), f32x4.mul(f32x4.splat(16), f32x4.mul(xx, yy))));
  }
}

function valueAt(at: usize): f32 {
  return load<f32>(at);
}

/** Two neighbouring floats from each of two places. */
function pairsAt(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** Between each of four floats and its right-hand neighbour. */
function blendAcross(at: usize, offsets: v128, fractions: v128): v128 {
  const low = pairsAt(at + i32x4.extract_lane(offsets, 0), at + i32x4.extract_lane(offsets, 1));
  const high = pairsAt(at + i32x4.extract_lane(offsets, 2), at + i32x4.extract_lane(offsets, 3));
  const left = f32x4.shuffle(low, high, 0, 2, 4, 6);
  return f32x4.add(left, f32x4.mul(fractions, f32x4.sub(f32x4.shuffle(low, high, 1, 3, 5, 7), left)));
}

/** The picture at four places, each relative to the pixel at `at`. */
function interpolate(at: usize, line: i32, xs: v128, ys: v128): v128 {
  const columns = f32x4.floor(xs);
  const rows = f32x4.floor(ys);
  const offsets = i32x4.trunc_sat_f32x4_s(
    f32x4.add(f32x4.mul(rows, f32x4.splat(f32(line))), f32x4.mul(columns, f32x4.splat(4))),
  );
  const top = blendAcross(at, offsets, f32x4.sub(xs, columns));
  return f32x4.add(
    top,
    f32x4.mul(f32x4.sub(ys, rows), f32x4.sub(blendAcross(at + line, offsets, f32x4.sub(xs, columns)), top)),
  );
}

function swapPairs(values: v128): v128 {
  return f32x4.shuffle(values, values, 2, 3, 0, 1);
}

/**
 * Tests a peak of the response: the gradient must vanish nearby, and a ring round that point must repeat twice. Writes
 * x, y, the directions of the two edges, and the score.
 */
function examine(smoothed: usize, width: i32, column: i32, row: i32, saddle: usize): bool {
  const line = 4 * width;
  const at = smoothed + row * line + 4 * column;
  const gx = (valueAt(at + 4) - valueAt(at - 4)) / 2;
  const gy = (valueAt(at + line) - valueAt(at - line)) / 2;
  const xx = valueAt(at + 4) + valueAt(at - 4) - 2 * valueAt(at);
  const yy = valueAt(at + line) + valueAt(at - line) - 2 * valueAt(at);
  const xy = (valueAt(at + line + 4) + valueAt(at - line - 4) - valueAt(at + line - 4) - valueAt(at - line + 4)) / 4;
  const determinant = xx * yy - xy * xy;
  if (!(max(abs(xy * gy - yy * gx), abs(xy * gx - xx * gy)) < 1.3 * abs(determinant))) return false;
  let dx = (xy * gy - yy * gx) / determinant;
  let dy = (xy * gx - xx * gy) / determinant;
  // Newton's step overshoots a corner with no blur that lies between four pixels, as in a drawing of a board.
  if (min(abs(dx), abs(dy)) > 1) {
    dx = copysign<f32>(0.5, dx);
    dy = copysign<f32>(0.5, dy);
  }

  let gaps = f32x4.splat(0);
  for (let k = 0; k < 8; k += 4) {
    const xs = f32x4.mul(f32x4.splat(RING_RADIUS_PX), v128.load(SINES + 4 * (k + 4)));
    const ys = f32x4.mul(f32x4.splat(RING_RADIUS_PX), v128.load(SINES + 4 * k));
    const near = interpolate(at, line, f32x4.add(f32x4.splat(dx), xs), f32x4.add(f32x4.splat(dy), ys));
    const far = interpolate(at, line, f32x4.sub(f32x4.splat(dx), xs), f32x4.sub(f32x4.splat(dy), ys));
    gaps = f32x4.add(gaps, f32x4.abs(f32x4.sub(near, far)));
    v128.store(RING + 4 * k, f32x4.mul(f32x4.add(near, far), f32x4.splat(0.5)));
  }
  let lows = f32x4.pmin(v128.load(RING), v128.load(RING + 16));
  let highs = f32x4.pmax(v128.load(RING), v128.load(RING + 16));
  lows = f32x4.pmin(lows, swapPairs(lows));
  highs = f32x4.pmax(highs, swapPairs(highs));
  gaps = f32x4.add(gaps, swapPairs(gaps));
  const low = min(f32x4.extract_lane(lows, 0), f32x4.extract_lane(lows, 1));
  const high = max(f32x4.extract_lane(highs, 0), f32x4.extract_lane(highs, 1));
  // The contrast, less four times the mean gap between opposite samples.
  const score = high - low - (f32x4.extract_lane(gaps, 0) + f32x4.extract_lane(gaps, 1)) / 2;
  if (score <= 0) return false;

  let crossings = 0;
  for (let k = 0; k < 8; k++) {
    const before = valueAt(RING + 4 * k) - (low + high) / 2;
    const after = valueAt(RING + 4 * ((k + 1) & 7)) - (low + high) / 2;
    if (before > 0 === after > 0) continue;
    if (crossings === 2) return false;
    store<f64>(saddle + 16 + 8 * crossings++, ((f64(k) + before / (before - after)) * Math.PI) / 8);
  }
  store<f64>(saddle, f64(column) + dx);
  store<f64>(saddle + 8, f64(row) + dy);
  store<f64>(saddle + 32, score);
  return crossings === 2;
}

function greatestOfThree(at: usize): v128 {
  return f32x4.pmax(v128.load(at), f32x4.pmax(v128.load(at - 4), v128.load(at + 4)));
}

/** Writes five numbers for each saddle in rows `first` to `end`, and returns how many saddles there are. */
export function findSaddles(smoothed: usize, response: usize, width: i32, first: i32, end: i32, saddles: usize): i32 {
  const line = 4 * width;
  const endX = width - BORDER_PX - 1;
  let count = 0;
  for (let y = first; y < end; y++) {
    for (let x = BORDER_PX; x < endX; x += 4) {
      const at = response + y * line + 4 * x;
      const value = v128.load(at);
      if (!v128.any_true(f32x4.ge(value, f32x4.splat(MIN_RESPONSE)))) continue;
      // Of equal neighbours, the first is the peak.
      const earlier = f32x4.pmax(greatestOfThree(at - line), v128.load(at - 4));
      const later = f32x4.pmax(f32x4.pmax(greatestOfThree(at + line), v128.load(at + 4)), f32x4.splat(MIN_RESPONSE));
      for (
        let peaks = i32x4.bitmask(v128.and(f32x4.gt(value, earlier), f32x4.ge(value, later)));
        peaks;
        peaks &= peaks - 1
      ) {
        const column = x + ctz(peaks);
        if (column < endX && examine(smoothed, width, column, y, saddles + 40 * count)) count++;
      }
    }
  }
  return count;
}
