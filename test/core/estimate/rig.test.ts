import { describe, expect, test } from 'vitest';
import { compose } from '../../../core/base/geometry/pose.ts';
import { matrixFromRotationVector } from '../../../core/base/geometry/rotation.ts';
import { norm, subtract } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { cameraOf } from '../../../core/camera/models/camera.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { calibrateRig } from '../../../core/estimate/rig/calibrate-rig.ts';
import { frameNames } from '../../../core/estimate/rig/frame-names.ts';
import { negateX } from '../../../core/estimate/rig/result.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { mount, SIMULATED_RIGS } from '../../../core/simulate/rigs.ts';
import { boardCorners } from '../../../core/targets/placement.ts';
import { selectPoints } from '../../../core/targets/view.ts';
import { PAPER, printBoard } from '../../support/bench.ts';
import { needPythonOpenCv } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';
import { poseErrors, renumbered, simulateRig } from '../../support/rig.ts';

const python = needPythonOpenCv();
const { stereo, ring } = SIMULATED_RIGS;
const { pinhole, fisheye, mirror } = SIMULATED_CAMERAS;
const EVEN_BOARD = { size: [8, 6], squareMm: 30 };
const frameOf = ({ name }) => Number(/\d+/.exec(name)[0]);
const changeViews = (inputs, change) =>
  inputs.map((input, camera) => ({
    ...input,
    views: input.views.flatMap((view) => change(view, camera, frameOf(view))),
  }));
const unsynchronised = (rig) => rig.frames.filter(({ synchronised }) => !synchronised).map(({ name }) => name);
const sharedFrames = (inputs, a, b) =>
  inputs[a].views.map(frameOf).filter((frame) => inputs[b].views.map(frameOf).includes(frame));

function expectSameRig(rig, expected) {
  expect(rig.rms).toBeCloseTo(expected.rms, 5);
  rig.cameras.forEach(({ cameraFromRig, parameters }, i) => {
    const other = expected.cameras[i];
    expect(norm(subtract(cameraFromRig.rotation, other.cameraFromRig.rotation))).toBeLessThan(1e-5);
    expect(norm(subtract(cameraFromRig.translation, other.cameraFromRig.translation))).toBeLessThan(1e-3);
    expect(parameters.fx).toBeCloseTo(other.parameters.fx, 2);
  });
}

describe('frames pair by the part of the name that varies', () => {
  test.each([
    ['left01.jpg left02.jpg left09.jpg', 'right01.jpg right02.jpg right11.jpg', '01 02 09', '01 02 11'],
    ['0_0.jpg 11_0.jpg', '0_1.jpg 11_1.jpg', '0 11', '0 11'],
    ['cam0_7.png cam0_10.png', 'CAM1-007.JPG CAM1-010.JPG', '7 10', '7 10'],
    ['L_far.png L_front.png', 'R_far.png R_front.png R_near.png', 'far front', 'far front near'],
    ['leftA.png leftB.png', 'rightA.png rightB.png', 'A B', 'A B'],
    ['l1.png l2.png preview.png', 'r1.png r2.png', '1 2 preview', '1 2'],
    ['l_a_1.png l_a_2.png', 'r_a_1.png r_a_2.png r_b_1.png', 'a_1 a_2', 'a_1 a_2 b_1'],
    ['l8 l9 live1 live2 live3', 'r8 r9 live1 live2 live3', '8 9 live1 live2 live3', '8 9 live1 live2 live3'],
    ['1.png 1.jpg 2.png', '1.png 2.png', '1 1.jpg 2', '1 2'],
  ])('%s with %s', (first, second, ...expected) => {
    expect(frameNames([first.split(' '), second.split(' ')]).map((frames) => frames.join(' '))).toEqual(expected);
  });
});

