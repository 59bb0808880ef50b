// Photos beyond a camera's JPEG, and sound files that are not read.
import { Transformer } from '@napi-rs/image';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { grayOf } from '../../core/base/image/photo.ts';
import { LIMITS } from '../../core/base/limits.ts';
import { Random } from '../../core/base/math/random.ts';
import { decodeAnyPhoto } from '../../electron/images/decode.ts';
import { statedSize } from '../../electron/images/header.ts';
import { jpegSegments } from '../../electron/images/jpeg.ts';
import { inMemory, TiffFile } from '../../electron/images/tiff-file.ts';
import { mutate } from '../support/mutate.ts';
import { needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { scratchFolder } from '../support/scratch.ts';
import { tiffOf } from '../support/tiff.ts';

const scratch = scratchFolder();
const python = needPythonOpenCv();
const [WIDTH, HEIGHT] = [64, 33];
const SIZE = { 256: WIDTH, 257: HEIGHT };
/** From 0 at the left to 1 at the right. */
const RAMP = Array.from({ length: WIDTH * HEIGHT }, (_, i) => (i % WIDTH) / (WIDTH - 1));
const bytesPage = (values, tags = {}) => ({ tags: { ...SIZE, 258: 8, ...tags }, data: Buffer.from(values) });
const ramp8 = RAMP.map((value) => Math.round(255 * value));
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function pagesOf(bytes) {
  const tiff = new TiffFile(inMemory(bytes));
  return tiff.pages().map((page) => tiff.extract(page));
}

/** Every pixel lies on one rising line, which spans most of the greys. */
async function expectRamp(bytes) {
  const { data, width, height } = grayOf(await decodeAnyPhoto(bytes));
  const [black, white] = [data[0], data[WIDTH - 1]];
  expect([width, height, white - black > 50_000]).toEqual([WIDTH, HEIGHT, true]);
  expect(Math.max(...RAMP.map((value, i) => Math.abs((data[i] - black) / (white - black) - value)))).toBeLessThan(0.02);
}

describe.skipIf(!python)('files that OpenCV wrote', () => {
  const TYPES = ['float32', 'float64', 'int8', 'int16', 'int32'];
  const read = (name) => readFileSync(scratch.path(name));
  beforeAll(() => {
    const code = `ramp = np.tile(np.linspace(0, 1, ${WIDTH}), (${HEIGHT}, 1))
grey = (255 * ramp).round().astype(np.uint8)
for kind in ${JSON.stringify(TYPES)}:
    for packing in [1, 5, 8, 32773]:
        cv2.imwrite(f'{given}/{kind}-{packing}.tif', (240 * ramp - 120).round().astype(kind), [cv2.IMWRITE_TIFF_COMPRESSION, packing])
cv2.imwritemulti(given + '/stack.tif', [grey, grey[:, ::-1].copy(), grey // 2])
cv2.imwrite(given + '/colour.jpg', np.dstack([grey, grey // 2, 255 - grey]))
for name, quality in [('lossy', 98), ('lossless', 101)]:
    cv2.imwrite(f'{given}/{name}.webp', grey, [cv2.IMWRITE_WEBP_QUALITY, quality])
result = cv2.imwrite(given + '/grey.pam', grey)`;
    runPython(python, code, scratch.path());
  });

  test.each(TYPES)('a TIFF of %s, however it is packed', async (type) => {
    for (const packing of [1, 5, 8, 32773]) await expectRamp(read(`${type}-${packing}.tif`));
  });

  test.each(['lossy.webp', 'lossless.webp', 'grey.pam'])('%s, whose size is known beforehand', async (name) => {
    expect(statedSize(read(name))).toEqual([WIDTH, HEIGHT]);
    await expectRamp(read(name));
  });

  test('each page of a stack comes out exactly', async () => {
    const photos = await Promise.all(pagesOf(read('stack.tif')).map(decodeAnyPhoto));
    expect(photos.map(({ samples }) => [...samples])).toEqual([
      ramp8,
      ramp8.toReversed(),
      ramp8.map((value) => value >> 1),
    ]);
  });

  test('a JPEG is the same without its Huffman tables', async () => {
    const whole = read('colour.jpg');
    const segments = [...jpegSegments(whole)];
    const kept = segments.flatMap(({ at, marker }, i) =>
      marker === 0xc4 ? [] : whole.subarray(at, segments[i + 1]?.at),
    );
    const frame = Buffer.concat([whole.subarray(0, 2), ...kept]);
    expect(whole.length - frame.length).toBe(432);
    expect(await decodeAnyPhoto(frame)).toEqual(await decodeAnyPhoto(whole));
  });
});

const packed12 = RAMP.map((value) => (0x1000 + Math.round(4095 * value)).toString(16).slice(1)).join('');
const signedSteps = Int16Array.from(RAMP, (_, i) => (i % WIDTH === 0 ? -9000 : 300));
const RARE_TIFFS = {
  'packed 12 bits': tiffOf([bytesPage(hex(packed12), { 258: 12 })]),
  'a palette': tiffOf([
    bytesPage(ramp8.toReversed(), { 262: 3, 320: Array.from({ length: 768 }, (_, i) => 257 * (255 - (i % 256))) }),
  ]),
  'big-endian differences': tiffOf(
    [bytesPage(deflateSync(Buffer.from(signedSteps.buffer).swap16()), { 258: 16, 259: 8, 317: 2, 339: 2 })],
    { bigEndian: true },
  ),
  'floats in which zero is white': tiffOf([
    bytesPage(Float32Array.from(RAMP.toReversed()).buffer, { 258: 32, 262: 0, 339: 3 }),
  ]),
  '32-bit colour': tiffOf([
    bytesPage(Uint32Array.from(RAMP.flatMap((value) => Array(3).fill(4e9 * value))).buffer, {
      258: [32, 32, 32],
      262: 2,
      277: 3,
    }),
  ]),
  'a thumbnail first': tiffOf([bytesPage([1, 2], { 254: 1, 256: 2, 257: 1 }), bytesPage(ramp8)]),
};

test.each(Object.keys(RARE_TIFFS))('a TIFF with %s', (name) => expectRamp(RARE_TIFFS[name]));

test('an AVIF, whose size is known beforehand', async () => {
  const rgba = Uint8Array.from(ramp8.flatMap((value) => [value, value, value, 255]));
  const avif = Transformer.fromRgbaPixels(rgba, WIDTH, HEIGHT).avifSync({ quality: 100, speed: 10 });
  expect(statedSize(avif)).toEqual([WIDTH, HEIGHT]);
  await expectRamp(avif);
});

test.each([
  [/a HEIC photo.*Convert it/, Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic')],
  [/raw file.*Develop it/, tiffOf([bytesPage(ramp8, { 50706: 1 })])],
  [/raw file/, tiffOf([bytesPage(ramp8, { 254: 1, 330: 8 })])],
  [/raw file/, hex('49492a00 10000000 43520200')],
  [/raw file/, Buffer.from('\0\0\0\x18ftypcrx \0\0\0\x01')],
  [/a GIF/, Buffer.from('GIF89a')],
  [/a video/, Buffer.from('\0\0\0\x18ftypisom')],
  [/TIFF with compression 50000.*Save it/, tiffOf([bytesPage(ramp8, { 259: 50000 })])],
  [/lossless, 12-bit or arithmetic JPEG/, hex('ffd8 ffc3000b 10 0020 0020 01011100 ffda0002 ffd9')],
])('a sound file is told that it is %s', async (what, bytes) => {
  const { message } = await decodeAnyPhoto(bytes).catch((thrown) => thrown);
  expect(message).toMatch(what);
  expect(message).not.toMatch(/damaged/);
});

describe('limits', () => {
  test.each([
    [/30000×20000, above the limit/, hex('52494646 00000000 57454250 56503858 0a000000 00000000 2f7500 1f4e00')],
    [/30000×20000, above the limit/, Buffer.from('P7\nWIDTH 30000\nHEIGHT 20000\n')],
    [/30000×20000, above the limit/, tiffOf([bytesPage([0], { 256: 30000, 257: 20000, 258: 12 })])],
    [/unpack to more than 1 GB/, tiffOf([bytesPage([0], { 256: 15000, 257: 15000, 258: 64, 339: 3 })])],
    [/cut short/, RARE_TIFFS['packed 12 bits'].subarray(0, 900)],
  ])('%s', (cause, bytes) => expect(decodeAnyPhoto(bytes)).rejects.toThrow(cause));

  test('a stack with too many pages, one that is cut short, and one that runs in a circle', () => {
    const stack = (count) => tiffOf(Array(count).fill(bytesPage([7, 7], { 256: 2, 257: 1 })));
    expect(() => pagesOf(stack(LIMITS.views + 1))).toThrow(/5,000 pages/);
    expect(() => pagesOf(stack(3).subarray(0, -20))).toThrow(/cut short/);
    const circle = stack(2);
    circle.writeUInt32LE(8, circle.length - 6);
    expect(pagesOf(circle)).toHaveLength(2);
  });
});

test.each(Object.keys(RARE_TIFFS))('fuzzed TIFFs with %s', async (name) => {
  const random = new Random(1);
  for (let trial = 0; trial < 100; trial++) {
    // The tags come first, and damage to them does the most.
    const bytes = Buffer.concat([mutate(RARE_TIFFS[name].subarray(0, 150), random), RARE_TIFFS[name].subarray(150)]);
    const read = async () => Promise.all([bytes, ...pagesOf(bytes)].map(decodeAnyPhoto));
    const outcome = await read().then(
      (photos) => photos.every(({ width, height, channels, samples }) => samples.length === width * height * channels),
      (thrown) => thrown instanceof InputError || thrown,
    );
    expect(outcome).toBe(true);
  }
});
