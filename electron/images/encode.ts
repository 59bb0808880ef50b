import type { RgbaImage } from '../../core/base/image/image.ts';
import { rgbaOf, type Photo } from '../../core/base/image/photo.ts';
import { previewOf } from '../../core/base/image/preview.ts';
import { CompressionType, FilterType, Transformer } from './codec.ts';
import { noteNativeCopy } from './native-memory.ts';

const THUMBNAIL_SIDE_PX = 240;
/** Fast compression after the Paeth filter. On photos it is several times quicker than the default, at much the same size. */
const QUICK_PNG = { compressionType: CompressionType.Fast, filterType: FilterType.Paeth };

function transformerOf({ data, width, height }: RgbaImage): Transformer {
  noteNativeCopy(data.length);
  return Transformer.fromRgbaPixels(data, width, height);
}

/** Copies the encoder's buffer, which cannot be handed to another thread. */
function owned(buffer: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(buffer);
}

export function encodePng(image: RgbaImage): Uint8Array<ArrayBuffer> {
  return owned(transformerOf(image).pngSync(QUICK_PNG));
}

export function encodeJpeg(image: RgbaImage): Uint8Array<ArrayBuffer> {
  return owned(transformerOf(image).jpegSync(92));
}

export function encodeThumbnail(photo: Photo): Uint8Array<ArrayBuffer> {
  const image = rgbaOf(previewOf(photo, THUMBNAIL_SIDE_PX));
  const scale = Math.min(1, THUMBNAIL_SIDE_PX / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  return owned(transformerOf(image).fastResize({ width, height }).jpegSync(82));
}
