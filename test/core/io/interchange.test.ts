import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseCornerFile } from '../../../core/io/files/corner-files.ts';
import { parseTargetFile } from '../../../core/io/files/target-file.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { joinCameras, readCameras } from '../../../core/io/interchange/read.ts';
import { FORMATS } from '../../../core/io/interchange/registry.ts';
import { CAMERAS, RIG } from '../../support/cameras.ts';

const read = (text, hints) => readCameras(Buffer.from(text), hints);
const write = (camera, format, options) => convertCameras({ cameras: [camera] }, format, options);
const closeTo = (values) =>
  Object.fromEntries(Object.entries(values).map(([key, value]) => [key, expect.closeTo(value, 9)]));

const SAVED_AS = {
  'with a byte-order mark and CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'as UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'with blank lines': (text) => Buffer.from(`\n\n${text.replaceAll('\n', '\n\n')}`),
};

describe.each(FORMATS)('$label', ({ name, forms }) => {
  const cameras = forms.filter(({ model, without }) => CAMERAS[model] && !without).map(({ model }) => CAMERAS[model]);

  test.each(cameras)('$model comes back as it was', (camera) => {
    const {
      format,
      cameras: [back],
    } = read(write(camera, name, { model: camera.model }).texts[0]);
    // These two do arithmetic on the way. COLMAP has no five-term model, and pads it.
    const parameters = ['ocamcalib', 'colmap'].includes(name) ? closeTo(camera.parameters) : camera.parameters;
    const model = name === 'colmap' && camera.model === 'pinhole' ? 'rational' : camera.model;
    expect({ ...back, format }).toMatchObject({ format: name, model, imageSize: camera.imageSize, parameters });
  });

  test.each(Object.entries(SAVED_AS))('it reads the same %s', (_, save) => {
    const [text] = write(cameras[0], name).texts;
    expect(readCameras(save(text))).toEqual(read(text));
  });
});

test('our own file comes through whole', () => {
  const text = readFileSync(new URL('../../fixtures/camera-1.json', import.meta.url), 'utf8');
  expect(JSON.parse(convertCameras(read(text), 'boresight').texts[0])).toEqual(JSON.parse(text));
});

test('a version 1 rig file opens, and comes through whole', () => {
  const text = readFileSync(new URL('../../fixtures/rig-1.json', import.meta.url), 'utf8');
  expect(Math.hypot(...read(text).cameras[1].cameraFromRig.translation)).toBeCloseTo(80, 0);
  expect(JSON.parse(convertCameras(read(text), 'boresight').texts[0])).toEqual(JSON.parse(text));
});

test.each(['boresight', 'opencv', 'opencv-xml', 'kalibr', 'basalt'])('a rig of three comes back from %s', (format) => {
  const third = { ...RIG.cameras[0], cameraFromRig: { rotation: [0.3, -2, 0.1], translation: [40, 5, -90] } };
  const cameras = [...RIG.cameras, third].map((camera) => ({ ...camera, ...CAMERAS['kannala-brandt'] }));
  const back = read(convertCameras({ ...RIG, cameras }, format).texts[0]);
  expect(back.lengthUnit).toBe('mm');
  const numbersOf = (set) =>
    set.flatMap(({ cameraFromRig: { rotation, translation } }) => [...rotation, ...translation]);
  expect({ ...numbersOf(back.cameras) }).toEqual(closeTo(numbersOf(cameras)));
});

test.each(['mrcal', 'ros'])(
  'a pair comes back from its two %s files, but not from two that were made apart',
  (format) => {
    const poseIn = (texts) =>
      read(convertCameras(joinCameras(texts.map((text) => read(text))), 'boresight').texts[0]).cameras[1].cameraFromRig;
    const [pose, truth] = [poseIn(convertCameras(RIG, format).texts), RIG.cameras[1].cameraFromRig];
    expect({ ...[...pose.rotation, ...pose.translation] }).toEqual(closeTo([...truth.rotation, ...truth.translation]));
    expect(poseIn([CAMERAS.pinhole, CAMERAS.rational].map((camera) => write(camera, format).texts[0]))).toBeUndefined();
  },
);

describe('what a format cannot hold', () => {
  const wide = {
    ...CAMERAS['kannala-brandt'],
    parameters: { ...CAMERAS['kannala-brandt'].parameters, fx: 260, fy: 260 },
    observedAnglesDeg: [0, 105],
  };

  test('a field past 90° goes to a model that sees there', () => {
    expect(write(wide, 'opencv').cameras[0]).toMatchObject({ refitted: true, camera: { model: 'mei' } });
    expect(write(wide, 'basalt').cameras[0]).toMatchObject({ refitted: false, maxErrorPx: 0 });
  });

  test('ROS refuses it, until the field is narrowed', () => {
    expect(() => write(wide, 'ros')).toThrow(/cannot hold this field, which reaches 105°/);
    expect(write(wide, 'ros', { maxAngleDeg: 60 }).cameras[0].maxErrorPx).toBeLessThan(0.1);
  });

  test('a refit that misses widely is refused', () =>
    expect(() => write(CAMERAS.mei, 'ocamcalib', { tolerancePx: 0.05 })).toThrow(/misses by/));

  test('lengths in squares are not passed off as metres', () => {
    expect(() => convertCameras({ ...RIG, lengthUnit: 'squares' }, 'kalibr')).toThrow(/count squares/);
    expect(convertCameras({ ...RIG, lengthUnit: 'squares' }, 'kalibr', { unitMm: 10 }).texts[0]).toContain(', -1.2]');
  });
});

