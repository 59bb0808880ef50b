// The pages of a TIFF or BigTIFF and their tags, with no pixel decoded. A stack may be far larger than memory.
import { InputError } from '../../core/base/errors.ts';
import { checkCount, checkSize, LIMITS } from '../../core/base/limits.ts';
import { sum } from '../../core/base/math/statistics.ts';
import { TYPE_BYTES, writeTiff } from './tiff-writer.ts';

export interface ByteSource {
  size: number;
  /** Gives fewer bytes at the end. */
  read: (at: number, length: number) => Buffer;
}

export function inMemory({ buffer, byteOffset, length: size }: Uint8Array): ByteSource {
  const bytes = Buffer.from(buffer, byteOffset, size);
  return { size, read: (at, length) => bytes.subarray(at, at + length) };
}

/** The tags that say how to read the pixels. No other is looked at, or copied with a page. */
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  subDirectories: 330,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  subsampling: 530,
  dngVersion: 50706,
};
const KNOWN_TAGS = new Set(Object.values(TAG));

/** The bits of a subfile's type that mark a thumbnail and a mask. */
const NO_PAGE = 0b101;
/** A colour filter array, and DNG's linear raw. */
const RAW_PHOTOMETRICS = [32803, 34892];
/** A strip for each row of each plane of a large picture is still far fewer. */
const MAX_VALUES = 2 ** 20;
/** Of a page. Real ones have a few dozen. */
const MAX_TAGS = 4096;

export const CUT_SHORT = 'The TIFF file is cut short. Copy it again.';

interface Field {
  type: number;
  values: () => number[];
}

export class TiffPage {
  readonly fields = new Map<number, Field>();

  values(tag: number): number[] {
    return this.fields.get(tag)?.values() ?? [];
  }

  value(tag: number, byDefault: number): number {
    return this.values(tag).at(0) ?? byDefault;
  }

  get isPreview(): boolean {
    return (this.value(TAG.subfileType, 0) & NO_PAGE) !== 0;
  }

  /** A raw file's first page is a small preview, which a decoder would take for the photo. */
  get isCameraRaw(): boolean {
    if (this.fields.has(TAG.dngVersion) || RAW_PHOTOMETRICS.includes(this.value(TAG.photometric, 0))) return true;
    return this.isPreview && this.fields.has(TAG.subDirectories);
  }

  /** The tags of where its strips or tiles lie, and of their lengths. */
  get blockTags(): [number, number] {
    return this.fields.has(TAG.stripOffsets)
      ? [TAG.stripOffsets, TAG.stripByteCounts]
      : [TAG.tileOffsets, TAG.tileByteCounts];
  }
}

export class TiffFile {
  readonly isLittleEndian: boolean;
  private readonly source: ByteSource;
  /** Of an offset: four, or eight in a BigTIFF. */
  private readonly wordBytes: number;

  constructor(source: ByteSource) {
    const head = source.read(0, 4).toString('latin1');
    [this.source, this.isLittleEndian, this.wordBytes] = [source, head.startsWith('II'), head.includes('+') ? 8 : 4];
  }

  /** Null when its tags lie beyond the end. */
  firstPage(): TiffPage | null {
    return this.directories().next().value ?? null;
  }

  /** Thumbnails and masks are left out. A null at the end stands for pages that the file lacks. */
  pages(): (TiffPage | null)[] {
    const all: (TiffPage | null)[] = [];
    for (const page of this.directories()) checkCount(all.push(page), LIMITS.views, 'pages');
    return all[0]?.isCameraRaw ? [all[0]] : all.filter((page) => !page?.isPreview);
  }

  /** Where each strip or tile of a page lies. Throws when one is not in the file. */
  private blocks(page: TiffPage): { at: number; length: number }[] {
    const [offsets, lengths] = page.blockTags.map((tag) => page.values(tag));
    if (offsets.length === 0 || offsets.some((at, i) => !(at + lengths[i] <= this.source.size)))
      throw new InputError(CUT_SHORT);
    const blocks = offsets.map((at, i) => ({ at, length: lengths[i] }));
    // Blocks that overlap could add up to any size.
    if (sum(blocks.map(({ length }) => length)) > this.source.size) throw new InputError(CUT_SHORT);
    return blocks;
  }

  /** A page as a TIFF of its own. Its pixels are copied as they are packed, whatever order its tags are given. */
  extract(page: TiffPage | null, isLittleEndian = this.isLittleEndian): Buffer {
    if (!page) throw new InputError(CUT_SHORT);
    const blocks = this.blocks(page);
    checkSize(sum(blocks.map(({ length }) => length)), LIMITS.photoBytes);
    return writeTiff({
      isLittleEndian,
      fields: [...page.fields]
        .filter(([tag]) => tag !== TAG.subDirectories)
        .map(([tag, { type, values }]) => [tag, type, values()]),
      blocks: blocks.map(({ at, length }) => this.source.read(at, length)),
      blockTags: page.blockTags,
    });
  }

  private unpacked(bytes: Buffer, bytesEach: number): number[] {
    return Array.from({ length: Math.floor(bytes.length / bytesEach) }, (_, i) => {
      if (bytesEach === 8) return Number(bytes[this.isLittleEndian ? 'readBigUInt64LE' : 'readBigUInt64BE'](8 * i));
      return bytes[this.isLittleEndian ? 'readUIntLE' : 'readUIntBE'](i * bytesEach, bytesEach);
    });
  }

  /** None when they are not all in the file. */
  private numbersAt(at: number, count: number, bytesEach: number): number[] {
    const isThere = count <= MAX_VALUES && at + count * bytesEach <= this.source.size;
    return isThere ? this.unpacked(this.source.read(at, count * bytesEach), bytesEach) : [];
  }

  private pageOf(entries: Buffer, entryBytes: number): TiffPage {
    const page = new TiffPage();
    for (let at = 0; at < entries.length; at += entryBytes) {
      const [tag, type] = this.unpacked(entries.subarray(at, at + 4), 2);
      const bytesEach = TYPE_BYTES[type];
      if (!KNOWN_TAGS.has(tag) || !bytesEach) continue;
      const [count, offset] = this.unpacked(entries.subarray(at + 4, at + entryBytes), this.wordBytes);
      const inPlace = at + 4 + this.wordBytes;
      const values = (): number[] =>
        count * bytesEach <= this.wordBytes
          ? this.unpacked(entries.subarray(inPlace, inPlace + count * bytesEach), bytesEach)
          : this.numbersAt(offset, count, bytesEach);
      page.fields.set(tag, { type, values });
    }
    return page;
  }

  private *directories(): Generator<TiffPage | null, undefined> {
    const { wordBytes, source } = this;
    const [countBytes, entryBytes] = [wordBytes === 8 ? 8 : 2, 4 + 2 * wordBytes];
    const seen = new Set([0]);
    for (let [at = NaN] = this.numbersAt(wordBytes, 1, wordBytes); !seen.has(at);) {
      seen.add(at);
      const [count = NaN] = this.numbersAt(at, 1, countBytes);
      const end = at + countBytes + count * entryBytes;
      if (!(end <= source.size && count <= MAX_TAGS)) return void (yield null);
      yield this.pageOf(source.read(at + countBytes, count * entryBytes), entryBytes);
      [at = 0] = this.numbersAt(end, 1, wordBytes);
    }
  }
}

/** "stack page 3.tif". A rig pairs its cameras' pages by that number. */
export function pageName(fileName: string, index: number): string {
  return fileName.replace(/(\.tiff?)?$/i, (extension) => ` page ${index + 1}${extension || '.tif'}`);
}
