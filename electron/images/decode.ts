// Photos are read as the sensor saw them. The EXIF rotation is ignored, since a calibration belongs to the sensor.
import { Transformer } from '@napi-rs/image';
import { InputError, messageOf } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { jpegSegments, statedSize } from './header.ts';
import { withLevels } from './levels.ts';
import { noteNativeCopy } from './native-memory.ts';

const CHANNELS_BY_COLOR_TYPE = [1, 2, 3, 4, 1, 2, 3, 4, 3, 4];
const FIRST_16_BIT_COLOR_TYPE = 4;
const FIRST_FLOAT_COLOR_TYPE = 8;

/** The decoder fills a truncated JPEG with grey and says nothing, so the end marker is looked for here. */
function isTruncatedJpeg(bytes: Buffer): boolean {
  if (bytes[0] !== 0xff || bytes[1] !== 0xd8) return false;
  const last = [...jpegSegments(bytes)].at(-1);
  return last?.marker !== 0xda || !bytes.includes(Buffer.of(0xff, 0xd9), last.at);
}

/** Throws an `InputError` whose message gives the cause; the caller adds the file's name. */
export function decodePhoto(contents: Uint8Array): Photo {
  const bytes = Buffer.from(contents.buffer, contents.byteOffset, contents.length);
  if (bytes.length === 0) throw new InputError('The file is empty.');
  const size = statedSize(bytes);
  if (size && size[0] * size[1] > LIMITS.photoPixels)
    throw new InputError(`It is ${size.join('×')}, above the limit of ${LIMITS.photoPixels / 1e6} megapixels.`);
  if (isTruncatedJpeg(bytes)) throw new InputError('The JPEG file is cut short. Copy it from the camera again.');
  try {
    const transformer = new Transformer(bytes);
    const { width, height, colorType } = transformer.metadataSync();
    const raw = transformer.rawPixelsSync();
    noteNativeCopy(2 * raw.length);
    const type: number = colorType;
    const channels = CHANNELS_BY_COLOR_TYPE[type];
    const count = width * height * channels;
    if (type < FIRST_16_BIT_COLOR_TYPE) {
      return { width, height, channels, samples: new Uint8Array(raw.buffer, raw.byteOffset, count), fullScale: 255 };
    }
    const Samples = type >= FIRST_FLOAT_COLOR_TYPE ? Float32Array : Uint16Array;
    return withLevels({
      width,
      height,
      channels,
      samples: new Samples(raw.buffer as ArrayBuffer, raw.byteOffset, count),
    });
  } catch (thrown) {
    const detail = messageOf(thrown).replace(/\s+/g, ' ').replace(/\.$/, '');
    throw new InputError(`The file is damaged, or is not a JPEG, PNG, BMP, PGM or TIFF picture (${detail}).`);
  }
}
