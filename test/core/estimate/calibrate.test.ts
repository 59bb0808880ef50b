import { describe, expect, test } from 'vitest';
import { expandPose } from '../../../core/base/geometry/pose.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { cameraOf } from '../../../core/camera/models/camera.ts';
import { MODEL_NAMES } from '../../../core/camera/models/registry.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { SIMULATED_BOARD as BOARD, SIMULATED_CAMERAS, SIMULATED_KINDS } from '../../../core/simulate/cameras.ts';
import { randomCamera } from '../../../core/simulate/random-camera.ts';
import { observe, randomPoses, simulateViews } from '../../../core/simulate/views.ts';
import { boardCorners, placeBoard } from '../../../core/targets/placement.ts';
import { selectPoints } from '../../../core/targets/view.ts';
import { needPythonOpenCv } from '../../support/needs.ts';
import { reachesNoiseFloor } from '../../support/noise-floor.ts';
import { solveWithOpenCv } from '../../support/opencv-solve.ts';

const { pinhole, fisheye, mirror } = SIMULATED_CAMERAS;
const viewsOf = (camera, count = 12, noisePx = 0.1, seed = 1) =>
  simulateViews(camera, BOARD, count, noisePx, new Random(seed));
const seenAt = (camera, poses, points = boardCorners(BOARD), random = new Random(1)) =>
  poses.map((pose, i) => observe(camera, `view-${i}`, points, pose, { px: 0.1, random }));

function expectTruth(result, camera, digits) {
  expect(result.parameters).toEqual(
    Object.fromEntries(Object.entries(camera.parameters).map(([name, value]) => [name, expect.closeTo(value, digits)])),
  );
}

function expectWithinErrors({ parameters, standardErrors }, camera) {
  for (const [name, truth] of Object.entries(camera.parameters))
    expect(Math.abs(parameters[name] - truth), name).toBeLessThan(4 * standardErrors[name]);
}

test.each(MODEL_NAMES.filter((name) => !['rational', 'skewed-pinhole', 'splined'].includes(name)))(
  'exact points give back a %s camera',
  (model) => {
    const camera = Array.from({ length: 100 }, (_, seed) => randomCamera(new Random(seed))).find(
      (each) => each.model === model,
    );
    const result = calibrate(viewsOf(camera, 10, 0), camera.imageSize, { model });
    expect(result.rms).toBeLessThan(1e-6);
    expectTruth(result, camera, 3);
  },
);

test('40 random cameras reach the noise floor', () => {
  expect(Array.from({ length: 40 }, (_, seed) => seed).filter((seed) => !reachesNoiseFloor(seed))).toEqual([]);
});

test('a centre far from the middle of the picture is found', () => {
  const camera = { ...mirror, imageSize: [1700, 1300] };
  expectWithinErrors(calibrate(viewsOf(mirror), camera.imageSize, { model: 'mei' }), camera);
});

test('the same input gives the same result', () => {
  expect(calibrate(viewsOf(fisheye), fisheye.imageSize)).toEqual(calibrate(viewsOf(fisheye), fisheye.imageSize));
});

test('poses are cameraFromTarget, in the units of the target', () => {
  const poses = randomPoses(fisheye, BOARD, 10, new Random(4));
  calibrate(seenAt(fisheye, poses), fisheye.imageSize).views.forEach(({ cameraFromTarget }, i) => {
    const { rotation, translation } = expandPose(cameraFromTarget);
    expect(translation).toEqual(poses[i].translation.map((value) => expect.closeTo(value, 0)));
    expect(rotation.flat()).toEqual(poses[i].rotation.flat().map((value) => expect.closeTo(value, 2)));
  });
});

test('standard errors match the scatter over 60 noisy repeats', () => {
  const poses = randomPoses(fisheye, BOARD, 8, new Random(5));
  const runs = Array.from({ length: 60 }, (_, seed) =>
    calibrate(seenAt(fisheye, poses, undefined, new Random(seed)), fisheye.imageSize, { model: 'kannala-brandt' }),
  );
  for (const name of ['fx', 'cx', 'cy', 'k1']) {
    const ratio = rootMeanSquare(
      runs.map(
        ({ parameters, standardErrors }) => (parameters[name] - fisheye.parameters[name]) / standardErrors[name],
      ),
    );
    // Errors are only ever widened, so with eight views they lean a little to the safe side.
    // A coefficient's error is stated as if the higher ones were free, which they are not quite.
    expect(ratio, name).toBeGreaterThan(name === 'k1' ? 0.5 : 0.7);
    expect(ratio, name).toBeLessThan(1.1);
  }
});

