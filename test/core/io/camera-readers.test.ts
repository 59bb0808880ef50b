// The formats that are only read, and what is said of a file that cannot be taken as it stands.
import { describe, expect, test } from 'vitest';
import { compactPose, compose, expandPose, invert } from '../../../core/base/geometry/pose.ts';
import { angleBetweenRad, normalize } from '../../../core/base/geometry/vector.ts';
import { evaluate, product } from '../../../core/base/math/polynomial.ts';
import { cameraOf, lensOf } from '../../../core/camera/models/camera.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { hintNeededBy } from '../../../core/io/interchange/format.ts';
import { joinCameras, readCameras } from '../../../core/io/interchange/read.ts';
import { FORMAT_NAMES, READERS } from '../../../core/io/interchange/registry.ts';
import { CAMERA_FILES, camodocalFile, eurocFile } from '../../support/camera-files.ts';
import { CAMERAS } from '../../support/cameras.ts';

const read = (contents, hints) => readCameras(Buffer.from(contents), hints);
const near = (values) => values.map((value) => expect.closeTo(value, 9));
const numbersOf = ({ rotation, translation }) => [...rotation, ...translation];
function secondFromFirst({ cameras }) {
  const [first, second] = cameras.map(({ cameraFromRig }) => expandPose(cameraFromRig));
  return numbersOf(compactPose(compose(second, invert(first))));
}

test('every reader has a sample', () => {
  const sampled = new Set([...FORMAT_NAMES, ...CAMERA_FILES.map(({ format }) => format)]);
  expect(sampled).toEqual(new Set(READERS.map(({ name }) => name)));
});

describe.each(CAMERA_FILES)('$title', ({ format, contents, cameras, pose }) => {
  test('gives its cameras', () => {
    const set = read(contents);
    expect(set).toMatchObject({ format, cameras: cameras.map(({ model, imageSize }) => ({ model, imageSize })) });
    expect(set.cameras.map(({ parameters }) => Object.values(parameters))).toEqual(
      cameras.map(({ parameters }) => near(Object.values(parameters))),
    );
    if (pose) expect([set.lengthUnit, secondFromFirst(set)]).toEqual(['mm', near(numbersOf(pose))]);
  });

  if (typeof contents === 'string')
    test('reads the same as Windows saves it, with blank lines', () => {
      const saved = Buffer.from(`\ufeff\r\n${contents.replaceAll('\n', ' \r\n\r\n')}`, 'utf16le');
      expect(readCameras(saved)).toEqual(read(contents));
    });
});

test.each([
  ['in a code fence', 'EuRoC', (text) => `\`\`\`yaml\n${text}\`\`\`\n`],
  ['with a comment above its first line', 'ORB-SLAM2', (text) => `# Kamera für Süd\n${text}`],
  ['with a comment and a last comma', 'json.dump', (text) => `// mine\n${text.replace(/\n}$/, ',\n}')}`],
])('a file reads the same %s', (_, title, edit) => {
  const { contents } = CAMERA_FILES.find((each) => each.title === title);
  expect(read(edit(contents))).toEqual(read(contents));
});

test('files that place each camera on a body join into a rig', () => {
  const onBody = (x) => [0, 0, 1, 2, 1, 0, 0, x, 0, 1, 0, 0, 0, 0, 0, 1];
  const woodScape = (x) =>
    JSON.stringify({
      ...JSON.parse(CAMERA_FILES.find(({ format }) => format === 'woodscape').contents),
      extrinsic: { quaternion: [0.5, 0.5, 0.5, 0.5], translation: [2, x, 0] },
    });
  for (const fileAt of [(x) => eurocFile(onBody(x)), woodScape])
    expect(secondFromFirst(joinCameras([0.3, 0.4].map((x) => read(fileAt(x)))))).toEqual(near([0, 0, 0, -100, 0, 0]));
});

test('camodocal’s Scaramuzza model keeps its own affine terms', () => {
  const [poly, [ac, ad, ae]] = [
    [-250, 0, 0.001, -1e-6, 4e-9],
    [1.01, 0.004, -0.007],
  ];
  const file = camodocalFile('SCARAMUZZA', {
    poly: ['p0 p1 p2 p3 p4', poly],
    affine: ['ac ad ae cx cy', [ac, ad, ae, 410, 290]],
  });
  const [x, y] = [210, -130];
  const ray = lensOf(read(file).cameras[0]).unproject([ac * x + ad * y + 410, ae * x + y + 290]);
  expect(angleBetweenRad(ray, normalize([x, y, -evaluate(poly, Math.hypot(x, y))]))).toBeLessThan(1e-9);
});

