// A picture's size from its header, so that one too large for memory is refused before it is decoded.
import { photoFormatOf, type PhotoFormat } from '../../core/base/file-kinds.ts';
import type { ImageSize } from '../../core/base/image/image.ts';
import { isFrameMarker, jpegSegments } from './jpeg.ts';
import { inMemory, TAG, TiffFile } from './tiff-file.ts';

/** Room for any comments. */
const PNM_HEADER_BYTES = 2 ** 16;

function jpegSize(bytes: Buffer): ImageSize | null {
  for (const { at, marker } of jpegSegments(bytes)) {
    if (isFrameMarker(marker)) return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
  }
  return null;
}

function tiffSize(bytes: Buffer): ImageSize | null {
  const tags = new TiffFile(inMemory(bytes)).firstPage();
  return tags && [tags.value(TAG.width, 0), tags.value(TAG.height, 0)];
}

/** The extended, the lossless and the lossy kind each state it in their own way. */
function webpSize(bytes: Buffer): ImageSize {
  const chunk = bytes.toString('latin1', 12, 16);
  if (chunk === 'VP8X') return [bytes.readUIntLE(24, 3) + 1, bytes.readUIntLE(27, 3) + 1];
  if (chunk !== 'VP8L') return [bytes.readUInt16LE(26) & 0x3fff, bytes.readUInt16LE(28) & 0x3fff];
  const sides = bytes.readUInt32LE(21);
  return [(sides & 0x3fff) + 1, ((sides >> 14) & 0x3fff) + 1];
}

/** The largest of its "ispe" boxes, of which a thumbnail and each tile have their own. */
function avifSize(bytes: Buffer): ImageSize | null {
  const box = Buffer.from('\0\0\0\x14ispe', 'latin1');
  let largest: ImageSize | null = null;
  for (let at = bytes.indexOf(box); at >= 0; at = bytes.indexOf(box, at + 1)) {
    const size: ImageSize = [bytes.readUInt32BE(at + 12), bytes.readUInt32BE(at + 16)];
    if (!largest || size[0] * size[1] > largest[0] * largest[1]) largest = size;
  }
  return largest;
}

function bmpSize(bytes: Buffer): ImageSize {
  if (bytes.readUInt32LE(14) <= 12) return [bytes.readUInt16LE(18), bytes.readUInt16LE(20)];
  return [Math.abs(bytes.readInt32LE(18)), Math.abs(bytes.readInt32LE(22))];
}

function pnmSize(bytes: Buffer): ImageSize | null {
  const header = bytes.toString('latin1', 0, PNM_HEADER_BYTES).replace(/#.*/g, '');
  const sides = header.startsWith('P7')
    ? [/WIDTH\s+(\d+)/, /HEIGHT\s+(\d+)/].map((field) => field.exec(header)?.[1])
    : /^P\d\s+(\d+)\s+(\d+)/.exec(header)?.slice(1);
  return sides?.[0] && sides[1] ? [Number(sides[0]), Number(sides[1])] : null;
}

const SIZE_READERS: Record<PhotoFormat, (bytes: Buffer) => ImageSize | null> = {
  JPEG: jpegSize,
  PNG: (bytes) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)],
  TIFF: tiffSize,
  BMP: bmpSize,
  PNM: pnmSize,
  WebP: webpSize,
  AVIF: avifSize,
};

/** Null when the header is cut short, or is of another format. */
export function statedSize(bytes: Buffer): ImageSize | null {
  const format = photoFormatOf(bytes);
  try {
    return format && SIZE_READERS[format](bytes);
  } catch (thrown) {
    if (thrown instanceof RangeError) return null;
    throw thrown;
  }
}
