import { kernelsWith } from '../kernels/kernels.ts';
import { clamp } from '../math/statistics.ts';
import { createGray, WHITE, type GrayImage, type RgbaImage } from './image.ts';

/** A picture as its decoder gives it: interleaved samples, row by row. */
export interface Photo {
  width: number;
  height: number;
  /** Grey, grey and alpha, RGB or RGBA. */
  channels: number;
  samples: Uint8Array | Uint16Array | Float32Array;
  /** The sample value of white. */
  fullScale: number;
}

/** As many pixels as fit the processor's cache. */
const BAND_PIXELS = 32_768;

/** The common case, and the one that live frames take. */
function fillGrayFromBytes(data: Uint16Array, samples: Uint8Array, channels: number): void {
  const { kernels, buffer, addresses } = kernelsWith(channels * BAND_PIXELS, 2 * BAND_PIXELS);
  const [source, target] = addresses;
  for (let first = 0; first < data.length; first += BAND_PIXELS) {
    const count = Math.min(BAND_PIXELS, data.length - first);
    new Uint8Array(buffer, source).set(samples.subarray(first * channels, (first + count) * channels));
    kernels.grayOfBytes(source, channels, count, target);
    data.set(new Uint16Array(buffer, target, count), first);
  }
}

/** `gray`, when given, must be of the photo's size, and is overwritten. */
export function grayOf(
  { width, height, channels, samples, fullScale }: Photo,
  gray = createGray(width, height),
): GrayImage {
  const { data } = gray;
  if (samples instanceof Uint8Array) {
    fillGrayFromBytes(data, samples, channels);
    return gray;
  }
  const gain = WHITE / fullScale;
  if (channels < 3) {
    for (let i = 0, at = 0; i < data.length; i++, at += channels) data[i] = Math.min(WHITE, samples[at] * gain);
    return gray;
  }
  const [red, green, blue] = [0.299 * gain, 0.587 * gain, 0.114 * gain];
  for (let i = 0, at = 0; i < data.length; i++, at += channels) {
    data[i] = Math.min(WHITE, red * samples[at] + green * samples[at + 1] + blue * samples[at + 2]);
  }
  return gray;
}

/** Red, green and blue, eight bits each, at a flat list of pixels. */
export function colorsAt(
  { width, height, channels, samples, fullScale }: Photo,
  pixels: ArrayLike<number>,
): Uint8Array {
  return new Uint8Array(1.5 * pixels.length).map((_, i) => {
    const point = Math.floor(i / 3);
    const [x, y] = [width, height].map((side, axis) => clamp(Math.round(pixels[2 * point + axis]), 0, side - 1));
    return Math.min(255, (255 * samples[(y * width + x) * channels + (channels >= 3 ? i % 3 : 0)]) / fullScale);
  });
}

function rgbaOfBytes(samples: Uint8Array, channels: number, count: number): Uint8Array {
  const data = new Uint8Array(4 * count);
  const step = channels >= 3 ? 1 : 0;
  for (let to = 0, from = 0; to < data.length; to += 4, from += channels) {
    data[to] = samples[from];
    data[to + 1] = samples[from + step];
    data[to + 2] = samples[from + 2 * step];
    data[to + 3] = 255;
  }
  return data;
}

/** Opaque, eight bits a channel. */
export function rgbaOf({ width, height, channels, samples, fullScale }: Photo): RgbaImage {
  if (samples instanceof Uint8Array) return { width, height, data: rgbaOfBytes(samples, channels, width * height) };
  const clamped = new Uint8ClampedArray(4 * width * height).fill(255);
  const gain = 255 / fullScale;
  const step = channels >= 3 ? 1 : 0;
  for (let i = 0, at = 0; i < clamped.length; i += 4, at += channels) {
    clamped[i] = samples[at] * gain;
    clamped[i + 1] = samples[at + step] * gain;
    clamped[i + 2] = samples[at + 2 * step] * gain;
  }
  return { width, height, data: new Uint8Array(clamped.buffer) };
}