describe('a ring of four 200° fisheyes, where only neighbours overlap', () => {
  const inputs = simulateRig(ring, { frames: 48 });

  test('comes back to 0.05° and 0.5 mm, with no model given', () => {
    expect([...sharedFrames(inputs, 0, 2), ...sharedFrames(inputs, 1, 3)]).toEqual([]);
    const rig = calibrateRig(inputs.map((input) => ({ ...input, model: 'auto' })));
    expect(poseErrors(rig, ring).deg).toBeLessThan(0.05);
    expect(poseErrors(rig, ring).mm).toBeLessThan(0.5);
    expect(rig).toMatchObject({ trust: 'good', warnings: [], bow: null });
  });

  const without = (...pairs) =>
    changeViews(inputs, (view, camera, frame) =>
      pairs.some(([a, b]) => camera === b && sharedFrames(inputs, a, b).includes(frame)) ? [] : view,
    );

  test('needs only a chain', () => {
    expect(poseErrors(calibrateRig(without([0, 1])), ring).mm).toBeLessThan(0.5);
  });

  test('names the cameras that need a view in common', () => {
    expect(() => calibrateRig(without([0, 1], [2, 3]))).toThrow(
      /right or back needs a view in common with front or left/,
    );
    expect(() => calibrateRig(without([2, 1], [2, 3]))).toThrow(
      /back needs a view in common with front, right or left/,
    );
  });
});

test('eight cameras of mixed models', () => {
  const cameras = Array.from({ length: 8 }, (_, i) =>
    mount(
      `cam${'abcdefgh'[i]}`,
      [fisheye, pinhole][i % 2],
      [40 * Math.sin(i * 0.7), 3 * i, 40 * Math.cos(i * 0.7) - 40],
      40 * i,
    ),
  );
  const rig = calibrateRig(simulateRig(cameras, { frames: 48 }));
  expect(rig.cameras.map(({ model }) => model)).toEqual(cameras.map(({ model }) => model));
  expect(rig.baselines).toHaveLength(28);
  expect(poseErrors(rig, cameras).deg).toBeLessThan(0.15);
  expect(poseErrors(rig, cameras).mm).toBeLessThan(0.5);
});

test('a camera that looks through a mirror joins one that does not', () => {
  const cameras = [mount('lens', fisheye, [0, 0, 0], 0), mount('mirror', mirror, [60, 0, 10], 20)];
  const reversed = changeViews(simulateRig(cameras, { frames: 20 }), (view, camera) => {
    if (camera === 0) return view;
    const pixels = view.pixels.map((value, i) => (i % 2 === 0 ? 959 - value : value));
    return renumbered({ ...view, pixels }, (x, y) => [240 - x, y]);
  });
  const rig = calibrateRig(reversed);
  expect(rig.cameras.map(({ mirrored }) => mirrored)).toEqual([false, true]);
  const errors = poseErrors(rig, [cameras[0], { cameraFromRig: negateX(cameras[1].cameraFromRig) }]);
  expect(errors.deg).toBeLessThan(0.1);
  expect(errors.mm).toBeLessThan(0.5);
});

describe('plain checkerboards', () => {
  const inputs = simulateRig(stereo, { board: EVEN_BOARD });
  const halfTurn = (view) => renumbered(view, (x, y) => [210 - x, 150 - y]);

  test('a pair with some boards turned by half gives the same result as one without', () => {
    const expected = calibrateRig(inputs);
    for (const turned of [(camera, frame) => (frame + camera) % 3 === 0, (camera) => camera === 1]) {
      const rig = calibrateRig(changeViews(inputs, (view, ...which) => (turned(...which) ? halfTurn(view) : view)));
      expectSameRig(rig, expected);
    }
  });

  test('so does a square board turned by quarters', () => {
    const square = simulateRig(stereo, { board: { size: [7, 7], squareMm: 30 } });
    const random = new Random(2);
    const turn = (view, times) =>
      times === 0
        ? view
        : turn(
            renumbered(view, (x, y) => [180 - y, x]),
            times - 1,
          );
    expectSameRig(calibrateRig(changeViews(square, (view) => turn(view, random.index(4)))), calibrateRig(square));
  });

  test('so do parts of boards, each numbered from its own corner and turned any way', () => {
    const random = new Random(3);
    const parts = changeViews(simulateRig(stereo, { frames: 20 }), (view) => {
      const [left, top] = [random.index(5), random.index(3)];
      const within = (i) => (i % 9) - left >= 0 && (i % 9) - left < 5 && i >= 9 * top && i < 9 * (top + 4);
      return selectPoints(view, [...view.pointNames.keys()].filter(within));
    });
    const scrambled = changeViews(parts, (view) => {
      const [left, top] = view.targetPoints;
      const turns = [(x, y) => [x, y], (x, y) => [90 - y, x], (x, y) => [120 - x, 90 - y], (x, y) => [y, 120 - x]];
      const turn = turns[random.index(4)];
      return renumbered(view, (x, y) => turn(x - left, y - top));
    });
    expectSameRig(
      calibrateRig(scrambled, { board: [9, 6] }),
      calibrateRig(changeViews(parts, (view) => ({ ...view, absolute: true }))),
    );
  });

  const oneShared = (all) => {
    const [kept, ...others] = sharedFrames(all, 0, 1);
    return changeViews(all, (view, camera, frame) =>
      camera === 1 && frame !== kept && others.includes(frame) ? { ...view, name: `right_${frame + 100}.png` } : view,
    );
  };

  test('one shared view cannot settle a board whose ends look alike', () => {
    expect(() => calibrateRig(oneShared(inputs))).toThrow(/left and right share 1 frame .* cannot tell how/);
  });

  test('it can where the colours tell the ends apart, with a warning', () => {
    const rig = calibrateRig(oneShared(simulateRig(stereo)));
    expect(poseErrors(rig, stereo).deg).toBeLessThan(0.5);
    expect(rig).toMatchObject({
      trust: 'weak',
      warnings: expect.arrayContaining([expect.stringMatching(/share only 1 frame/)]),
    });
  });
});

