// A picture no larger than the screen shows it. Moving and drawing its pixels costs more than searching them.
import { BAND_ROWS, kernelsWith } from '../kernels/kernels.ts';
import { rgbaOf, type Photo } from './photo.ts';

function halve({ width, height, channels, samples }: Photo): Photo {
  const half = { width: width >> 1, height: height >> 1, channels: 4, fullScale: 255 };
  const [line, halfLine] = [width * channels, 4 * half.width];
  const halved = new Uint8Array(halfLine * half.height);
  const { kernels, buffer, addresses } = kernelsWith(2 * line * BAND_ROWS, halfLine * BAND_ROWS);
  const [source, target] = addresses;
  for (let first = 0; first < half.height; first += BAND_ROWS) {
    const rows = Math.min(BAND_ROWS, half.height - first);
    new Uint8Array(buffer, source).set(samples.subarray(2 * first * line, 2 * (first + rows) * line));
    kernels.halveToRgba(source, width, channels, rows, target);
    halved.set(new Uint8Array(buffer, target, rows * halfLine), first * halfLine);
  }
  return { ...half, samples: halved };
}

function withBytes(photo: Photo): Photo {
  return photo.samples instanceof Uint8Array
    ? photo
    : { ...photo, channels: 4, samples: rgbaOf(photo).data, fullScale: 255 };
}

/** Halved as often as leaves it at least `widthPx` wide. It is then RGBA, with eight bits a channel. */
export function previewOf(photo: Photo, widthPx: number): Photo {
  return photo.width >= 2 * widthPx && photo.height >= 2 ? previewOf(halve(withBytes(photo)), widthPx) : photo;
}
