import readExif from 'exif-reader';
import { jpegSegments } from './header.ts';

const APP1 = 0xe1;
/** By EXIF's FocalPlaneResolutionUnit: inches, centimetres, millimetres and micrometres. */
const MICROMETRES: Partial<Record<number, number>> = { 2: 25_400, 3: 10_000, 4: 1000, 5: 1 };
/** Beyond these, the tag is not about a sensor. */
const PLAUSIBLE_UM = { least: 0.3, most: 200 };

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
