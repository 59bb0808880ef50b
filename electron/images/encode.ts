import { Transformer } from '@napi-rs/image';
import type { RgbaImage } from '../../core/image/image.ts';

const THUMBNAIL_SIDE_PX = 240;

function transformerOf({ data, width, height }: RgbaImage): Transformer {
  return Transformer.fromRgbaPixels(data, width, height);
}

/** Copies the encoder's buffer, which cannot be handed to another thread. */
function owned(buffer: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(buffer);
}

export function encodePng(image: RgbaImage): Uint8Array<ArrayBuffer> {
  return owned(transformerOf(image).pngSync());
}

export function encodeJpeg(image: RgbaImage): Uint8Array<ArrayBuffer> {
  return owned(transformerOf(image).jpegSync(92));
}

export function encodeThumbnail(image: RgbaImage): Uint8Array<ArrayBuffer> {
  const scale = Math.min(1, THUMBNAIL_SIDE_PX / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.max(1, Math.round(side * scale)));
  return owned(transformerOf(image).fastResize({ width, height }).jpegSync(82));
}
