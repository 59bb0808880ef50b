// Photos are read as the sensor saw them. The EXIF rotation is ignored, since a calibration belongs to the sensor.
import { isMainThread } from 'node:worker_threads';
import { InputError, messageOf } from '../../core/base/errors.ts';
import {
  CAMERA_RAW,
  photoFormatOf,
  refusalOf,
  unreadByContent,
  whyNoPhoto,
  type PhotoFormat,
} from '../../core/base/file-kinds.ts';
import { PHOTO_KINDS } from '../../core/base/file-names.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { Transformer, type Metadata } from './codec.ts';
import { statedSize } from './header.ts';
import { decodableJpeg } from './jpeg.ts';
import { withLevels } from './levels.ts';
import { noteNativeCopy } from './native-memory.ts';
import { inMemory, TAG, TiffFile } from './tiff-file.ts';

const CHANNELS_BY_COLOR_TYPE = [1, 2, 3, 4, 1, 2, 3, 4, 3, 4];
const FIRST_16_BIT_COLOR_TYPE = 4;
const FIRST_FLOAT_COLOR_TYPE = 8;

/** The decoders take a TIFF's first picture, which may be a small copy of the photo. */
function withoutPreview(bytes: Buffer): Buffer {
  const tiff = new TiffFile(inMemory(bytes));
  const first = tiff.firstPage();
  if (first?.isCameraRaw) throw new InputError(refusalOf(CAMERA_RAW));
  return first?.isPreview ? tiff.extract(tiff.pages().at(0) ?? first) : bytes;
}

/** All that is refused before a decoder sees it. */
function admit(contents: Uint8Array): { format: PhotoFormat; bytes: Buffer } {
  let bytes: Buffer = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  if (bytes.length === 0) throw new InputError('The file is empty.');
  const format = photoFormatOf(bytes);
  if (!format || unreadByContent(bytes))
    throw new InputError(whyNoPhoto(bytes) ?? `The file is damaged, or is not a ${PHOTO_KINDS} picture.`);
  if (format === 'TIFF') bytes = withoutPreview(bytes);
  const size = statedSize(bytes);
  if (size && size[0] * size[1] > LIMITS.photoPixels)
    throw new InputError(`It is ${size.join('×')}, above the limit of ${LIMITS.photoPixels / 1e6} megapixels.`);
  const decodable = format === 'JPEG' ? decodableJpeg(bytes) : bytes;
  if (!size) throw new InputError(`The ${format} file is damaged or cut short: it states no size. Copy it again.`);
  return { format, bytes: decodable };
}

/** The native decoder takes 32-bit counts for floats, and ends the whole process on tiles that hold one colour each. */
function isUnsafeNatively(bytes: Buffer): boolean {
  const page = photoFormatOf(bytes) === 'TIFF' ? new TiffFile(inMemory(bytes)).firstPage() : null;
  if (!page) return false;
  const hasPlanarTiles = page.fields.has(TAG.tileWidth) && page.value(TAG.planarConfiguration, 1) !== 1;
  return hasPlanarTiles || page.value(TAG.bitsPerSample, 1) > 16;
}

function transformerOf(bytes: Buffer): Transformer {
  if (isUnsafeNatively(bytes)) throw new InputError('It is a rare kind of TIFF.');
  return new Transformer(bytes);
}

function photoOf({ width, height, colorType }: Metadata, raw: Buffer): Photo {
  noteNativeCopy(2 * raw.length);
  const type: number = colorType;
  const channels = CHANNELS_BY_COLOR_TYPE[type];
  const view = [raw.buffer as ArrayBuffer, raw.byteOffset, width * height * channels] as const;
  if (type < FIRST_16_BIT_COLOR_TYPE)
    return { width, height, channels, samples: new Uint8Array(...view), fullScale: 255 };
  const samples = type < FIRST_FLOAT_COLOR_TYPE ? new Uint16Array(...view) : new Float32Array(...view);
  return withLevels({ width, height, channels, samples });
}

function decodeNatively(bytes: Buffer): Photo {
  const transformer = transformerOf(bytes);
  return photoOf(transformer.metadataSync(), transformer.rawPixelsSync());
}

/** On Node's own pool of threads, while this one goes on. */
async function decodeInBackground(bytes: Buffer): Promise<Photo> {
  const transformer = transformerOf(bytes);
  return photoOf(await transformer.metadata(), await transformer.rawPixels());
}

function damaged(format: PhotoFormat, thrown: unknown): InputError {
  if (thrown instanceof InputError) return thrown;
  const detail = messageOf(thrown).replace(/\s+/g, ' ').replace(/\.$/, '');
  return new InputError(`The ${format} file is damaged (${detail}). Copy it again.`);
}

/** As `decodeAnyPhoto`, at once, for a picture that is known not to be a rare kind of TIFF. */
export function decodePhoto(contents: Uint8Array): Photo {
  const { format, bytes } = admit(contents);
  try {
    return decodeNatively(bytes);
  } catch (thrown) {
    throw damaged(format, thrown);
  }
}

/** For a user's photo. Throws an `InputError` whose message gives the cause; the caller adds the file's name. */
export async function decodeAnyPhoto(contents: Uint8Array): Promise<Photo> {
  const { format, bytes } = admit(contents);
  try {
    return isMainThread ? await decodeInBackground(bytes) : decodeNatively(bytes);
  } catch (refusal) {
    if (format !== 'TIFF') throw damaged(format, refusal);
    const { decodeRareTiff } = await import('./rare-tiff.ts');
    return decodeRareTiff(bytes).catch((thrown: unknown) => Promise.reject(damaged(format, thrown)));
  }
}