describe('solid targets', () => {
  const random = new Random(8);
  const cloud = boardCorners(BOARD).map(([x, y]) => [x, y, random.uniform(-45, 45)]);
  test.each(SIMULATED_KINDS)('a %s camera comes back', (kind) => {
    const camera = SIMULATED_CAMERAS[kind];
    const result = calibrate(seenAt(camera, randomPoses(camera, BOARD, 6, new Random(2)), cloud), camera.imageSize, {
      model: camera.model,
    });
    expect(result.mirrored).toBe(false);
    expectWithinErrors(result, camera);
  });
  test('one view is enough, though not for the corners of the picture', () => {
    const pose = placeBoard(BOARD, {
      offAxisRad: 0,
      azimuthRad: 0,
      distanceMm: 290,
      tiltRad: 0.2,
      tiltAzimuthRad: 0,
      rollRad: 0,
    });
    const result = calibrate(seenAt(pinhole, [pose], cloud), pinhole.imageSize, { model: 'pinhole' });
    expect(result.warnings).toEqual([expect.stringMatching(/^The uncertainty over the field/)]);
    expectWithinErrors(result, pinhole);
  });
  test('one seen in a mirror is recognised as reversed', () => {
    const views = seenAt(mirror, randomPoses(mirror, BOARD, 6, new Random(2)), cloud);
    for (const view of views) view.targetPoints = view.targetPoints.map((value, i) => (i % 3 === 0 ? -value : value));
    const result = calibrate(views, mirror.imageSize, { model: 'mei' });
    expect(result.mirrored).toBe(true);
    expectWithinErrors(result, mirror);
  });
});

describe.each(SIMULATED_KINDS)('bad data for a %s camera', (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const random = new Random(9);
  test.each([
    [
      'random pixels',
      (view) => ({ ...view, pixels: view.pixels.map(() => random.uniform(0, 700)) }),
      /miss by|No pose/,
    ],
    [
      'rows and columns swapped',
      (view) => ({ ...view, targetPoints: Float64Array.from(boardCorners({ ...BOARD, size: [6, 9] }).flat()) }),
      /miss by|No pose/,
    ],
    [
      'heavy blur',
      (view) => ({ ...view, pixels: view.pixels.map((value) => value + 3 * random.gaussian()) }),
      /miss by/,
    ],
    ['a single row', (view) => selectPoints(view, [0, 1, 2, 3, 4, 5, 6, 7, 8]), /one line/],
    ['three points', (view) => selectPoints(view, [0, 8, 50]), /fewer than 6/],
  ])('a view with %s is named and spoils nothing', (_, spoil, reason) => {
    const views = viewsOf(camera, 8);
    const result = calibrate(views.with(2, spoil(views[2])), camera.imageSize, { model: camera.model });
    expect(result.views.filter(({ used }) => !used)).toMatchObject([
      { name: 'view-3', reason: expect.stringMatching(reason) },
    ]);
    expectTruth(result, calibrate(views.toSpliced(2, 1), camera.imageSize, { model: camera.model }), 2);
  });

  test('one point in ten far off is rejected, and few others', () => {
    const views = viewsOf(camera);
    for (const { pixels } of views)
      for (let i = 3; i < 54; i += 10) pixels[2 * i] += random.uniform(5, 80) * Math.sign(random.gaussian());
    const result = calibrate(views, camera.imageSize, { model: camera.model });
    expect(result.viewsUsed).toBe(12);
    expect(result.pointsRejected).toBeGreaterThanOrEqual(72);
    expect(result.pointsRejected).toBeLessThan(76);
    expect(result.rmsAll).toBeGreaterThan(5);
    expectWithinErrors(result, camera);
  });
});

describe('board bow', () => {
  const bowed = boardCorners(BOARD).map(([x, y]) => [
    x,
    y,
    -0.8 * (1 - (x / 120 - 1) ** 2) + 0.3 * (1 - (y / 75 - 1) ** 2),
  ]);
  const views = seenAt(pinhole, randomPoses(pinhole, BOARD, 14, new Random(3)), bowed).map((view) => ({
    ...view,
    targetPoints: view.targetPoints.map((value, i) => (i % 3 === 2 ? 0 : value)),
  }));
  test('is measured, toward the camera', () => {
    expect(calibrate(views, pinhole.imageSize).bow).toEqual([expect.closeTo(0.8, 1), expect.closeTo(-0.3, 1)]);
  });
  test('is left out of a plain fit, as is rejection', () => {
    expect(calibrate(views, pinhole.imageSize, { plain: true })).toMatchObject({ bow: null, pointsRejected: 0 });
  });
  test('is not claimed for a flat board', () => expect(calibrate(viewsOf(pinhole), pinhole.imageSize).bow).toBeNull());
});

