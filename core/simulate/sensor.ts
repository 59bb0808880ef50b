import { createGray, WHITE, type GrayImage, type ImageSize } from '../image/image.ts';
import { Random } from '../math/random.ts';

export interface Exposure {
  /** The standard deviation of the lens's blur. */
  blurPx: number;
  /** The standard deviation of the sensor's noise, as a share of white. */
  noise: number;
  /** A factor on the scene's brightness. */
  gain: number;
  seed: number;
}

export const NORMAL_EXPOSURE: Exposure = { blurPx: 0.7, noise: 0.006, gain: 1, seed: 1 };

const noiseSource = new Random(0);
/** Drawn once: a logarithm and a cosine for each pixel would cost more than the rendering. */
const NOISE = new Float32Array(1 << 16).map(() => noiseSource.gaussian());

/** Along one direction of a flat image. The few pixels that wrap round a row's end lie in the border. */
function blurAlong(values: Float32Array, stride: number, kernel: Float32Array): Float32Array {
  const blurred = values.slice();
  const margin = (kernel.length - 1) * stride;
  for (let i = margin; i < values.length - margin; i++) {
    let total = kernel[0] * values[i];
    for (let k = 1, offset = stride; k < kernel.length; k++, offset += stride)
      total += kernel[k] * (values[i - offset] + values[i + offset]);
    blurred[i] = total;
  }
  return blurred;
}

/** Turns the brightness that falls on each pixel, 0 to 1, into what a sensor reports. */
export function expose(
  scene: Float32Array,
  [width, height]: ImageSize,
  { blurPx, noise, gain, seed }: Exposure,
): GrayImage {
  const weights = new Float32Array(Math.ceil(2.8 * blurPx) + 1).map((_, k) =>
    k === 0 ? 1 : Math.exp(-0.5 * (k / blurPx) ** 2),
  );
  const total = 2 * weights.reduce((a, b) => a + b) - 1;
  const kernel = weights.map((weight) => weight / total);
  const blurred = blurAlong(blurAlong(scene, 1, kernel), width, kernel);
  const image = createGray(width, height);
  const { data } = image;
  for (let i = 0, state = Math.imul(seed + 1, 0x9e3779b1); i < data.length; i++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    data[i] = WHITE * Math.max(0, Math.min(1, gain * blurred[i] + noise * NOISE[state >>> 16]));
  }
  return image;
}
