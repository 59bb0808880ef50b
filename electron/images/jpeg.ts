// What a JPEG needs before it goes to the decoder.
import { InputError } from '../../core/base/errors.ts';

const MARKER = { huffmanTables: 0xc4, scan: 0xda, end: 0xd9 };
/** Baseline, extended and progressive. The other markers from C0 to CF begin lossless or arithmetic frames. */
const COMMON_FRAMES = [0xc0, 0xc1, 0xc2];

/** The four segments that libjpeg writes by default. Motion JPEG leaves them out, and means these. */
const STANDARD_TABLES = Buffer.from(
  [
    'ffc4001f0000010501010101010100000000000000000102030405060708090a0bffc400b5100002010303020403050504040000017d',
    '01020300041105122131410613516107227114328191a1082342b1c11552d1f02433627282090a161718191a25262728292a34353637',
    '38393a434445464748494a535455565758595a636465666768696a737475767778797a838485868788898a92939495969798999aa2a3',
    'a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae1e2e3e4e5e6e7e8e9eaf1f2f3f4f5f6f7f8f9fa',
    'ffc4001f0100030101010101010101010000000000000102030405060708090a0bffc400b51100020102040403040705040400010277',
    '000102031104052131061241510761711322328108144291a1b1c109233352f0156272d10a162434e125f11718191a262728292a3536',
    '3738393a434445464748494a535455565758595a636465666768696a737475767778797a82838485868788898a92939495969798999a',
    'a2a3a4a5a6a7a8a9aab2b3b4b5b6b7b8b9bac2c3c4c5c6c7c8c9cad2d3d4d5d6d7d8d9dae2e3e4e5e6e7e8e9eaf2f3f4f5f6f7f8f9fa',
  ].join(''),
  'hex',
);

/** The offset and marker of each segment of a JPEG, up to its first scan. A thumbnail inside one is passed over. */
export function* jpegSegments(bytes: Buffer): Generator<{ at: number; marker: number }> {
  for (let at = 2; at + 4 <= bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff) {
      at++;
      continue;
    }
    yield { at, marker };
    if (marker === 0xda) return;
    at += 2 + bytes.readUInt16BE(at + 2);
  }
}

export function isFrameMarker(marker: number): boolean {
  return marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
}

/** Adds the tables that a frame of Motion JPEG lacks. Refuses what the decoder would misread, or would call damaged. */
export function decodableJpeg(bytes: Buffer): Buffer {
  const segments = [...jpegSegments(bytes)];
  const scan = segments.at(-1);
  // The decoder fills a truncated JPEG with grey and says nothing.
  if (scan?.marker !== MARKER.scan || !bytes.includes(Buffer.of(0xff, MARKER.end), scan.at))
    throw new InputError('The JPEG file is cut short. Copy it from the camera again.');
  const frame = segments.find(({ marker }) => isFrameMarker(marker));
  if (frame && !(COMMON_FRAMES.includes(frame.marker) && bytes[frame.at + 4] !== 12))
    throw new InputError('It is a lossless, 12-bit or arithmetic JPEG, which is not read. Convert it to PNG or TIFF.');
  if (segments.some(({ marker }) => marker === MARKER.huffmanTables)) return bytes;
  return Buffer.concat([bytes.subarray(0, scan.at), STANDARD_TABLES, bytes.subarray(scan.at)]);
}
