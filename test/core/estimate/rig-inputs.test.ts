import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { calibrateRig } from '../../../core/estimate/rig/calibrate-rig.ts';
import { frameNames } from '../../../core/estimate/rig/frame-names.ts';
import { SIMULATED_BOARD } from '../../../core/simulate/cameras.ts';
import { SIMULATED_RIGS } from '../../../core/simulate/rigs.ts';
import { simulateViews } from '../../../core/simulate/views.ts';
import { poseErrors, simulateRig } from '../../support/rig.ts';

const { stereo } = SIMULATED_RIGS;
const holding = (inputs, cameras) => inputs.map((input, i) => ({ ...input, intrinsics: cameras[i] }));

/** For each picture of the second camera, the index of its partner in the first, or −1. */
function partnersOf(first, second, pairing) {
  const frames = frameNames([first.split(' '), second.split(' ')], pairing);
  return frames[1].map((frame) => frames[0].indexOf(frame));
}

describe('frames pair by the nearest time', () => {
  test.each([
    [
      'nanoseconds',
      '1403709000100000000.png 1403709000150000000.png 1403709000200000000.png',
      '1403709000099120000.png 1403709000201300000.png',
      [0, 2],
    ],
    [
      'seconds',
      'l_1305031102.175.png l_1305031102.975.png l_1305031104.1.png',
      'r_1305031102.160.png r_1305031103.01.png r_1305031104.09.png',
      [0, 1, 2],
    ],
    [
      'seconds and nanoseconds',
      '1700000000_999000000 1700000002_000000000',
      '1700000001_001000000 1700000001_998000000',
      [0, 1],
    ],
    [
      'dates, across midnight',
      'a2024-05-17_23-59-59.990.jpg a2024-05-18_00-00-04.000.jpg',
      'b20240518T000000010.jpg b20240518T000004030.jpg',
      [0, 1],
    ],
    [
      'a serial number and a counter',
      '19325055123456-7-81234500.png 19325055123456-8-81235500.png',
      '19325061123456-1-81235503.png 19325061123456-2-81236498.png',
      [1, -1],
    ],
    [
      'missed moments',
      '1700000000.00 1700000002.00 1700000004.00 1700000006.00',
      '1700000000.01 1700000002.01 1700000004.60 1700000006.01',
      [0, 1, -1, 3],
    ],
    ['counters are no times', 'l10.png l20.png l30.png', 'r10.png r21.png r30.png', [0, -1, 2]],
  ])('%s', (_, first, second, expected) => {
    expect(partnersOf(first, second)).toEqual(expected);
  });

  test('or as asked', () => {
    const names = ['100.png 200.png 300.png', '203.png 301.png 399.png'];
    expect(['name', 'time', 'order'].map((pairing) => partnersOf(...names, pairing))).toEqual([
      [-1, -1, -1],
      [1, 2, -1],
      [0, 1, 2],
    ]);
  });

  test('and give the rig that equal names give', () => {
    const [inputs, random] = [simulateRig(stereo, { frames: 10 }), new Random(1)];
    const stamp = ({ name }) => `${1.7e12 + 500 * Number(/\d+/.exec(name)[0]) + random.index(9)}.png`;
    const stamped = inputs.map((input) => ({
      ...input,
      views: input.views.map((view) => ({ ...view, name: stamp(view) })),
    }));
    expect(calibrateRig(stamped).baselines).toEqual(calibrateRig(inputs).baselines);
  });
});

test('frames pair by order, and a picture with no board keeps its place', () => {
  const inputs = simulateRig(stereo, { frames: 10 });
  const unrelated = inputs.map((input, camera) => {
    const nameOf = (frame) => `IMG_${[4100, 7][camera] + frame * (1 + 2 * camera)}.jpg`;
    const views = input.views.map((view) => ({ ...view, name: nameOf(Number(/\d+/.exec(view.name)[0])) }));
    return {
      ...input,
      views,
      entries: Array.from({ length: 10 }, (_, frame) => ({ name: nameOf(frame), reason: null })),
    };
  });
  expect(() => calibrateRig(unrelated)).toThrow(/set pairing to 'order'/);
  expect(calibrateRig(unrelated, { pairing: 'order' }).baselines).toEqual(calibrateRig(inputs).baselines);
});

describe('known intrinsics', () => {
  test('stay as they are, and three frames place the cameras', () => {
    const rig = calibrateRig(holding(simulateRig(stereo, { frames: 3 }), stereo));
    expect(rig.cameras).toMatchObject(
      stereo.map(({ model, parameters }) => ({ model, parameters, held: true, trust: 'good' })),
    );
    expect(poseErrors(rig, stereo).mm).toBeLessThan(0.5);
    expect(poseErrors(rig, stereo).deg).toBeLessThan(0.05);
  });

  test('need only one picture of each camera, and then warn that nothing checks it', () => {
    const rig = calibrateRig(holding(simulateRig(stereo, { frames: 1 }), stereo));
    expect(poseErrors(rig, stereo).mm).toBeLessThan(1);
    expect([rig.trust, rig.warnings[0]]).toEqual(['weak', expect.stringMatching(/share only 1 frame/)]);
  });

  test('of one camera leave the other to be calibrated', () => {
    const { cameras } = calibrateRig(holding(simulateRig(stereo), [null, stereo[1]]));
    expect([cameras[0].held, cameras[1].parameters]).toEqual([undefined, stereo[1].parameters]);
    expect(Math.abs(cameras[0].parameters.fx - 742)).toBeLessThan(3 * cameras[0].standardErrors.fx);
  });

  test('bring their own errors into those of the pose', () => {
    const misses = [1, 2, 3, 4, 5].flatMap((seed) => {
      const random = new Random(seed);
      const known = stereo.map((camera) =>
        calibrate(simulateViews(camera, SIMULATED_BOARD, 10, 0.4, random), camera.imageSize, {
          model: 'pinhole',
          plain: true,
        }),
      );
      const [, right] = calibrateRig(holding(simulateRig(stereo, { frames: 6, seed }), known)).cameras;
      expect(right.standardErrors).toEqual(known[1].standardErrors);
      return [80, 0.6, -0.9].map((mm, axis) => (right.position[axis] - mm) / right.positionError[axis]);
    });
    expect(rootMeanSquare(misses)).toBeGreaterThan(0.3);
    expect(rootMeanSquare(misses)).toBeLessThan(1.5);
  });

  test('that are slightly wrong widen the errors, and those of another camera are named', () => {
    const [slightly, grossly] = [1.01, 1.25].map((gain) => {
      const { fx, fy } = stereo[1].parameters;
      const wrong = { ...stereo[1], parameters: { ...stereo[1].parameters, fx: gain * fx, fy: gain * fy } };
      return calibrateRig(holding(simulateRig(stereo), [stereo[0], wrong]));
    });
    const { position, positionError } = slightly.cameras[1];
    expect(Math.abs(position[2] + 0.9)).toBeLessThan(2 * positionError[2]);
    expect(grossly.trust).not.toBe('good');
    expect(grossly.warnings).toContainEqual(expect.stringMatching(/^right: Its given intrinsics do not suit/));
  });
});
