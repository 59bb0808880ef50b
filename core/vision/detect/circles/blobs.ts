// Spots that are darker or lighter than their surroundings, and shaped like ellipses. They only start a grid.
import type { GrayImage } from '../../../base/image/image.ts';
import { kernelsWith } from '../../../base/kernels/kernels.ts';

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

const MIN_AREA_PX = 7;
const MAX_AREA_PX = 400;
/** An ellipse's area is 4π√det of its moments. Other shapes have less: a square 0.95 of it, and a triangle 0.83. */
const MIN_ELLIPTICITY = 0.9;
/** As a circle looks from 80° off its normal. */
const MAX_AXIS_RATIO = 6;
const REGION_NUMBERS = 7;

function blobOf([polarity, areaPx, sumX, sumY, sumXX, sumXY, sumYY]: Float64Array): Blob | null {
  const [x, y] = [sumX / areaPx, sumY / areaPx];
  // Each pixel is a unit square, whose own moment is 1/12.
  const [xx, xy, yy] = [sumXX / areaPx - x * x + 1 / 12, sumXY / areaPx - x * y, sumYY / areaPx - y * y + 1 / 12];
  const axesProduct = Math.sqrt(xx * yy - xy * xy);
  const isEllipse = areaPx > MIN_ELLIPTICITY * 4 * Math.PI * axesProduct;
  const isBroad = (xx + yy) / axesProduct < MAX_AXIS_RATIO + 1 / MAX_AXIS_RATIO;
  return isEllipse && isBroad ? { x, y, polarity, areaPx, xx, xy, yy } : null;
}

/** From the top of the picture down. */
export function findBlobs({ width, height, data }: GrayImage): Blob[] {
  const area = data.length;
  const { kernels, buffer, addresses } = kernelsWith(
    2 * area,
    4 * width,
    area,
    4 * area,
    8 * REGION_NUMBERS * (area / MIN_AREA_PX),
  );
  const [source, columns, signs, region, found] = addresses;
  new Uint16Array(buffer, source).set(data);
  kernels.signPixels(source, width, height, columns, signs);
  const count = kernels.findRegions(signs, width, height, MIN_AREA_PX, MAX_AREA_PX, region, found);
  const blobs: Blob[] = [];
  for (let i = 0; i < count; i++) {
    const blob = blobOf(new Float64Array(buffer, found + 8 * REGION_NUMBERS * i, REGION_NUMBERS));
    if (blob) blobs.push(blob);
  }
  return blobs.sort((a, b) => a.y - b.y);
}
