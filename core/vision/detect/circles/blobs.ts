// Spots that are darker or lighter than their surroundings, and shaped like ellipses. They only start a grid.
import { WHITE, type GrayImage } from '../../../base/image/image.ts';

export interface Blob {
  x: number;
  y: number;
  /** −1 for a dark spot, and 1 for a light one. */
  polarity: number;
  areaPx: number;
  /** The second moments about its centroid. An ellipse's are a quarter of its squared half axes. */
  xx: number;
  xy: number;
  yy: number;
}

/** Half the side of the window that a pixel is compared with. A larger circle is found on a coarser level. */
const WINDOW_RADIUS_PX = 12;
const MIN_AREA_PX = 7;
const MAX_AREA_PX = 400;
/** A pixel must differ from its window's mean by this fraction of that mean, and by one grey level of 255 more. */
const MIN_CONTRAST = 0.03;
const NOISE = WHITE / 255;
/** An ellipse's area is 4π√det of its moments. Other shapes have less: a square 0.95 of it, and a triangle 0.83. */
const MIN_ELLIPTICITY = 0.9;
/** As a circle looks from 80° off its normal. */
const MAX_AXIS_RATIO = 6;

/** For each pixel, −1 where it is darker than its window, 1 where it is lighter, and 0 between and on the border. */
function signsOf({ width, height, data }: GrayImage): Int8Array {
  const [signs, columns] = [new Int8Array(width * height), new Int32Array(width)];
  const addRow = (row: number, sign: number): void => {
    for (let x = 0, at = row * width; x < width; x++) columns[x] += sign * data[at + x];
  };
  const radius = WINDOW_RADIUS_PX;
  for (let y = -radius; y < height - 1; y++) {
    if (y + radius < height) addRow(y + radius, 1);
    if (y - radius > 0) addRow(y - radius - 1, -1);
    const rows = Math.min(height - 1, y + radius) - Math.max(0, y - radius) + 1;
    for (let x = -radius, total = 0; y > 0 && x < width - 1; x++) {
      if (x + radius < width) total += columns[x + radius];
      if (x - radius > 0) total -= columns[x - radius - 1];
      if (x < 1) continue;
      const count = rows * (Math.min(width - 1, x + radius) - Math.max(0, x - radius) + 1);
      const excess = data[y * width + x] * count - total;
      if (Math.abs(excess) > MIN_CONTRAST * total + NOISE * count) signs[y * width + x] = Math.sign(excess);
    }
  }
  return signs;
}

/** Lists the pixels that are joined to `start` in `region`, and clears their signs. Returns how many there are. */
function flood(signs: Int8Array, width: number, start: number, region: Int32Array): number {
  const [sign, steps] = [signs[start], [1, -1, width, -width]];
  let count = 1;
  region[0] = start;
  signs[start] = 0;
  for (let next = 0; next < count; next++) {
    for (let i = 0; i < 4; i++) {
      const at = region[next] + steps[i];
      if (signs[at] !== sign) continue;
      signs[at] = 0;
      region[count++] = at;
    }
  }
  return count;
}

function blobOf(region: Int32Array, width: number, polarity: number): Blob | null {
  const areaPx = region.length;
  let [sumX, sumY, sumXX, sumXY, sumYY] = [0, 0, 0, 0, 0];
  for (const at of region) {
    const column = at % width,
      row = (at - column) / width;
    sumX += column;
    sumY += row;
    sumXX += column * column;
    sumXY += column * row;
    sumYY += row * row;
  }
  const [x, y] = [sumX / areaPx, sumY / areaPx];
  // Each pixel is a unit square, whose own moment is 1/12.
  const [xx, xy, yy] = [sumXX / areaPx - x * x + 1 / 12, sumXY / areaPx - x * y, sumYY / areaPx - y * y + 1 / 12];
  const axesProduct = Math.sqrt(xx * yy - xy * xy);
  const isEllipse = areaPx > MIN_ELLIPTICITY * 4 * Math.PI * axesProduct;
  const isBroad = (xx + yy) / axesProduct < MAX_AXIS_RATIO + 1 / MAX_AXIS_RATIO;
  return isEllipse && isBroad ? { x, y, polarity, areaPx, xx, xy, yy } : null;
}

/** From the top of the picture down. */
export function findBlobs(image: GrayImage): Blob[] {
  const signs = signsOf(image);
  const region = new Int32Array(signs.length);
  const blobs: Blob[] = [];
  for (let at = 0; at < signs.length; at++) {
    const polarity = signs[at];
    if (polarity === 0) continue;
    const count = flood(signs, image.width, at, region);
    const blob =
      count >= MIN_AREA_PX && count <= MAX_AREA_PX && blobOf(region.subarray(0, count), image.width, polarity);
    if (blob) blobs.push(blob);
  }
  return blobs.sort((a, b) => a.y - b.y);
}