describe('model choice', () => {
  test('an ordinary lens gets the pinhole model', () =>
    expect(calibrate(viewsOf(pinhole), pinhole.imageSize).model).toBe('pinhole'));
  test('tangential terms are taken only when they are there', () => {
    const decentred = { ...fisheye, ...cameraOf('mei', fisheye.imageSize, [600, 600, 476, 402, 0, 0, 0.01, 0, 1.6]) };
    expect(calibrate(viewsOf(decentred), fisheye.imageSize).model).toBe('mei');
    expect(calibrate(viewsOf(fisheye), fisheye.imageSize).model).toBe('kannala-brandt');
  });
  test('a mirror gets the unified model, though a plain solve takes the simplest that fits', () => {
    expect(calibrate(viewsOf(mirror), mirror.imageSize).model).toBe('mei');
    expect(calibrate(viewsOf(mirror), mirror.imageSize, { plain: true }).model).not.toBe('mei');
  });
  test('the held-out error is that of real refits', () => {
    const views = viewsOf(fisheye, 7, 0.3);
    const options = { model: 'kannala-brandt', plain: true };
    const heldOut = views.map((view) => {
      // With the others repeated many times the camera stays theirs, and only the held-out pose is free.
      const weighted = views
        .filter((other) => other !== view)
        .flatMap((other) => Array.from({ length: 60 }, () => ({ ...other })));
      return calibrate([view, ...weighted], fisheye.imageSize, options).views[0].rms;
    });
    const result = calibrate(views, fisheye.imageSize, options);
    expect(result.heldOutRms).toBeGreaterThan(1.01 * result.rms);
    expect(result.heldOutRms / rootMeanSquare(heldOut)).toBeCloseTo(1, 1);
  });
  test('a pinhole forced on a fisheye is flagged', () => {
    const { trust, warnings } = calibrate(viewsOf(fisheye), fisheye.imageSize, { model: 'pinhole' });
    expect(trust).not.toBe('good');
    expect(warnings.join()).toMatch(/does not suit this lens/);
  });
  test('fixed parameters stay neutral', () => {
    const { parameters, standardErrors } = calibrate(viewsOf(pinhole), pinhole.imageSize, { fix: ['k3', 'p1', 'cx'] });
    expect(parameters).toMatchObject({ k3: 0, p1: 0, cx: 479.5 });
    expect(standardErrors).toMatchObject({ k3: null, p1: null, cx: null });
  });
});

describe('weak data is never called good', () => {
  const [pose] = randomPoses(pinhole, BOARD, 1, new Random(1));
  test('a varied set is', () =>
    expect(calibrate(viewsOf(pinhole), pinhole.imageSize)).toMatchObject({ trust: 'good', warnings: [] }));
  test.each([
    ['one view', seenAt(pinhole, [pose]), 'undetermined', /Too few views.*Add views/],
    ['three views', viewsOf(pinhole, 3), 'weak', /Too few views.*Add views/],
    ['one pose twenty times', seenAt(pinhole, new Array(20).fill(pose)), 'undetermined', /too similar.*Add views/],
  ])('%s', (_, views, trust, warning) => {
    const result = calibrate(views, pinhole.imageSize);
    expect(result.trust).toBe(trust);
    expect(result.warnings.join()).toMatch(warning);
  });
  test.each([1, 2, 3, 4, 5, 6])('boards all parallel to the sensor, seed %d', (seed) => {
    const random = new Random(seed);
    const flat = Array.from({ length: 10 }, () => ({
      rotation: [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
      translation: [random.uniform(-280, 40), random.uniform(-200, 50), random.uniform(450, 700)],
    }));
    const result = calibrate(seenAt(pinhole, flat, undefined, random), pinhole.imageSize);
    expect(result.trust).toBe('undetermined');
    expect(result.warnings.join()).toMatch(/tilted/);
  });
  test('views on one side only', () => {
    const views = viewsOf(fisheye, 60).filter(({ pixels }) => pixels.every((value, i) => i % 2 === 1 || value > 490));
    expect(calibrate(views, fisheye.imageSize).warnings.join()).toMatch(/upper left and lower left/);
  });
  test('points that no camera explains', () => {
    const random = new Random(2);
    const views = viewsOf(pinhole, 6).map((view) => ({
      ...view,
      pixels: view.pixels.map(() => random.uniform(0, 700)),
    }));
    expect(calibrate(views, pinhole.imageSize).trust).toBe('undetermined');
  });
  test('no usable view is an error that says why', () => {
    expect(() => calibrate([selectPoints(viewsOf(pinhole)[0], [0, 1, 2])], pinhole.imageSize)).toThrow(
      /view-1: It has fewer than 6 points/,
    );
  });
});

const python = needPythonOpenCv();
test.skipIf(!python)("a plain fit has OpenCV's RMS", () => {
  const views = viewsOf(pinhole, 12, 0.3);
  const { rms } = solveWithOpenCv(python, 'pinhole', views, pinhole.imageSize);
  expect(calibrate(views, pinhole.imageSize, { model: 'pinhole', plain: true }).rms).toBeCloseTo(rms, 4);
});
