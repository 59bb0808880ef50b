import { Transformer } from '@napi-rs/image';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { grayOf, rgbaOf } from '../../core/base/image/photo.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { pixelSizeUmOf, statedLensOf } from '../../electron/images/exif.ts';
import { needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const python = needPythonOpenCv();
const ramp = new Uint8Array(4 * 64 * 32).map((_, i) => (i % 4 === 3 ? 255 : 4 * ((i >> 2) % 64)));
const jpeg = Transformer.fromRgbaPixels(ramp, 64, 32).jpegSync(95);

describe.skipIf(!python)('files that OpenCV wrote', () => {
  const kinds = [
    ...['jpg', 'png', 'bmp', 'pgm', 'tif'].map((type) => [type, 8]),
    ...['png', 'pgm', 'tif'].flatMap((type) => [10, 12, 16].map((bits) => [type, bits])),
  ];
  test.each(kinds)('%s with %d bits gives the same ramp', (type, bits) => {
    for (const channels of type === 'pgm' ? [1] : [1, 3]) {
      const path = scratch.path(`${bits}-${channels}.${type}`);
      const code = `ramp = np.tile(np.linspace(0, 2 ** ${bits} - 1, 64)[None, :, None], (32, 1, ${channels}))
result = cv2.imwrite(given, ramp.round().astype(np.uint${bits > 8 ? 16 : 8}))`;
      runPython(python, code, path);
      const photo = decodePhoto(readFileSync(path));
      for (const x of [0, 21, 63]) {
        expect(grayOf(photo).data[64 * 9 + x] / 65535).toBeCloseTo(x / 63, 1.8);
        expect(rgbaOf(photo).data[4 * (64 * 9 + x) + 2] / 255).toBeCloseTo(x / 63, 1.8);
      }
    }
  });
});

test('EXIF gives the size of a pixel, unless the photo was resized or the tags are damaged', () => {
  // A photo 64 pixels wide, from a sensor with 2000 of them to the centimetre.
  const tiff = [
    ['4d4d002a00000008', '0001', '87690004000000010000001a', '00000000'],
    ['0003', 'a00200040000000100000040', 'a20e00050000000100000044', 'a21000030000000100030000', '00000000'],
    ['000007d000000001'],
  ].flat();
  const tagged = (parts) =>
    Buffer.concat([jpeg.subarray(0, 2), Buffer.from(`ffe10054457869660000${parts.join('')}`, 'hex'), jpeg.subarray(2)]);
  expect(pixelSizeUmOf(tagged(tiff), 64)).toBe(5);
  expect(pixelSizeUmOf(tagged(tiff), 32)).toBeNull();
  expect(pixelSizeUmOf(tagged(tiff.with(0, 'ffffffffffffffff')), 64)).toBeNull();
  expect(pixelSizeUmOf(jpeg, 64)).toBeNull();
});

test('EXIF gives a focal length in pixels by way of 35 mm film, unless the photo was cropped', () => {
  // 6 mm, or 36 mm on film, for a picture of 4000 by 2000 pixels.
  const tiff = [
    ['4d4d002a00000008', '0001', '87690004000000010000001a', '00000000'],
    ['0004', '920a00050000000100000050', 'a00200040000000100000fa0', 'a003000400000001000007d0'],
    ['a40500030000000100240000', '00000000', '0000000600000001'],
  ].flat();
  const tagged = Buffer.concat([
    jpeg.subarray(0, 2),
    Buffer.from(`ffe10060457869660000${tiff.join('')}`, 'hex'),
    jpeg.subarray(2),
  ]);
  const focalPx = (36 * Math.hypot(64, 32)) / Math.hypot(36, 24);
  expect(statedLensOf(tagged, [64, 32])).toEqual({ focalMm: 6, focalPx, pixelSizeUm: 6000 / focalPx });
  expect(statedLensOf(tagged, [32, 32])).toEqual({ focalMm: 6, focalPx: null, pixelSizeUm: null });
  expect(statedLensOf(jpeg, [64, 32])).toBeNull();
});

test('the EXIF rotation is ignored', () => {
  const exif = Buffer.from(
    'ffe10022457869660000' + '4d4d002a00000008' + '0001' + '011200030000000100060000' + '00000000',
    'hex',
  );
  const turned = Buffer.concat([jpeg.subarray(0, 2), exif, jpeg.subarray(2)]);
  expect(new Transformer(turned).metadataSync(true).orientation).toBe(6);
  expect(grayOf(decodePhoto(turned))).toEqual(grayOf(decodePhoto(jpeg)));
});

test('a hot pixel does not hide 12-bit data', () => {
  const samples = Buffer.alloc(2 * 200 * 100);
  for (let i = 0; i < 20_000; i++) samples.writeUInt16BE(i === 7 ? 65535 : i % 4096, 2 * i);
  expect(decodePhoto(Buffer.concat([Buffer.from('P5\n200 100\n65535\n'), samples])).fullScale).toBe(4095);
});

test.each([
  ['an empty file', Buffer.alloc(0), /empty/],
  ['a JPEG cut short', jpeg.subarray(0, jpeg.length - 40), /cut short/],
  ['a PNG cut short', Transformer.fromRgbaPixels(ramp, 64, 32).pngSync().subarray(0, 80), /damaged/],
  ['text', Buffer.from('not a picture'), /not a JPEG/],
])('%s is refused with its cause', (_, bytes, message) => expect(() => decodePhoto(bytes)).toThrow(message));

test('data after the end of a JPEG is no fault', () => {
  expect(decodePhoto(Buffer.concat([jpeg, Buffer.from('trailer')])).width).toBe(64);
});
