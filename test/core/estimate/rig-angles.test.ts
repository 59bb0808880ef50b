import { describe, expect, test } from 'vitest';
import { compactPose, invert } from '../../../core/base/geometry/pose.ts';
import { matrixFromRotationVector, multiply } from '../../../core/base/geometry/rotation.ts';
import { RADIANS_PER_DEGREE } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { calibrateRig } from '../../../core/estimate/rig/calibrate-rig.ts';
import { orientationOf } from '../../../core/estimate/rig/extrinsics.ts';
import { SIMULATED_RIGS } from '../../../core/simulate/rigs.ts';
import { pixelsOf } from '../../../core/targets/view.ts';
import { needPythonOpenCv } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';
import { simulateRig } from '../../support/rig.ts';

const python = needPythonOpenCv();
const ANGLES = ['roll', 'pitch', 'yaw'];
const about = (axis, deg) =>
  matrixFromRotationVector([0, 1, 2].map((k) => (k === axis ? deg * RADIANS_PER_DEGREE : 0)));
const turned = ([roll, pitch, yaw]) => multiply(about(1, yaw), multiply(about(0, pitch), about(2, roll)));
const poseOf = (rigFromCamera, translation = [0, 0, 0]) => invert({ rotation: rigFromCamera, translation });
const anglesOf = (orientation, suffix = 'Deg') => ANGLES.map((name) => orientation[name + suffix]);

test('yaw looks right, pitch looks up, and roll takes the picture’s right side down', () => {
  const [[, , axisRight]] = turned([0, 0, 10]);
  const [, [, , axisDown]] = turned([0, 10, 0]);
  const [, [rightDown]] = turned([10, 0, 0]);
  expect([axisRight, axisDown, rightDown].map(Math.sign)).toEqual([1, -1, 1]);
});

test.each([[[4, 0.4, -0.5]], [[-120, 70, 100]], [[30, -40, 175]]])(
  'the angles %j come back, with the scatter that small turns give them',
  (angles) => {
    const rotationErrorDeg = [0.01, 0.03, 0.02];
    const orientationAt = (rotation) =>
      orientationOf({ cameraFromRig: compactPose(poseOf(rotation)), rotationErrorDeg });
    const stated = orientationAt(turned(angles));
    expect(anglesOf(stated)).toEqual(angles.map((deg) => expect.closeTo(deg, 9)));
    const random = new Random(1);
    const jolted = Array.from({ length: 2000 }, () => {
      const jolt = rotationErrorDeg.map((deg) => deg * RADIANS_PER_DEGREE * random.gaussian());
      return anglesOf(orientationAt(multiply(turned(angles), matrixFromRotationVector(jolt))));
    });
    const scatter = angles.map((deg, k) => rootMeanSquare(jolted.map((each) => each[k] - deg)));
    expect(anglesOf(stated, 'ErrorDeg').map((error, k) => error / scatter[k])).toEqual(
      angles.map(() => expect.closeTo(1, 1)),
    );
  },
);

describe('a pair with 4° of roll', () => {
  const truth = [4, 1, -2];
  const [left, right] = SIMULATED_RIGS.stereo;
  const cameras = [left, { ...right, cameraFromRig: poseOf(turned(truth), [80, 0, 0]) }];
  const inputs = [1, 2, 3, 4, 5, 6].map((seed) => simulateRig(cameras, { seed, frames: 12 }));
  const rigs = inputs.map((each) => calibrateRig(each));

  test('has its angles within errors that are neither too small nor idle', () => {
    const wholeDeg =
      Math.acos((turned(truth).reduce((trace, row, k) => trace + row[k], 0) - 1) / 2) / RADIANS_PER_DEGREE;
    const misses = rigs.flatMap(({ cameras: [, { orientation }], baselines: [pair] }) => [
      ...anglesOf(orientation).map((deg, k) => (deg - truth[k]) / anglesOf(orientation, 'ErrorDeg')[k]),
      (pair.rotationDeg - wholeDeg) / pair.rotationErrorDeg,
    ]);
    expect(rootMeanSquare(misses)).toBeGreaterThan(0.4);
    expect(rootMeanSquare(misses)).toBeLessThan(1.3);
  });

  test('has residuals that add up to each camera’s RMS', () => {
    const [{ frames, cameras: solved }] = rigs;
    const kept = frames.flatMap(({ views }) =>
      views.flatMap((view) => (view.camera === 1 ? view.residuals.filter((each) => each[4]) : [])),
    );
    expect(rootMeanSquare(kept.map(([, , du, dv]) => Math.hypot(du, dv)))).toBeCloseTo(solved[1].rms, 6);
  });

  test.skipIf(!python)('has the epipolar error that OpenCV finds', () => {
    const [{ cameras: solved, baselines }] = rigs;
    const frameOf = ({ name }) => name.split('_')[1];
    const shared = inputs[0].map(({ views }, i) =>
      views.filter((view) => inputs[0][1 - i].views.map(frameOf).includes(frameOf(view))),
    );
    const script = `
K, seen = [], []
for p, pixels in zip(given['parameters'], given['pixels']):
    K.append(np.array([[p['fx'], 0, p['cx']], [0, p['fy'], p['cy']], [0, 0, 1]]))
    D = np.array([p[k] for k in ('k1', 'k2', 'p1', 'p2', 'k3')])
    seen.append(cv2.undistortPoints(np.array(pixels)[:, None], K[-1], D, P=K[-1]))
R, (x, y, z) = cv2.Rodrigues(np.array(given['pose']['rotation']))[0], given['pose']['translation']
F = np.linalg.inv(K[1]).T @ np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]]) @ R @ np.linalg.inv(K[0])
lines = [cv2.computeCorrespondEpilines(seen[1 - i], 2 - i, F)[:, 0] for i in (0, 1)]
result = np.sqrt(np.mean([((l[:, :2] * s[:, 0]).sum(1) + l[:, 2]) ** 2 for l, s in zip(lines, seen)]))`;
    const given = {
      parameters: solved.map(({ parameters }) => parameters),
      pose: solved[1].cameraFromRig,
      pixels: shared.map((views) => views.flatMap(pixelsOf)),
    };
    // OpenCV measures in the undistorted picture, which is a few per cent larger.
    expect(baselines[0].epipolarRmsPx / runPython(python, script, given)).toBeCloseTo(0.97, 1);
  });
});
