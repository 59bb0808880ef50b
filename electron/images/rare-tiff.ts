// The TIFFs that the main decoder refuses: floats, signed or packed samples, and palettes. geotiff reads them.
import { BaseDecoder, fromArrayBuffer, Pool } from 'geotiff';
import { InputError } from '../../core/base/errors.ts';
import type { Photo } from '../../core/base/image/photo.ts';
import { formatBytes, LIMITS } from '../../core/base/limits.ts';
import { Transformer } from './codec.ts';
import { withLevels } from './levels.ts';
import { noteNativeCopy } from './native-memory.ts';
import { CUT_SHORT, inMemory, TAG, TiffFile, type TiffPage } from './tiff-file.ts';
import { FIELD_TYPE, writeTiff } from './tiff-writer.ts';

const PHOTOMETRIC = { whiteIsZero: 0, blackIsZero: 1, rgb: 2, palette: 3 };
/** It stores the bytes of a float in one order, whatever the file's is. */
const FLOAT_PREDICTOR = 3;
const COMPRESSION = { none: 1, lzw: 5, deflate: 8, oldDeflate: 32946, packBits: 32773 };
const UNSIGNED = 1;
const REMEDY = 'Save it as a grey or RGB TIFF, plain or packed with LZW, or as a PNG.';

/**
 * geotiff would unpack a block to any length, so that a small file could fill the memory. The native decoder stops at
 * the length that it is told, so it gets each block as one row of grey bytes. `lengths` are tried in turn.
 */
function unpack(packed: Uint8Array, compression: number, [length, ...others]: number[]): Uint8Array {
  if (compression === COMPRESSION.none) return packed;
  const { short, long } = FIELD_TYPE;
  const row = writeTiff({
    isLittleEndian: true,
    fields: [
      [TAG.width, long, [length]],
      [TAG.height, long, [1]],
      [TAG.bitsPerSample, short, [8]],
      [TAG.compression, short, [compression]],
      [TAG.photometric, short, [PHOTOMETRIC.blackIsZero]],
    ],
    blocks: [packed],
    blockTags: [TAG.stripOffsets, TAG.stripByteCounts],
  });
  noteNativeCopy(2 * length);
  try {
    return new Transformer(row).rawPixelsSync();
  } catch (thrown) {
    if (others.length === 0) throw thrown;
    return unpack(packed, compression, others);
  }
}

function reverseEach(bytes: Uint8Array, bytesEach: number): void {
  for (let at = 0; at < bytes.length; at += bytesEach) bytes.subarray(at, at + bytesEach).reverse();
}

/** What a strip or a tile unpacks to, and what the last strip may. Throws when they are too much together. */
function blockLengths(page: TiffPage): number[] {
  const [width, height] = [page.value(TAG.width, 0), page.value(TAG.height, 0)];
  const isTiled = !page.fields.has(TAG.stripOffsets);
  const [blockWidth, blockHeight] = isTiled
    ? [page.value(TAG.tileWidth, 0), page.value(TAG.tileHeight, 0)]
    : [width, Math.min(height, page.value(TAG.rowsPerStrip, height) || height)];
  const [samples, bits] = [page.value(TAG.samplesPerPixel, 1), page.value(TAG.bitsPerSample, 1)];
  const planes = page.value(TAG.planarConfiguration, 1) === 1 ? 1 : samples;
  const count = planes * Math.ceil(width / blockWidth) * Math.ceil(height / blockHeight);
  if (!(count > 0 && count <= page.values(page.blockTags[0]).length)) throw new Error('it lacks some of its pixels');
  if (page.values(TAG.bitsPerSample).some((own) => own !== bits))
    throw new InputError(`It is a TIFF whose channels differ in depth, which is not read. ${REMEDY}`);
  const rowSamples = (blockWidth * samples) / planes;
  if (count * blockHeight * rowSamples * Math.ceil(bits / 8) > LIMITS.rasterBytes)
    throw new InputError(`It would unpack to more than ${formatBytes(LIMITS.rasterBytes)}. Save it with fewer bits.`);
  const rows = isTiled || height % blockHeight === 0 ? [blockHeight] : [blockHeight, height % blockHeight];
  return rows.map((own) => own * Math.ceil((rowSamples * bits) / 8));
}

function throughPalette(indices: ArrayLike<number>, colorMap: readonly number[]): Uint16Array {
  const entries = colorMap.length / 3;
  return new Uint16Array(3 * indices.length).map((_, i) => colorMap[(i % 3) * entries + indices[Math.floor(i / 3)]]);
}

/** An `InputError` is about a sound file. Any other means a damaged one. */
export async function decodeRareTiff(bytes: Uint8Array): Promise<Photo> {
  const file = new TiffFile(inMemory(bytes));
  const page = file.firstPage();
  if (!page) throw new InputError(CUT_SHORT);
  // A copy with only the tags that are checked here. geotiff misreads the long tags and the predictors of a big-endian
  // file, so it is given a little-endian one, and the samples are turned round as they are unpacked.
  const checked = new Uint8Array(file.extract(page, true));
  const [compression, photometric] = [page.value(TAG.compression, 1), page.value(TAG.photometric, 1)];
  const [bits, format] = [page.value(TAG.bitsPerSample, 1), page.value(TAG.sampleFormat, UNSIGNED)];
  if (!Object.values(COMPRESSION).includes(compression))
    throw new InputError(`It is a TIFF with compression ${compression}, which is not read. ${REMEDY}`);
  if (photometric > PHOTOMETRIC.palette)
    throw new InputError(`It is a TIFF in colour space ${photometric}, which is not read. ${REMEDY}`);
  if (!(format === UNSIGNED ? bits <= 16 || bits === 32 : { 2: [8, 16, 32], 3: [16, 32, 64] }[format]?.includes(bits)))
    throw new InputError(`It is a TIFF with ${bits}-bit samples of format ${format}, which is not read. ${REMEDY}`);
  const lengths = blockLengths(page);
  const isReversed =
    !file.isLittleEndian && bits > 8 && bits % 8 === 0 && page.value(TAG.predictor, 1) !== FLOAT_PREDICTOR;
  class Decoder extends BaseDecoder {
    override decodeBlock(packed: ArrayBufferLike): ArrayBufferLike {
      const block = new Uint8Array(unpack(new Uint8Array(packed), compression, lengths));
      if (isReversed) reverseEach(block, bits / 8);
      return block.buffer;
    }
  }
  const image = await (await fromArrayBuffer(checked.buffer)).getImage();
  const channels = photometric === PHOTOMETRIC.rgb ? 3 : 1;
  // A pool of no threads is how geotiff takes a decoder for one picture.
  const pool = Object.assign(new Pool(0), {
    bindParameters: (_: number, parameters: BaseDecoder['parameters']) => new Decoder(parameters),
  });
  const samples = await image.readRasters({ interleave: true, samples: [0, 1, 2].slice(0, channels), pool });
  const size = { width: image.getWidth(), height: image.getHeight() };
  if (photometric === PHOTOMETRIC.palette)
    return withLevels({ ...size, channels: 3, samples: throughPalette(samples, page.values(TAG.colorMap)) });
  const photo = withLevels({ ...size, channels, samples });
  if (photometric !== PHOTOMETRIC.whiteIsZero) return photo;
  return { ...photo, samples: photo.samples.map((value) => Math.max(0, photo.fullScale - value)) };
}