describe('what a file does not say', () => {
  const four = write(CAMERAS['kannala-brandt'], 'opencv').texts[0].replace(/^(fisheye|distortion)_model.*\n/gm, '');

  test('four coefficients need the model', () => {
    expect(() => read(four)).toThrow(/fisheye’s or a pinhole’s/);
    for (const model of ['pinhole', 'kannala-brandt']) expect(read(four, { model }).cameras[0].model).toBe(model);
  });

  test('the size must be given', () => {
    const sizeless = four.replace(/^image_.*\n/gm, '');
    expect(() => read(sizeless, { model: 'pinhole' })).toThrow(/image size/);
    expect(read(sizeless, { model: 'pinhole', imageSize: [8, 6] }).cameras[0].imageSize).toEqual([8, 6]);
  });
});

test('an OCamCalib polynomial of a higher degree is refitted, and says so', () => {
  const { cameras, warnings } = read('6 -300 0 0.001 0 0 1e-13\n2 0 0\n380 510\n1 0 0\n768 1024\n');
  expect(warnings).toEqual([expect.stringMatching(/refitted/)]);
  expect(cameras[0].parameters).toMatchObject({ fx: expect.closeTo(300, 0), cx: expect.closeTo(510, 3) });
});

test('Kalibr’s target files give the board in millimetres', () => {
  const parse = (text) => parseTargetFile(Buffer.from(text));
  expect(parse("target_type: 'aprilgrid'\ntagCols: 7\ntagRows: 5\ntagSize: 0.035\ntagSpacing: 0.25")).toEqual({
    board: { kind: 'aprilgrid', tags: [7, 5], spacing: 0.25 },
    squareMm: 35,
  });
  const board =
    'target_type: checkerboard\ntargetCols: 9\ntargetRows: 6\nrowSpacingMeters: 0.02\ncolSpacingMeters: 0.02';
  expect(parse(board)).toEqual({ board: [9, 6], squareMm: 20 });
  expect(parse(`${board}5`)).toEqual({ board: [9, 6], squareMm: 25, squareHeightMm: 20 });
  for (const typed of [board.replace('checkerboard', 'Checkerboard'), board.replace(/.*\n/, '')])
    expect(parse(typed)).toEqual(parse(board));
  expect(() => parse('target_type: hexgrid')).toThrow(
    '"hexgrid". These are read: checkerboard, aprilgrid, circlegrid.',
  );
});

test('mrgingham’s corners keep their places when some are to be ignored', () => {
  const rows = Array.from({ length: 9 }, (_, i) => `a.jpg ${10 * i} ${i} ${i === 4 ? '-' : 0}`);
  const text = Buffer.from(['## generated', '# filename x y level', ...rows, 'b.jpg - - -'].join('\n'));
  const { views } = parseCornerFile(text, { squareMm: 5 });
  expect(views).toMatchObject([{ name: 'a.jpg', pointNames: ['0', '1', '2', '3', '5', '6', '7', '8'] }]);
  expect([...views[0].pixels.slice(8, 10), ...views[0].targetPoints.slice(12, 15)]).toEqual([50, 5, 10, 5, 0]);
  expect(() => parseCornerFile(text, { board: [4, 3] })).toThrow(/9 corners make no 4×3 grid/);
});

test('the corners of OpenCV’s omnidir sample bring their own places and size', () => {
  const matrix = (dt, data) =>
    `<_ type_id="opencv-matrix"><rows>2</rows><cols>1</cols><dt>"${dt}"</dt><data>${data}</data></_>`;
  const xml =
    `<?xml version="1.0"?><opencv_storage><objectPoints>${matrix('3d', '0. 0. 0. 0.2 0. 0.')}</objectPoints>` +
    `<imagePoints>${matrix('2d', '1. 2. 3. 4.')}</imagePoints><imageSize>64 48</imageSize></opencv_storage>`;
  expect(parseCornerFile(Buffer.from(xml))).toMatchObject({
    imageSize: [64, 48],
    views: [{ pixels: Float64Array.of(1, 2, 3, 4), targetPoints: Float64Array.of(0, 0, 0, 0.2, 0, 0) }],
  });
});
