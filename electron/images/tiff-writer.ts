// Puts pixels that are packed already into a TIFF of one page.

export const FIELD_TYPE = { short: 3, long: 4 };
/** The whole-number types, by their code. */
export const TYPE_BYTES: Partial<Record<number, number>> = { 1: 1, 3: 2, 4: 4, 7: 1, 13: 4, 16: 8, 18: 8 };
/** Later types are BigTIFF's, or point to other pages. */
const LAST_PLAIN_TYPE = 7;
const HEADER_BYTES = 8;

export interface TiffContents {
  isLittleEndian: boolean;
  fields: [tag: number, type: number, values: number[]][];
  /** The strips or tiles, and the two tags that are to give their places and lengths. */
  blocks: Uint8Array[];
  blockTags: [number, number];
}

export function writeTiff({ isLittleEndian, fields, blocks, blockTags }: TiffContents): Buffer {
  const packed = (values: readonly number[], bytesEach: number): Buffer => {
    const bytes = Buffer.alloc(values.length * bytesEach);
    const write = isLittleEndian ? 'writeUIntLE' : 'writeUIntBE';
    values.forEach((value, i) => bytes[write](Math.min(value, 256 ** bytesEach - 1), i * bytesEach, bytesEach));
    return bytes;
  };
  const parts: Uint8Array[] = [];
  let end = HEADER_BYTES;
  /** Returns its offset, which is even. */
  const append = (bytes: Uint8Array): number => {
    const at = end;
    parts.push(bytes, Buffer.alloc(bytes.length % 2));
    end += bytes.length + (bytes.length % 2);
    return at;
  };
  const all: TiffContents['fields'] = [
    ...fields.filter(([tag]) => !blockTags.includes(tag)),
    [blockTags[0], FIELD_TYPE.long, blocks.map(append)],
    [blockTags[1], FIELD_TYPE.long, blocks.map(({ length }) => length)],
  ];
  const entries = all
    .sort(([a], [b]) => a - b)
    .map(([tag, stated, values]) => {
      const type = stated > LAST_PLAIN_TYPE ? FIELD_TYPE.long : stated;
      const data = packed(values, TYPE_BYTES[type] ?? 4);
      const inPlace = data.length > 4 ? packed([append(data)], 4) : data;
      return Buffer.concat([packed([tag, type], 2), packed([values.length], 4), inPlace], 12);
    });
  const directoryAt = append(Buffer.concat([packed([entries.length], 2), ...entries, packed([0], 4)]));
  return Buffer.concat([
    Buffer.from(isLittleEndian ? 'II' : 'MM'),
    packed([42], 2),
    packed([directoryAt], 4),
    ...parts,
  ]);
}
