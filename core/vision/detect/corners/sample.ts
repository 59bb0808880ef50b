import type { GrayImage } from '../../../base/image/image.ts';

/** The brightness on one pyramid level at a place in the full image. NaN outside it. */
export function brightnessAt({ width, height, data }: GrayImage, level: number, fullX: number, fullY: number): number {
  const x = (fullX + 0.5) / (1 << level) - 0.5,
    y = (fullY + 0.5) / (1 << level) - 0.5;
  if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) return NaN;
  const at = (y | 0) * width + (x | 0),
    fractionX = x - (x | 0);
  const top = data[at] + fractionX * (data[at + 1] - data[at]);
  const bottom = data[at + width] + fractionX * (data[at + width + 1] - data[at + width]);
  return top + (y - (y | 0)) * (bottom - top);
}

/** The coarsest level on which a length is still `wantedPx` long. */
export function levelFor(pyramid: readonly GrayImage[], lengthPx: number, wantedPx: number): number {
  return Math.min(pyramid.length - 1, Math.floor(Math.log2(Math.max(1, lengthPx / wantedPx))));
}
