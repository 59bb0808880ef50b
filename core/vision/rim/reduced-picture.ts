import type { GrayImage } from '../../base/image/image.ts';
import { buildPyramid } from '../../base/image/pyramid.ts';
import { kernelsWith } from '../../base/kernels/kernels.ts';

/** A small copy of a photo, in which a rim is sought. */
export interface ReducedPicture extends GrayImage {
  /** Full-size pixels in one of these. */
  scale: number;
}

const WORKING_SIDE_PX = 660;

/** Halves it until its longer side is within `maxSidePx`. */
export function reducePicture(image: GrayImage & { scale?: number }, maxSidePx = WORKING_SIDE_PX): ReducedPicture {
  const pyramid = buildPyramid(image);
  const level = pyramid.findIndex(
    (each, i) => Math.max(each.width, each.height) <= maxSidePx || i === pyramid.length - 1,
  );
  return { ...pyramid[level], scale: (image.scale ?? 1) << level };
}

/**
 * Of the photos of one camera. The rim stays sharp in it, while boards and a moving scene fade. Photos may differ in size
 * by a pixel or two, so it covers what they share.
 */
export function meanPicture(pictures: readonly ReducedPicture[]): ReducedPicture {
  const { scale } = pictures[0];
  const alike = pictures.filter((picture) => picture.scale === scale);
  const width = Math.min(...alike.map((picture) => picture.width));
  const height = Math.min(...alike.map((picture) => picture.height));
  const { kernels, buffer, addresses } = kernelsWith(2 * width * height, 2 * width * height);
  const [source, mean] = addresses.map((address) => new Uint16Array(buffer, address, width * height));
  mean.fill(0);
  for (const { data, width: stride } of alike) {
    for (let y = 0; y < height; y++) source.set(data.subarray(y * stride, y * stride + width), y * width);
    kernels.addFraction(addresses[0], width * height, 1 / alike.length, addresses[1]);
  }
  return { width, height, data: mean.slice(), scale };
}
