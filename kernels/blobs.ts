// Regions that are darker or lighter than their surroundings. Arguments that are `usize` are addresses.

/** Half the side of the window that a pixel is compared with. A larger circle is found on a coarser level. */
const RADIUS_PX = 12;
/** A pixel must differ from its window's mean by this fraction of that mean, and by one grey level of 255 more. */
const MIN_CONTRAST = 0.03;
const NOISE = 257;

function addRow(pixels: usize, width: i32, sign: i32, columns: usize): void {
  for (let x = 0; x < width; x += 4) {
    const added = i32x4.mul(v128.load16x4_u(pixels + 2 * x), i32x4.splat(sign));
    v128.store(columns + 4 * x, i32x4.add(v128.load(columns + 4 * x), added));
  }
}

/** `columns` holds the sums down the window's `rows`. */
function signRow(pixels: usize, width: i32, columns: usize, rows: i32, signs: usize): void {
  for (let x = -RADIUS_PX, total = 0; x < width - 1; x++) {
    if (x + RADIUS_PX < width) total += load<i32>(columns + 4 * (x + RADIUS_PX));
    if (x - RADIUS_PX > 0) total -= load<i32>(columns + 4 * (x - RADIUS_PX - 1));
    if (x < 1) continue;
    const count = rows * (min(width - 1, x + RADIUS_PX) - max(0, x - RADIUS_PX) + 1);
    const excess = i32(load<u16>(pixels + 2 * x)) * count - total;
    const differs = f64(abs(excess)) > MIN_CONTRAST * f64(total) + f64(NOISE * count);
    store<i8>(signs + x, i32(differs) * ((excess >> 31) | 1));
  }
}

/** A byte for each pixel: −1 where it is darker than its window, 1 where it is lighter, and 0 between and on the border. */
export function signPixels(source: usize, width: i32, height: i32, columns: usize, signs: usize): void {
  memory.fill(columns, 0, 4 * width);
  memory.fill(signs, 0, width * height);
  for (let y = -RADIUS_PX; y < height - 1; y++) {
    if (y + RADIUS_PX < height) addRow(source + 2 * (y + RADIUS_PX) * width, width, 1, columns);
    if (y - RADIUS_PX > 0) addRow(source + 2 * (y - RADIUS_PX - 1) * width, width, -1, columns);
    const rows = min(height - 1, y + RADIUS_PX) - max(0, y - RADIUS_PX) + 1;
    if (y > 0) signRow(source + 2 * y * width, width, columns, rows, signs + y * width);
  }
}

/** Lists the pixels that are joined to `start` in `region`, and clears their signs. Returns how many there are. */
function flood(signs: usize, width: i32, start: i32, region: usize): i32 {
  const sign = load<i8>(signs + start);
  let count = 1;
  store<i32>(region, start);
  store<i8>(signs + start, 0);
  for (let next = 0; next < count; next++) {
    const from = load<i32>(region + 4 * next);
    for (let side = 0; side < 4; side++) {
      const at = from + (side < 2 ? 1 : width) * (1 - 2 * (side & 1));
      if (load<i8>(signs + at) !== sign) continue;
      store<i8>(signs + at, 0);
      store<i32>(region + 4 * count++, at);
    }
  }
  return count;
}

/** The sums of x, y, x², xy and y². */
function storeSums(region: usize, count: i32, width: i32, sums: usize): void {
  let linear = f64x2.splat(0);
  let squares = linear;
  let products: f64 = 0;
  for (let i = 0; i < count; i++) {
    const at = load<i32>(region + 4 * i);
    const place = f64x2(f64(at % width), f64(at / width));
    linear = f64x2.add(linear, place);
    squares = f64x2.add(squares, f64x2.mul(place, place));
    products += f64x2.extract_lane(place, 0) * f64x2.extract_lane(place, 1);
  }
  v128.store(sums, linear);
  store<f64>(sums + 16, f64x2.extract_lane(squares, 0));
  store<f64>(sums + 24, products);
  store<f64>(sums + 32, f64x2.extract_lane(squares, 1));
}

/**
 * Writes seven numbers to `found` for each region of one sign and a fit area: the sign, the area and its five sums. Returns
 * how many regions there are. `region` has room for every pixel's index.
 */
export function findRegions(
  signs: usize,
  width: i32,
  height: i32,
  minArea: i32,
  maxArea: i32,
  region: usize,
  found: usize,
): i32 {
  let count = 0;
  for (let at = 0; at < width * height; at++) {
    const sign = load<i8>(signs + at);
    const area = sign === 0 ? 0 : flood(signs, width, at, region);
    if (area < minArea || area > maxArea) continue;
    const numbers = found + 56 * count++;
    store<f64>(numbers, f64(sign));
    store<f64>(numbers + 8, f64(area));
    storeSums(region, area, width, numbers + 16);
  }
  return count;
}