describe('frames that are not synchronised', () => {
  const moved = (pose, turnRad, slideMm) =>
    compose(pose, { rotation: matrixFromRotationVector([turnRad, 0, 0]), translation: [slideMm, slideMm / 2, 0] });

  test('are left out by name, whether the board moved by far, by a whole square, or by half a millimetre', () => {
    const moves = { 2: [0.3, 20], 5: [0, 60], 9: [0, 0.5] };
    const disturb = (pose, camera, frame) => (camera === 1 && frame in moves ? moved(pose, ...moves[frame]) : pose);
    const inputs = simulateRig(stereo, { frames: 20, disturb });
    const rig = calibrateRig(inputs);
    expect(unsynchronised(rig)).toEqual(['2', '5', '9']);
    expect(rig.warnings).toContain('Frames 2, 5 and 9 are not synchronised, and left out.');
    expect(rig.frames[2].views).toMatchObject([
      { name: 'left_2.png', used: false },
      { name: 'right_2.png', used: false },
    ]);
    expect(rig.rms).toBeLessThan(0.145);
    expect(poseErrors(rig, stereo).mm).toBeLessThan(0.5);
  });

  test('cost only the camera that lagged, when two others agree', () => {
    const cameras = [...stereo, mount('top', pinhole, [40, -30, 0], 0)];
    const disturb = (pose, camera, frame) => (camera === 0 && frame === 3 ? moved(pose, 0, 2) : pose);
    const rig = calibrateRig(simulateRig(cameras, { frames: 15, disturb }));
    expect(unsynchronised(rig)).toEqual(['3']);
    expect(rig.frames[3].views.map(({ used }) => used)).toEqual([false, true, true]);
  });

  test('give no rig when every name is off by one', () => {
    const shifted = changeViews(simulateRig(stereo), (view, camera, frame) => ({
      ...view,
      name: `${frame + camera}.png`,
    }));
    expect(() => calibrateRig(shifted)).toThrow(/not synchronised, or their names pair the wrong pictures/);
  });

  test('are not called good when all of them are slightly off', () => {
    const random = new Random(4);
    const disturb = (pose, camera) => (camera === 1 ? moved(pose, 0, random.gaussian()) : pose);
    const rig = calibrateRig(simulateRig(stereo, { disturb }));
    expect(rig.trust).not.toBe('good');
    expect(rig.warnings.join()).toMatch(/hold the board still|fire together/);
  });
});

test('the standard errors of baselines are honest', () => {
  const scores = Array.from({ length: 40 }, (_, seed) => {
    const rig = calibrateRig(
      simulateRig(stereo, { seed, frames: 12, noisePx: 0.2, board: { size: [6, 5], squareMm: 40 } }),
    );
    expect(unsynchronised(rig)).toEqual([]);
    const [{ length, standardError }] = rig.baselines;
    return (length - norm(stereo[1].cameraFromRig.translation)) / standardError;
  });
  // The RMS of 40 standard normal values lies in this range 99 times in 100.
  expect(rootMeanSquare(scores)).toBeGreaterThan(0.72);
  expect(rootMeanSquare(scores)).toBeLessThan(1.29);
});

