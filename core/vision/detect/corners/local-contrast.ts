import { createGray, WHITE, type GrayImage } from '../../../base/image/image.ts';

/** The mean is taken this far each way: about half of the narrowest square that the edge probe reads. */
const RADIUS_PX = 4;
/** Brings a contrast of 0.2% up to what `findSaddles` needs. A contrast over 6% saturates, and its mottling with it. */
const GAIN = 16;

/** Each pixel against the mean of those round it, amplified and clipped. It is for finding saddles, not placing them. */
export function localContrast({ width, height, data }: GrayImage): GrayImage {
  const result = createGray(width, height);
  const side = 2 * RADIUS_PX + 1;
  // Sums down each column of the window, with room for the edge's columns to repeat.
  const sums = new Int32Array(width + side);
  const rowAt = (y: number): number => Math.min(height - 1, Math.max(0, y)) * width;
  for (let y = -RADIUS_PX - 1; y < RADIUS_PX; y++)
    for (let x = 0; x < width; x++) sums[RADIUS_PX + x] += data[rowAt(y) + x];
  for (let y = 0; y < height; y++) {
    const [entering, leaving] = [rowAt(y + RADIUS_PX), rowAt(y - RADIUS_PX - 1)];
    for (let x = 0; x < width; x++) sums[RADIUS_PX + x] += data[entering + x] - data[leaving + x];
    sums.fill(sums[RADIUS_PX], 0, RADIUS_PX).fill(sums[RADIUS_PX + width - 1], RADIUS_PX + width);
    let total = 0;
    for (let i = 0; i < side; i++) total += sums[i];
    for (let x = 0, at = y * width; x < width; x++, at++) {
      const value = (WHITE >> 1) + GAIN * (data[at] - ((total / (side * side)) | 0));
      result.data[at] = value < 0 ? 0 : value > WHITE ? WHITE : value;
      total += sums[x + side] - sums[x];
    }
  }
  return result;
}