describe('ROS’s binning and region', () => {
  const [plain] = convertCameras({ cameras: [CAMERAS.pinhole] }, 'ros').texts;
  const roi = (x, y, width, height) => `roi: {x_offset: ${x}, y_offset: ${y}, width: ${width}, height: ${height}}\n`;

  test('are applied, and it is said', () =>
    expect(read(`${plain}binning_x: 2\nbinning_y: 4\n${roi(600, 100, 401, 400)}`)).toMatchObject({
      cameras: [{ imageSize: [200, 100], parameters: { fx: 550, fy: 273.75, cx: 20.75, cy: 94.125 } }],
      warnings: [expect.stringMatching(/roi of 401×400 at \(600, 100\) and a binning of 2×4.* 200×100/)],
    }));

  test('change nothing when they are the whole sensor', () =>
    expect(read(`${plain}binning_x: 1\nbinning_y: 0\n${roi(0, 0, 1280, 960)}`)).toEqual(read(plain)));

  test('are only warned of when the picture cannot hold them', () =>
    expect(read(plain + roi(300, 0, 1280, 960))).toMatchObject({
      cameras: [CAMERAS.pinhole],
      warnings: [expect.stringMatching(/cannot hold/)],
    }));

  test('a matrix of another resolution is warned of', () =>
    expect(read(plain.replace('1280', '2560').replace('960', '1920')).warnings).toEqual([
      expect.stringMatching(/far from the middle of its 2560×1920/),
    ]));
});

describe('a rational model’s pole', () => {
  const fileOf = (above, below) => {
    const [[, k1, k2, k3], [, ...rest]] = [above, below];
    return JSON.stringify({
      K: [900, 0, 640, 0, 900, 480, 0, 0, 1],
      D: [k1, k2, 0, 0, k3, ...rest],
      image_size: [1280, 960],
    });
  };
  const raysOf = (camera) =>
    [
      [0, 0],
      [1279, 500],
      [700, 400],
    ].map((pixel) => lensOf(camera).unproject(pixel));

  test.each([
    ['the zero first', [1, -5.00001], [1, -5], [1, 0.3, 0.02], [1, 0.45, 0.05]],
    ['the pole first', [1, -5], [1, -5.00001], [1, 0.3, 0.02], [1, 0.45, 0.05]],
    ['a pair that only folds', [1, -8, 16.001], [1, -8, 16.0011], [1, 0.3], [1, 0.45]],
  ])('is taken out where a zero cancels it: %s', (_, zero, pole, above, below) => {
    const { cameras, warnings } = read(fileOf(product(zero, above), product(pole, below)));
    const truth = cameraOf(
      'rational',
      [1280, 960],
      [900, 900, 640, 480, above[1], above[2] ?? 0, 0, 0, 0, ...below.slice(1)],
    );
    expect(raysOf(cameras[0])).toEqual(raysOf(truth).map((ray) => ray.map((value) => expect.closeTo(value, 6))));
    expect(warnings).toEqual([expect.stringMatching(/a pole that a zero cancels/)]);
  });

  test('is kept where it is the lens’s own', () =>
    expect(read(fileOf([1, -3, 0.1, 0.01], [1, -2, 0, 0])).cameras[0].parameters).toMatchObject({ k1: -3, k4: -2 }));
});

describe('a file that is refused is told the true cause', () => {
  const K = [500, 0, 320, 0, 500, 240, 0, 0, 1];
  const dump = (fields) => JSON.stringify({ K, D: [0, 0, 0, 0, 0], image_size: [640, 480], ...fields });
  const ros = convertCameras({ cameras: [CAMERAS.pinhole] }, 'ros').texts[0];

  test.each([
    ['unknown text', 'Dear colleague,', /EuRoC, Gyroflow, Kalibr.* are read\. So is plain JSON/],
    ['unknown JSON', '{"name": "a package"}', /It is JSON, but .* So is plain JSON/],
    ['unknown bytes', Buffer.from([1, 2, 3, 0, 0, 0, 9]), /not a text file\. The camera files of Basalt/],
    ['a NumPy archive', `PK\x03\x04${'\0'.repeat(26)}mtx.npy`, /NumPy archive.* as JSON/],
    ['a pickle', Buffer.from([0x80, 4, 0x95, 0]), /pickle/],
    ['packed arrays', 'mtx: !!python/object/apply:numpy.core.multiarray._reconstruct\n  args: []', /tolist/],
    ['an uncalibrated camera', ros.replace(/data: .*/, `data: [${K.map(() => 0)}]`), /all zeros/],
    ['a transposed matrix', dump({ K: [500, 0, 0, 0, 500, 0, 320, 240, 1] }), /transposed/],
    ['no distortion', dump({ D: undefined }), /no distortion_coefficients/],
    ['another model’s numbers', '{"fx": 300, "fy": 300, "cx": 320, "cy": 240, "xi": 0.9}', /It has xi/],
    ['VINS-Fusion’s settings', '%YAML:1.0\ncam0_calib: "left.yaml"', /cam0_calib names/],
    [
      'half of cameras.bin',
      CAMERA_FILES.find(({ format }) => format === 'colmap-binary').contents.subarray(0, 99),
      /cut short/,
    ],
  ])('%s', (_, contents, cause) => expect(() => read(contents)).toThrow(cause));

  test('what a hint would supply is known, however deep the camera lies', () => {
    const nested = `{"rig": ${dump({ D: [0.1, 0, 0, 0], image_size: undefined })}}`;
    const needed = (hints) => {
      try {
        return read(nested, hints).cameras[0].model;
      } catch (thrown) {
        return hintNeededBy(thrown);
      }
    };
    const imageSize = [640, 480];
    expect([{}, { imageSize }, { imageSize, model: 'pinhole' }].map(needed)).toEqual(['imageSize', 'model', 'pinhole']);
  });
});
