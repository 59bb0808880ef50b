// Thin edges, and their votes for the centre of a ring. Arguments that are `usize` are addresses, and each loop may read
// and write up to 16 bytes past its arrays. An edge is five floats: x, y, its unit normal, and its strength.
import { blurAlong } from './blur';

const MIN_STRENGTH: f32 = 0.012;
/** Added before the logarithm, so that noise in black areas makes no edges. */
const BLACK_LEVEL: f32 = 3000;
const BORDER_PX = 4;
const EDGE_BYTES = 20;

/** Blurs along `stride`, and copies that many floats at either end. */
function blurAllBut(stride: i32, source: usize, count: i32, target: usize): void {
  const last = 4 * max(0, count - stride);
  memory.copy(target, source, 4 * min(count, stride));
  blurAlong(source, stride, count - stride, stride, target);
  memory.copy(target + last, source + last, 4 * count - last);
}

/** The smoothed logarithm of 16-bit pixels goes to `values`, and the length of its gradient to `strengths`. */
export function logGradient(source: usize, width: i32, height: i32, values: usize, strengths: usize): void {
  const count = width * height;
  for (let i = 0; i < count; i++) store<f32>(values + 4 * i, Mathf.log(f32(load<u16>(source + 2 * i)) + BLACK_LEVEL));
  for (let pass = 0; pass < 2; pass++) {
    blurAllBut(1, values, count, strengths);
    blurAllBut(width, strengths, count, values);
  }
  for (let i = width; i < count - width; i += 4) {
    const at = values + 4 * i;
    const across = f32x4.sub(v128.load(at + 4), v128.load(at - 4));
    const down = f32x4.sub(v128.load(at + 4 * width), v128.load(at - 4 * width));
    const length = f32x4.sqrt(f32x4.add(f32x4.mul(across, across), f32x4.mul(down, down)));
    v128.store(strengths + 4 * i, f32x4.mul(length, f32x4.splat(0.5)));
  }
}

/** Writes an edge wherever the strength peaks across it, placed by a parabola. Returns how many there are. */
export function thinEdges(values: usize, strengths: usize, width: i32, height: i32, edges: usize): i32 {
  let count = 0;
  for (let y = BORDER_PX; y < height - BORDER_PX; y++) {
    for (let x = BORDER_PX; x < width - BORDER_PX; x++) {
      const at = 4 * (y * width + x);
      const strength = load<f32>(strengths + at);
      if (strength < MIN_STRENGTH) continue;
      const normalX = (load<f32>(values + at + 4) - load<f32>(values + at - 4)) / (2 * strength);
      const normalY = (load<f32>(values + at + 4 * width) - load<f32>(values + at - 4 * width)) / (2 * strength);
      const isUpright = abs(normalX) > abs(normalY);
      const step = isUpright ? 4 : 4 * width;
      const before = load<f32>(strengths + at - step);
      const after = load<f32>(strengths + at + step);
      if (strength <= before || strength < after) continue;
      const shift = (after - before) / (2 * (2 * strength - before - after));
      const edge = edges + EDGE_BYTES * count++;
      v128.store(edge, f32x4(f32(x) + (isUpright ? shift : 0), f32(y) + (isUpright ? 0 : shift), normalX, normalY));
      store<f32>(edge + 16, strength);
    }
  }
  return count;
}

/**
 * Each edge walks both ways along its normal, and adds its weight to the cells of `votes` that it meets in the middle half of
 * the picture, further off than `nearestPx`. In `edges`, the weight stands in the strength's place.
 */
export function voteForCenters(
  edges: usize,
  count: i32,
  width: f64,
  height: f64,
  nearestPx: f64,
  cellPx: f64,
  votes: usize,
): void {
  const columns = i32(ceil(width / cellPx));
  const reach = 0.55 * sqrt(width * width + height * height);
  memory.fill(votes, 0, 4 * columns * i32(ceil(height / cellPx)));
  for (let edge = edges; edge < edges + EDGE_BYTES * count; edge += EDGE_BYTES) {
    const x = f64(load<f32>(edge)),
      y = f64(load<f32>(edge, 4)),
      normalX = f64(load<f32>(edge, 8)),
      normalY = f64(load<f32>(edge, 12));
    const isUpright = abs(normalX) > abs(normalY);
    const middle = isUpright ? (width / 2 - x) / normalX : (height / 2 - y) / normalY;
    const half = isUpright ? width / 4 / abs(normalX) : height / 4 / abs(normalY);
    const end = min(reach, middle + half + cellPx);
    const skipped = max(0, floor((middle - half + reach) / cellPx));
    for (let distance = skipped * cellPx - reach; distance < end; distance += cellPx) {
      const u = x + distance * normalX,
        v = y + distance * normalY;
      if (abs(distance) <= nearestPx || abs(4 * u - 2 * width) >= width || abs(4 * v - 2 * height) >= height) continue;
      const cell = votes + 4 * (i32(v / cellPx) * columns + i32(u / cellPx));
      store<f32>(cell, load<f32>(cell) + load<f32>(edge, 16));
    }
  }
}
