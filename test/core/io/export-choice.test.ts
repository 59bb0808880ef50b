// Which model an export takes, and the quirks of the tools that read it.
import { describe, expect, test } from 'vitest';
import { compactPose, expandPose, invert } from '../../../core/base/geometry/pose.ts';
import { cameraOf } from '../../../core/camera/models/camera.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { joinCameras, readCameras } from '../../../core/io/interchange/read.ts';
import { CAMERAS, RIG } from '../../support/cameras.ts';

const write = (camera, format, options) => convertCameras({ cameras: [camera] }, format, options);
const lens = (model, values, observedAnglesDeg) => ({
  ...cameraOf(model, [1280, 960], [values[0], values[0], 640, 480, ...values.slice(1)]),
  observedAnglesDeg,
});

describe('an ordinary lens', () => {
  const fiveTerms = lens('pinhole', [950, -0.22, 0.08, 0.0004, 0, -0.05], [0, 40]);

  test('goes to Kalibr as a pinhole, though another model is nearer', () => {
    const [usual, other] = [{}, { model: 'mei' }].map((options) => write(fiveTerms, 'kalibr', options));
    expect(usual.texts[0]).toMatch(/camera_model: pinhole[^]*radtan/);
    expect(other.cameras[0].maxErrorPx).toBeLessThan(usual.cameras[0].maxErrorPx);
    expect(usual.warnings.join()).toMatch(/misses by up to .* with k3 fixed/);
  });

  test('is told of a model that is much nearer', () => {
    const rippled = lens('skewed-kannala-brandt', [950, 0.6, -2, 3, 0, 0.01], [0, 40]);
    expect(write(rippled, 'kalibr', { tolerancePx: 50 }).warnings.join()).toMatch(/kannala-brandt model comes within/);
  });

  test('takes the nearer model when the pinhole is out of tolerance', () => {
    const tolerancePx = 0.9 * write(fiveTerms, 'kalibr').cameras[0].maxErrorPx;
    expect(write(fiveTerms, 'kalibr', { tolerancePx }).cameras[0].camera.model).not.toBe('pinhole');
  });

  test('that was calibrated as Mei’s goes as a pinhole too, unless that model is asked for', () => {
    const mei = lens('mei', [1500, -0.05, 0, 0, 0, 0.3], [0, 33]);
    expect(write(mei, 'opencv').cameras[0]).toMatchObject({ refitted: true, camera: { model: 'pinhole' } });
    expect(write(mei, 'opencv', { model: 'mei' }).cameras[0].refitted).toBe(false);
  });
});

test('COLMAP gets EUCM only on request, and never past 90°', () => {
  const [ahead, behind] = [80, 100].map((deg) => lens('eucm', [330, 0.6, 1.05], [0, deg]));
  expect(write(ahead, 'colmap').texts[0]).toContain('OPENCV_FISHEYE');
  expect(write(ahead, 'colmap', { model: 'eucm' })).toMatchObject({
    texts: [expect.stringContaining('EUCM')],
    warnings: [expect.stringContaining('COLMAP 4.1')],
  });
  expect(() => write(behind, 'colmap', { model: 'eucm' })).toThrow(/only ahead/);
});

test('Kalibr gets an alpha below 1', () => {
  const { alpha } = readCameras(Buffer.from(write(lens('eucm', [900, 1, 0.4]), 'kalibr').texts[0])).cameras[0]
    .parameters;
  expect(alpha).toBeLessThan(1);
  expect(alpha).toBeCloseTo(1, 9);
});

test.each([
  ['on the left', compactPose(invert(expandPose(RIG.cameras[1].cameraFromRig))), [1, 0]],
  ['above', { rotation: [0, 0, 0], translation: [2, 120, 0] }, [0, 1]],
  ['on the left, upside down', { rotation: [0, 0, 3.1], translation: [-120, 0, 0] }, [1, 0]],
])('ROS’s Tx is negative when the second camera is %s', (_, cameraFromRig, order) => {
  const rig = { ...RIG, cameras: [RIG.cameras[0], { ...CAMERAS.rational, name: 'other', cameraFromRig }] };
  const { texts, cameras, warnings } = convertCameras(rig, 'ros');
  const shifts = texts.map((text) => JSON.parse(/projection_matrix[^]*data: (.*)/.exec(text)[1])[3]);
  expect([cameras.map(({ source }) => source), shifts.map(Math.sign), warnings.length]).toEqual([
    order,
    [0, -1],
    order[0],
  ]);

  const back = joinCameras(order.map((i) => readCameras(Buffer.from(texts[i]))));
  const { rotation, translation } = JSON.parse(convertCameras(back, 'boresight').texts[0]).cameras[1].cameraFromRig;
  expect([...rotation, ...translation]).toEqual(
    [...cameraFromRig.rotation, ...cameraFromRig.translation].map((value) => expect.closeTo(value, 6)),
  );
});

test.each([
  [false, 'cam_overlaps: [1]'],
  [true, 'cam_overlaps: []'],
])('Kalibr is told of an overlap only where cameras saw one board: separateBoards %s', (separateBoards, line) => {
  const file = JSON.stringify({ ...RIG, separateBoards, baselines: [{ cameras: [0, 1], sharedFrames: 9 }] });
  expect(convertCameras(readCameras(Buffer.from(file)), 'kalibr').texts[0]).toContain(line);
});
