import { describe, expect, test } from 'vitest';
import { compose, invert } from '../../../core/base/geometry/pose.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { calibrateRig } from '../../../core/estimate/rig/calibrate-rig.ts';
import { negateX } from '../../../core/estimate/rig/result.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { mount, SIMULATED_RIGS } from '../../../core/simulate/rigs.ts';
import { selectPoints } from '../../../core/targets/view.ts';
import { poseErrors, renumbered, simulateSeparateRig } from '../../support/rig.ts';

const { ring } = SIMULATED_RIGS;
const BACK_TO_BACK = [ring[0], ring[2]];
/** With boards that are not askew, turning both of them changes nothing. */
const SQUARELY = [ring[0], mount('back', SIMULATED_CAMERAS.fisheye, [0, 0, -100], 180)];
const QUIET = { noisePx: 0.03 };

const solve = (inputs) => calibrateRig(inputs, { separateBoards: true });
const changeViews = (inputs, change) => {
  const random = new Random(5);
  return inputs.map((input, camera) => ({ ...input, views: input.views.map((view) => change(view, random, camera)) }));
};
const halfTurned = (inputs) =>
  changeViews(inputs, (view, random) => (random.next() < 0.5 ? renumbered(view, (x, y) => [240 - x, 150 - y]) : view));

function expectTrue(rig, cameras) {
  const { deg, mm } = poseErrors(rig, cameras);
  expect(deg).toBeLessThan(0.1);
  expect(mm).toBeLessThan(1);
}

/** Of the second camera's position, in its stated errors. */
function missesOf({ cameras: [, { position, positionError }] }, cameras) {
  return invert(cameras[1].cameraFromRig).translation.map((mm, axis) => (position[axis] - mm) / positionError[axis]);
}

describe('cameras with a board each are placed by the motion', () => {
  test.each([
    ['back to back', BACK_TO_BACK, {}],
    ['before boards that face one another squarely', SQUARELY, { askew: false }],
    ['before boards that nearly do', BACK_TO_BACK, { askew: false }],
    ['on a tripod', BACK_TO_BACK, { motion: 'tripod' }],
    ['in a ring of four', ring, { askew: false, frames: 10 }],
    ['one through a mirror', [ring[0], { ...ring[2], cameraFromRig: negateX(ring[2].cameraFromRig) }], {}],
  ])('%s, with the numbering turned at random', (_, cameras, options) => {
    const rig = solve(halfTurned(simulateSeparateRig(cameras, { ...QUIET, ...options })));
    expectTrue(rig, cameras);
    expect(rig.frames.every(({ synchronised }) => synchronised)).toBe(true);
    expect(rig.rms).toBeLessThan(0.045);
  });

  test('square boards may be numbered any way round, and from behind', () => {
    const square = { size: [7, 7], squareMm: 30 };
    const inputs = changeViews(
      simulateSeparateRig(BACK_TO_BACK, { ...QUIET, boards: [square, square] }),
      (view, random) => {
        let turned = random.next() < 0.3 ? renumbered(view, (x, y) => [y, x]) : view;
        for (let turns = random.index(4); turns > 0; turns--) turned = renumbered(turned, (x, y) => [180 - y, x]);
        return turned;
      },
    );
    expectTrue(solve(inputs), BACK_TO_BACK);
  });

  test('a part of a board may be numbered from its own corner', () => {
    const inputs = changeViews(simulateSeparateRig(BACK_TO_BACK, QUIET), (view, random) => {
      const kept = [...view.pointNames.keys()].filter((i) => view.targetPoints[3 * i] >= 60);
      return random.next() < 0.35 ? renumbered(selectPoints(view, kept), (x, y) => [x - 60, y]) : view;
    });
    const rig = solve(halfTurned(inputs));
    expectTrue(rig, BACK_TO_BACK);
    expect(rig.baselines[0].sharedFrames).toBe(12);
  });

  test('a second board of another size than stated is measured, and named', () => {
    const boards = [undefined, { size: [8, 5], squareMm: 40 }];
    const inputs = changeViews(simulateSeparateRig(BACK_TO_BACK, { ...QUIET, boards }), (view, _, camera) =>
      camera === 1 ? renumbered(view, (x, y) => [0.75 * x, 0.75 * y]) : view,
    );
    const rig = solve(inputs);
    expectTrue(rig, BACK_TO_BACK);
    expect(rig.warnings[0]).toMatch(/board of back is 3[34]% larger than stated/);
  });

  test('frames in which the rig moved between the exposures are left out', () => {
    const jolts = {
      3: { rotation: ring[0].cameraFromRig.rotation, translation: [4, 0, 0] },
      7: SIMULATED_RIGS.stereo[1].cameraFromRig,
    };
    const disturb = (pose, camera, frame) => (camera === 1 && jolts[frame] ? compose(pose, jolts[frame]) : pose);
    const rig = solve(simulateSeparateRig(BACK_TO_BACK, { ...QUIET, disturb }));
    expectTrue(rig, BACK_TO_BACK);
    expect(rig.frames.filter(({ synchronised }) => !synchronised).map(({ name }) => name)).toEqual(['3', '7']);
  });

  test('the stated errors are those that other noise gives', () => {
    const misses = [1, 2, 3, 4, 5, 6].flatMap((seed) =>
      missesOf(solve(simulateSeparateRig(BACK_TO_BACK, { seed })), BACK_TO_BACK),
    );
    expect(rootMeanSquare(misses)).toBeGreaterThan(0.5);
    expect(rootMeanSquare(misses)).toBeLessThan(1.5);
  });
});

describe('motion that does not determine the pose is named', () => {
  test.each([
    ['driving', /one axis only, \(0, 1, 0\) in the frame of front, .* the position of back along that axis\. /],
    ['turntable', /one axis only.* the position of back, nor the rotation about that axis\. /],
    ['gantry', /hardly turned.* the position of back\. /],
    ['rail', /hardly turned.* nor the rotation about the line of travel, \(1, 0, 0\)/],
  ])('%s', (motion, message) => {
    const rig = solve(halfTurned(simulateSeparateRig(BACK_TO_BACK, { motion })));
    expect([rig.trust, rig.warnings[0]]).toEqual(['undetermined', expect.stringMatching(message)]);
    expect(Math.max(...missesOf(rig, BACK_TO_BACK).map(Math.abs))).toBeLessThan(3);
  });

  test('a turned numbering does not pass for a second axis', () => {
    const rig = solve(halfTurned(simulateSeparateRig(SQUARELY, { motion: 'driving', askew: false })));
    expect([rig.trust, rig.warnings[0]]).toEqual(['undetermined', expect.stringMatching(/one axis only/)]);
  });
});

describe('what cannot be solved is explained', () => {
  test.each(['general', 'driving'])('two boards taken for one, under %s motion', (motion) => {
    expect(() => calibrateRig(simulateSeparateRig(BACK_TO_BACK, { motion }))).toThrow(
      /do not see the same board.*set separateBoards/,
    );
  });

  test('cameras that do not move together', () => {
    const [[front], [, back]] = [1, 2].map((seed) => simulateSeparateRig(BACK_TO_BACK, { seed }));
    expect(() => solve([front, back])).toThrow(/do not move as one rig/);
  });

  test('too few frames', () => {
    expect(() => solve(simulateSeparateRig(BACK_TO_BACK, { frames: 3 }))).toThrow(
      /both see their boards in 3 frames. It takes 4/,
    );
  });
});