test.skipIf(!python)("a plain fit is OpenCV's stereo calibration", () => {
  const all = simulateRig(stereo, { noisePx: 0.2 });
  const inputs = changeViews(all, (view, _, frame) => (sharedFrames(all, 0, 1).includes(frame) ? view : []));
  const theirs = runPython(
    python,
    `
points = [np.reshape(view['targetPoints'], (-1, 3)).astype(np.float32) for view in given[0]['views']]
left, right = [[np.reshape(view['pixels'], (-1, 2)).astype(np.float32) for view in each['views']] for each in given]
size = tuple(given[0]['imageSize'])
alone = [part for pixels in (left, right) for part in cv2.calibrateCamera(points, pixels, size, None, None)[1:3]]
until = (cv2.TERM_CRITERIA_COUNT + cv2.TERM_CRITERIA_EPS, 300, 1e-12)
rms, _, _, K, _, R, T = cv2.stereoCalibrate(points, left, right, *alone, size, flags=cv2.CALIB_USE_INTRINSIC_GUESS, criteria=until)[:7]
result = {'rms': rms, 'fx': K[0, 0], 'rotation': cv2.Rodrigues(R)[0].ravel(), 'translation': T.ravel()}`,
    inputs,
  );
  const { rms, cameras } = calibrateRig(inputs, { plain: true });
  expect(rms).toBeCloseTo(theirs.rms, 4);
  expect(cameras[1].parameters.fx).toBeCloseTo(theirs.fx, 1);
  expect(norm(subtract(cameras[1].cameraFromRig.rotation, theirs.rotation))).toBeLessThan(2e-5);
  expect(norm(subtract(cameras[1].cameraFromRig.translation, theirs.translation))).toBeLessThan(0.005);
});

describe('one board', () => {
  /** Each camera's views of a board that is not as drawn. */
  function onBoard(board, faults, place = (corner) => corner) {
    const printed = printBoard(board, faults, new Random(5));
    const drawn = Float64Array.from(boardCorners(board).flatMap(place));
    const inputs = simulateRig(stereo, { board, points: printed });
    return changeViews(inputs, (view) => ({ ...view, targetPoints: drawn }));
  }

  test('of paper is measured by both cameras, and the baseline’s error allows for its stretch', () => {
    const rig = calibrateRig(onBoard(EVEN_BOARD, { ...PAPER, stretch: 0.004 }));
    const [{ length, standardError }] = rig.baselines;
    expect(rig.boardShape).toMatchObject({ aspect: expect.closeTo(1.004, 2), twistMm: expect.closeTo(0.4, 1) });
    expect(rig.rms).toBeLessThan(0.145);
    expect(Math.abs(length - norm(stereo[1].cameraFromRig.translation))).toBeLessThan(2 * standardError);
    expect(rig.cameras.map(({ errorFactor }) => errorFactor)).toEqual([1, 1]);
  });

  test('whose cells are entered as not square may still be numbered either way up', () => {
    const inputs = onBoard(EVEN_BOARD, { stretch: 0.1 }, ([x, y]) => [x, 1.1 * y, 0]);
    const halfTurn = (view) => renumbered(view, (x, y) => [210 - x, 165 - y]);
    const rig = calibrateRig(
      changeViews(inputs, (view, camera, frame) => (camera === 1 && frame % 2 ? halfTurn(view) : view)),
    );
    expect([unsynchronised(rig), rig.boardShape]).toEqual([[], null]);
    expect(poseErrors(rig, stereo).mm).toBeLessThan(0.2);
  });
});

test('like cameras get one model, though one of them could do with less', () => {
  const lens = (p1) => ({ ...fisheye, ...cameraOf('mei', fisheye.imageSize, [600, 600, 476, 402, 0, 0, p1, 0, 1.6]) });
  const cameras = [lens(0), lens(0.01)].map((camera, i) => ({ ...stereo[i], ...camera }));
  const inputs = simulateRig(cameras).map((input) => ({ ...input, model: 'auto' }));
  expect(calibrate(inputs[0].views, fisheye.imageSize).model).toBe('kannala-brandt');
  expect(calibrateRig(inputs).cameras.map(({ model }) => model)).toEqual(['mei', 'mei']);
});
