import { createGray, type GrayImage } from '../image/image.ts';

/** Levels stop before the shorter side falls below this; the coarsest still shows a board that fills the picture. */
const MIN_SIDE_PX = 64;

function halve({ width, height, data }: GrayImage): GrayImage {
  const half = createGray(width >> 1, height >> 1);
  const { width: halfWidth, data: target } = half;
  for (let y = 0; y < half.height; y++) {
    const end = (y + 1) * halfWidth;
    for (let i = y * halfWidth, top = 2 * y * width; i < end; i++, top = (top + 2) | 0) {
      const bottom = (top + width) | 0;
      target[i] = (data[top] + data[top + 1] + data[bottom] + data[bottom + 1] + 2) >> 2;
    }
  }
  return half;
}

/** The image, then copies of half the size each. Pixel x of level L lies at (x + ½)·2ᴸ − ½ in the full image. */
export function buildPyramid(image: GrayImage): GrayImage[] {
  const levels = [image];
  for (let top = image; Math.min(top.width, top.height) >= 2 * MIN_SIDE_PX;) levels.push((top = halve(top)));
  return levels;
}
