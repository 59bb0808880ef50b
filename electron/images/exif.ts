import readExif from 'exif-reader';
import type { ImageSize } from '../../core/base/image/image.ts';
import type { StatedLens } from '../../core/vision/features/tracks.ts';
import { jpegSegments } from './jpeg.ts';

const APP1 = 0xe1;
/** By EXIF's FocalPlaneResolutionUnit: inches, centimetres, millimetres and micrometres. */
const MICROMETRES: Partial<Record<number, number>> = { 2: 25_400, 3: 10_000, 4: 1000, 5: 1 };
/** Beyond these, the tag is not about a sensor. */
const PLAUSIBLE_UM = { least: 0.3, most: 200 };

const FILM_DIAGONAL_MM = Math.hypot(36, 24);
/** A photo whose shape is within this fraction of its camera's may have been scaled, but was not cropped to another. */
const SAME_SHAPE = 0.01;

function exifOf(bytes: Buffer): ReturnType<typeof readExif> | null {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return null;
  for (const { at, marker } of jpegSegments(bytes)) {
    if (marker !== APP1 || bytes.toString('latin1', at + 4, at + 8) !== 'Exif') continue;
    try {
      return readExif(bytes.subarray(at + 4, at + 2 + bytes.readUInt16BE(at + 2)));
    } catch {
      // Damaged tags do not harm the picture.
      return null;
    }
  }
  return null;
}

/**
 * The side of a pixel on the sensor, where a JPEG states it. Null when the photo is no longer of the width that its
 * camera gave it, since it may have been either scaled or cropped.
 */
export function pixelSizeUmOf(contents: Uint8Array, width: number): number | null {
  const tags = exifOf(Buffer.from(contents.buffer, contents.byteOffset, contents.length))?.Photo;
  if (tags?.PixelXDimension !== width) return null;
  const sizeUm = (MICROMETRES[tags.FocalPlaneResolutionUnit ?? 2] ?? NaN) / (tags.FocalPlaneXResolution ?? NaN);
  return sizeUm > PLAUSIBLE_UM.least && sizeUm < PLAUSIBLE_UM.most ? sizeUm : null;
}

/** Null for a photo that states no focal length. A lens with no contacts states zero. */
export function statedLensOf(contents: Uint8Array, imageSize: ImageSize): StatedLens | null {
  const tags = exifOf(Buffer.from(contents.buffer, contents.byteOffset, contents.length))?.Photo;
  const positive = (value: unknown): number | null =>
    typeof value === 'number' && value > 0 && value < Infinity ? value : null;
  const [focalMm, onFilmMm] = [tags?.FocalLength, tags?.FocalLengthIn35mmFilm].map(positive);
  if (!focalMm && !onFilmMm) return null;
  const shapeOf = (sides: number[]): number => Math.max(...sides) / Math.min(...sides);
  const [width, height] = [tags?.PixelXDimension, tags?.PixelYDimension].map(positive);
  const cropped = width && height && Math.abs(shapeOf([width, height]) / shapeOf(imageSize) - 1) > SAME_SHAPE;
  const pixelSizeUm = cropped ? null : (pixelSizeUmOf(contents, imageSize[0]) ?? pixelSizeUmOf(contents, imageSize[1]));
  const byFilmPx = onFilmMm && !cropped ? (onFilmMm * Math.hypot(...imageSize)) / FILM_DIAGONAL_MM : null;
  const focalPx = focalMm && pixelSizeUm ? (1000 * focalMm) / pixelSizeUm : byFilmPx;
  return { focalMm, focalPx, pixelSizeUm: focalMm && focalPx ? (1000 * focalMm) / focalPx : null };
}
