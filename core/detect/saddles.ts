import type { GrayImage } from '../image/image.ts';

/** A place where two light and two dark sectors meet. Lengths are in the pixels of the image searched. */
export interface Saddle {
  x: number;
  y: number;
  /** The directions of the two edges that cross there. */
  edgesRad: [number, number];
  /** Contrast, less a penalty for asymmetry. */
  score: number;
}

/** The square of the least twist worth a look: that of a corner with about 2% contrast. */
const MIN_RESPONSE = 900 ** 2;
const RING_SIZE = 16;
const RING_RADIUS_PX = 2.6;
const BORDER_PX = 4;
const RING_X = Float64Array.from({ length: RING_SIZE }, (_, i) => RING_RADIUS_PX * Math.cos((i * Math.PI) / 8));
const RING_Y = Float64Array.from({ length: RING_SIZE }, (_, i) => RING_RADIUS_PX * Math.sin((i * Math.PI) / 8));
const ring = new Float64Array(RING_SIZE);

/** A 3×3 binomial blur. The outermost pixels are left black; nothing reads them. */
function smooth({ width, height, data }: GrayImage): Uint16Array {
  const smoothed = new Uint16Array(data.length);
  let left = 0,
    middle = 0;
  for (let i = width, end = width * (height - 1); i < end; i++) {
    const right = data[(i - width) | 0] + 2 * data[i] + data[(i + width) | 0];
    smoothed[i - 1] = (left + 2 * middle + right) >> 4;
    left = middle;
    middle = right;
  }
  return smoothed;
}

/** Sixteen times the negated determinant of the Hessian, along one row: positive at saddles. */
function fillResponse(smoothed: Uint16Array, width: number, y: number, response: Float32Array): void {
  let i = y * width + 1;
  let upLeft = smoothed[i - width],
    left = smoothed[i],
    downLeft = smoothed[i + width];
  i++;
  let up = smoothed[i - width],
    center = smoothed[i],
    down = smoothed[i + width];
  for (let x = 2; x < width - 2; x++) {
    i = (i + 1) | 0;
    const upRight = smoothed[(i - width) | 0],
      right = smoothed[i],
      downRight = smoothed[(i + width) | 0];
    const twist = (upLeft + downRight - upRight - downLeft) | 0;
    response[x] = twist * twist - 16 * ((left + right - 2 * center) | 0) * ((up + down - 2 * center) | 0);
    upLeft = up;
    left = center;
    downLeft = down;
    up = upRight;
    center = right;
    down = downRight;
  }
}

/** Tests a peak of the response: the gradient must vanish nearby, and a ring round that point must repeat twice. */
function examine(s: Uint16Array, width: number, column: number, row: number): Saddle | null {
  const i = row * width + column;
  const gx = (s[i + 1] - s[i - 1]) / 2,
    gy = (s[i + width] - s[i - width]) / 2;
  const xx = s[i + 1] + s[i - 1] - 2 * s[i],
    yy = s[i + width] + s[i - width] - 2 * s[i];
  const xy = (s[i + width + 1] + s[i - width - 1] - s[i + width - 1] - s[i - width + 1]) / 4;
  const determinant = xx * yy - xy * xy;
  const dx = (xy * gy - yy * gx) / determinant,
    dy = (xy * gx - xx * gy) / determinant;
  if (!(Math.abs(dx) < 1.3 && Math.abs(dy) < 1.3)) return null;

  const x = column + dx,
    y = row + dy;
  let low = Infinity,
    high = 0;
  for (let k = 0; k < RING_SIZE; k++) {
    const sampleX = x + RING_X[k],
      sampleY = y + RING_Y[k];
    const fractionX = sampleX - (sampleX | 0),
      fractionY = sampleY - (sampleY | 0);
    const at = (sampleY | 0) * width + (sampleX | 0);
    const top = s[at] + fractionX * (s[at + 1] - s[at]);
    ring[k] = top + fractionY * (s[at + width] + fractionX * (s[at + width + 1] - s[at + width]) - top);
  }
  let asymmetry = 0;
  for (let k = 0; k < 8; k++) {
    asymmetry += Math.abs(ring[k] - ring[k + 8]) / 8;
    ring[k] = (ring[k] + ring[k + 8]) / 2;
    low = Math.min(low, ring[k]);
    high = Math.max(high, ring[k]);
  }
  const score = high - low - 4 * asymmetry;
  if (score <= 0) return null;

  const middle = (low + high) / 2;
  let crossings = 0,
    firstRad = 0,
    secondRad = 0;
  for (let k = 0; k < 8; k++) {
    const from = ring[k] - middle,
      to = ring[(k + 1) & 7] - middle;
    if (from > 0 === to > 0) continue;
    firstRad = secondRad;
    secondRad = ((k + from / (from - to)) * Math.PI) / 8;
    crossings++;
  }
  return crossings === 2 ? { x, y, edgesRad: [firstRad, secondRad], score } : null;
}

/** Candidate checkerboard corners. Many are false; growing a grid from them sorts that out. */
export function findSaddles(image: GrayImage): Saddle[] {
  const { width, height } = image;
  const smoothed = smooth(image);
  const saddles: Saddle[] = [];
  let above = new Float32Array(width),
    here = new Float32Array(width),
    below = new Float32Array(width);
  for (let y = BORDER_PX - 2; y < height - BORDER_PX - 1; y++) {
    const oldest = above;
    above = here;
    here = below;
    below = oldest;
    fillResponse(smoothed, width, y + 1, below);
    if (y < BORDER_PX) continue;
    for (let x = BORDER_PX; x < width - BORDER_PX - 1; x++) {
      const value = here[x];
      if (value < MIN_RESPONSE || value <= here[x - 1] || value < here[x + 1]) continue;
      if (value <= above[x] || value <= above[x - 1] || value <= above[x + 1]) continue;
      if (value < below[x] || value < below[x - 1] || value < below[x + 1]) continue;
      const saddle = examine(smoothed, width, x, y);
      if (saddle) saddles.push(saddle);
    }
  }
  return saddles;
}
