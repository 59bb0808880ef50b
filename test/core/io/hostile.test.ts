// Whatever a file holds, reading it gives a sound result or an error meant for the user.
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/base/errors.ts';
import { LIMITS } from '../../../core/base/limits.ts';
import { Random } from '../../../core/base/math/random.ts';
import { parseCornerFile } from '../../../core/io/files/corner-files.ts';
import { parseMirrorFile } from '../../../core/io/files/mirror-file.ts';
import { parsePoints } from '../../../core/io/files/points-file.ts';
import { parseTargetFile } from '../../../core/io/files/target-file.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { readCameras } from '../../../core/io/interchange/read.ts';
import { FORMAT_NAMES } from '../../../core/io/interchange/registry.ts';
import { decodePhoto } from '../../../electron/images/decode.ts';
import { statedSize } from '../../../electron/images/header.ts';
import { CAMERA_FILES } from '../../support/camera-files.ts';
import { RIG } from '../../support/cameras.ts';
import { mutate } from '../../support/mutate.ts';

const numbersOfCameras = (bytes) =>
  readCameras(bytes).cameras.flatMap(({ parameters, imageSize }) => [...Object.values(parameters), ...imageSize]);
const numbersOfViews = (bytes) =>
  parseCornerFile(bytes).views.flatMap(({ pixels, targetPoints }) => [...pixels, ...targetPoints]);
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

/** Each says that it is 30000 pixels wide and 20000 high. */
const HEADERS = {
  PNG: hex('89504e470d0a1a0a 0000000d 49484452 00007530 00004e20 0800000000'),
  JPEG: hex('ffd8 ffe00004 0000 ffc0000b 08 4e20 7530 01011100 ffda0002 ffd9'),
  BMP: hex('424d 00000000 00000000 36000000 28000000 30750000 e0b1ffff 01001800'),
  TIFF: hex('49492a00 08000000 0200 0001 0300 01000000 30750000 0101 0400 01000000 204e0000'),
  PGM: Buffer.from('P5\n# a comment\n30000 20000\n255\n'),
};

test.each([
  ...FORMAT_NAMES.map((format) => [
    format,
    convertCameras(RIG, format, { tolerancePx: 10 }).texts[0],
    numbersOfCameras,
  ]),
  ...CAMERA_FILES.map(({ title, contents }) => [title, contents, numbersOfCameras]),
  ['points', 'view,point,u,v,x,y,z\na,0,1.5,2,0,0,0\na,1,3,4,30,0,0\n"b,c",0,5,6,0,0,0\n', numbersOfViews],
  ['mrgingham', '# filename x y level\na 1 2 0\na 3 4 0\na 5 6 -\na 7 8 1\nb - - -\n', numbersOfViews],
  [
    'OpenCV corners',
    '%YAML:1.0\nboard_width: 2\nboard_height: 1\nsquare_size: 3.\n' +
      'image_points: !!opencv-matrix\n  rows: 2\n  cols: 2\n  dt: "2f"\n  data: [1., 2., 3., 4., 5., 6., 7., 8.]\n',
    numbersOfViews,
  ],
  [
    'target',
    "target_type: 'aprilgrid'\ntagCols: 6\ntagRows: 6\ntagSize: 0.03\ntagSpacing: 0.3\n",
    (bytes) => [parseTargetFile(bytes).squareMm],
  ],
  ['mirror', '{"shape": "hyperbolic", "a": 28.1, "b": 23.4}', (bytes) => [parseMirrorFile(bytes).a]],
  ...Object.entries(HEADERS).map(([name, header]) => [`${name} header`, header, (bytes) => statedSize(bytes) ?? []]),
])('fuzzed %s files', (_, sample, numbersOf) => {
  const random = new Random(1);
  for (let trial = 0; trial < 400; trial++) {
    const bytes = mutate(sample, random);
    let numbers = [];
    try {
      numbers = numbersOf(bytes);
    } catch (thrown) {
      expect(thrown, String(bytes)).toBeInstanceOf(InputError);
    }
    expect(numbers.every(Number.isFinite), String(bytes)).toBe(true);
  }
});

describe('limits', () => {
  test.each(Object.keys(HEADERS))('a huge %s is refused by its header', (name) =>
    expect(() => decodePhoto(HEADERS[name])).toThrow('It is 30000×20000, above the limit'),
  );

  const laughs = Array.from({ length: 9 }, (_, i) => `a${i + 1}: &a${i + 1} [${Array(9).fill(`*a${i}`)}]`).join('\n');
  const repeated = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join('\n');

  test.each([
    ['brackets', `camera_matrix: ${'['.repeat(1e5)}`, /levels of nesting/],
    ['dashes', `camera_matrix:\n${'- '.repeat(1e5)}x`, /levels of nesting/],
    ['indents', `camera_matrix:\n${repeated(100, (i) => `${' '.repeat(i + 1)}a:`)}`, /levels of nesting/],
    ['aliases', `camera_matrix: &a0 [1]\n${laughs}`, /alias/],
    ['keys', `camera_matrix: 1\n${repeated(2e4, (i) => `a${i}: 1`)}`, /10,000 keys/],
    ['brackets in JSON', `{"K": ${'['.repeat(1e5)}${']'.repeat(1e5)}}`, /levels of nesting/],
    ['groups', `{"fx": 1, "a": [${'{},'.repeat(2e4)}{}]}`, /10,000 groups/],
    ['elements', `<opencv_storage>${'<a>'.repeat(1e5)}`, /levels of nesting/],
    ['entities', '<!DOCTYPE a [<!ENTITY b SYSTEM "b">]><opencv_storage>&b;</opencv_storage>', /entities/],
    ['bytes', ' '.repeat(LIMITS.documentBytes + 1), /larger than 32 MB/],
  ])('a camera file with too many %s', (_, text, cause) => expect(() => readCameras(Buffer.from(text))).toThrow(cause));

  test('a points file with too many views, or rows', () => {
    const parse = (rows) => () => parsePoints(Buffer.from(`view,point,u,v,x,y,z\n${rows}`));
    expect(parse(repeated(LIMITS.views + 1, (i) => `${i},0,0,0,0,0,0`))).toThrow(/5,000 views/);
    expect(parse('a\n'.repeat(2 * LIMITS.points + 9))).toThrow(/2,000,000 rows/);
  });
});
