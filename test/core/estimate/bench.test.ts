// Benches with known faults, judged by the true error of far rays.
import { describe, expect, test } from 'vitest';
import { diffCameras } from '../../../core/assess/compare/diff.ts';
import { verifyCamera } from '../../../core/assess/compare/verify.ts';
import { expandPose, transform } from '../../../core/base/geometry/pose.ts';
import {
  angleBetweenRad,
  normalize,
  pointAt,
  RADIANS_PER_DEGREE,
  rayAt,
  scale,
} from '../../../core/base/geometry/vector.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { lensOf } from '../../../core/camera/models/camera.ts';
import { calibrate } from '../../../core/estimate/intrinsics/calibrate.ts';
import { pixelsOf, selectPoints } from '../../../core/targets/view.ts';
import { calibrateIntrinsics } from '../../../core/workflows/intrinsics.ts';
import { verifyIntrinsics } from '../../../core/workflows/verification.ts';
import { benchOf, FISHEYE, LENS, mirrorBenchOf, opticsOf, PAPER, wholePicture, zoomed } from '../../support/bench.ts';
import { refittedHeldOutPx } from '../../support/held-out.ts';
import { trueErrorPx } from '../../support/true-error.ts';

const SEEDS = [1, 2];
const solved = (bench, options) => ({ ...bench, result: calibrate(bench.views, bench.imageSize, options) });
const errorOf = ({ result, truth }) => trueErrorPx(result, truth);
const expectWithin = (value, truth, standardError) => expect(Math.abs(value - truth)).toBeLessThan(3.5 * standardError);

describe.each(SEEDS)('seed %d', (seed) => {
  test.each([
    ['lens', LENS, 0.4],
    ['fisheye', FISHEYE, 0.2],
  ])('a clean %s gets its own model, no bench and barely widened errors', (_, camera, limitPx) => {
    const bench = solved(benchOf(camera, seed));
    const clean = { boardShape: null, pupilShiftMm: null, findings: [], errorFactor: 1 };
    expect(bench.result).toMatchObject({ model: camera.model, trust: 'good', ...clean });
    expect(bench.result.widenedBy).toBeLessThan(1.4);
    expect(errorOf(bench)).toBeLessThan(limitPx);
  });

  test('a pupil that moves 4 mm is measured, and the camera is right for far points', () => {
    const bench = solved(benchOf(FISHEYE, seed, { pupilShiftMm: 4 }));
    expectWithin(bench.result.pupilShiftMm, 4, bench.result.pupilShiftErrorMm);
    expect(errorOf(bench)).toBeLessThan(0.15);
  });

  test.each([
    ['spherical', { tiltDeg: [0, 0], offsetMm: [0, 0, 0] }, 0.3],
    ['parabolic', { tiltDeg: [0.5, -0.3], offsetMm: [0.3, 0.2, 0] }, 0.45],
  ])('a %s mirror, which has no single viewpoint', (shape, pose, limitPx) => {
    const bench = solved(mirrorBenchOf(shape, pose, seed));
    expect(bench.result.model).toBe('mei');
    expect(errorOf(bench)).toBeLessThan(limitPx);
  });

  test.each([
    [0.02, LENS, 0.5],
    [0.003, FISHEYE, 0.2],
    [0.09, LENS, 0.5],
  ])('a board printed long by %d has its aspect measured', (stretch, camera, limitPx) => {
    const bench = solved(benchOf(camera, seed, { stretch }));
    const { aspect, aspectError, bowMm, quality } = bench.result.boardShape;
    expectWithin(aspect, 1 + stretch, aspectError);
    expect([bowMm, quality]).toEqual([null, stretch > 0.01 ? 'poor' : 'good']);
    expect(errorOf(bench)).toBeLessThan(limitPx);
  });

  test('a paper board has its heights and its print errors mapped', () => {
    const bench = solved(benchOf(LENS, seed, PAPER));
    const { corners, bowMm, twistMm, printErrorMm, message } = bench.result.boardShape;
    expect([bowMm[0], twistMm, printErrorMm]).toEqual([0.7, 0.4, 0.2].map((value) => expect.closeTo(value, 1)));
    const misses = corners.map(([x, y, dx, dy], i) =>
      Math.hypot(x + dx - bench.printed[i][0], y + dy - bench.printed[i][1]),
    );
    // Of 0.21 mm. What is left is mostly the part that a pose, an aspect and a shear could be.
    expect(rootMeanSquare(misses)).toBeLessThan(0.08);
    expect(message).toMatch(/out of flat.*Mount it/);
    expect(errorOf(bench)).toBeLessThan(0.55);
  });

  test('corners only in the middle give a tame camera that is not called good', () => {
    const { result } = solved(benchOf(LENS, seed, { seenDeg: 23, printErrorMm: 0.1 }));
    expect(trueErrorPx(result, wholePicture(LENS))).toBeLessThan(3.5);
    expect(result.trust).toBe('weak');
    expect(result.warnings.join()).toMatch(
      /So far \d+% of the field can be trusted, including everything within \d+ px/,
    );
  });
});

describe('each corner keeps one identity', () => {
  const NOISE_FLOOR_PX = 0.155;
  const square = [
    (x, y) => [x, y],
    (x, y) => [180 - y, x],
    (x, y) => [180 - x, 180 - y],
    (x, y) => [y, 180 - x],
    (x, y) => [y, x],
  ];
  test.each([
    ['a half turn', [8, 6], ([x, y], view) => (view % 3 ? [x, y, 0] : [210 - x, 150 - y, 0])],
    ['quarter turns and a reflection', [7, 7], ([x, y], view) => [...square[view % 5](x, y), 0]],
  ])('through %s, and poses stay in each view’s own numbering', (_, size, renumber) => {
    const { result, views } = solved(
      benchOf(LENS, 6, { ...PAPER, stretch: 0.01, board: { size, squareMm: 30 }, renumber }),
    );
    expect(result.heldOutRms).toBeLessThan(NOISE_FLOOR_PX);
    views.forEach((view, i) => {
      const placed = transform(expandPose(result.views[i].cameraFromTarget), pointAt(view.targetPoints, 0));
      expect(angleBetweenRad(placed, lensOf(result).unproject(pixelsOf(view)[0]))).toBeLessThan(0.01);
    });
  });

  test.each([
    [LENS, 33],
    [FISHEYE, 24],
  ])('cells entered as not square are told apart on a board of 7×7: %#', (camera, squareHeightMm) => {
    const renumber = ([x, y], view) =>
      square[view % 4](x, y)
        .map((value, axis) => (value * [30, squareHeightMm][axis]) / 30)
        .concat(0);
    const board = { size: [7, 7], squareMm: 30 };
    const bench = benchOf(camera, 2, { stretch: squareHeightMm / 30 - 1, board, renumber });
    const observations = { ...bench, board: board.size, squareMm: 30, squareHeightMm };
    const result = calibrateIntrinsics(observations);
    expect(result).toMatchObject({ viewsUsed: 16, boardShape: null, findings: [] });
    expect(trueErrorPx(result, bench.truth)).toBeLessThan(0.4);
    expect(verifyIntrinsics(observations, camera).rms).toBeLessThan(NOISE_FLOOR_PX);
  });

  test('a part of a board, numbered from its own corner, gets the bow but no other corner’s errors', () => {
    const bench = benchOf(LENS, 3, { ...PAPER, printErrorMm: 0.03, bowMm: 1.5 });
    const views = bench.views.map((view, i) => {
      if (i % 4 > 0) return view;
      const part = selectPoints(
        view,
        [...view.pointNames.keys()].filter((k) => k % 9 > 2),
      );
      return { ...part, targetPoints: part.targetPoints.map((value, k) => (k % 3 === 0 ? value - 90 : value)) };
    });
    const { result } = solved({ ...bench, views });
    expect(result.boardShape.bowMm[0]).toBeCloseTo(1.5, 1);
    expect(result.heldOutRms).toBeLessThan(1.1 * NOISE_FLOOR_PX);
  });
});

test('a plain solve fits no bench', () => {
  const { result } = solved(benchOf(FISHEYE, 1, { ...PAPER, pupilShiftMm: 4 }), { plain: true });
  expect(result).toMatchObject({ boardShape: null, bow: null, pupilShiftMm: null, pointsRejected: 0 });
});

test('a point at the distance from which the camera holds is off by about the camera’s uncertainty', () => {
  const { result } = solved(benchOf(FISHEYE, 1, { pupilShiftMm: 4 }));
  const ray = rayAt(result.observedAnglesDeg[1] * RADIANS_PER_DEGREE, 0);
  const [near, far] = [result.holdsBeyondMm, 1e9].map((mm) =>
    opticsOf(FISHEYE, { pupilShiftMm: 4 })(scale(normalize(ray), mm)),
  );
  expect((near[0] - far[0]) / Math.max(0.1, result.uncertaintyPx)).toBeCloseTo(1, 1);
});

test('the focal length and the field of view mean the same in every model', () => {
  const { views, imageSize } = benchOf(FISHEYE, 1);
  for (const model of ['kannala-brandt', 'mei', 'double-sphere']) {
    const { focal, fieldOfViewDeg } = calibrate(views, imageSize, { model, fieldRadii: [0, 420], pixelSizeUm: 5 });
    expect([focal.px / 320, focal.mm / 1.6]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
    const rimDeg = angleBetweenRad([0, 0, 1], lensOf(FISHEYE).unproject([644.1 + 420, 508.3])) / RADIANS_PER_DEGREE;
    expect(Object.values(fieldOfViewDeg)).toEqual(new Array(3).fill(expect.closeTo(2 * rimDeg, 0)));
  }
});

test('an ordinary lens’s field of view runs from edge to edge of the picture', () => {
  const { across, down, diagonal } = solved(benchOf({ ...LENS, parameters: { ...LENS.parameters, k1: 0, k2: 0 } }, 1))
    .result.fieldOfViewDeg;
  const expected = [1280, 1024, Math.hypot(1280, 1024)].map((px) => (2 * Math.atan(px / 2 / 940)) / RADIANS_PER_DEGREE);
  expect([across, down, diagonal]).toEqual(expected.map((angle) => expect.closeTo(angle, 0)));
});

test('the held-out error of a whole bench is that of true refits', () => {
  const { views, imageSize, result } = solved(benchOf(FISHEYE, 4, { ...PAPER, pupilShiftMm: 3, count: 8 }));
  expect(result.heldOutRms).toBeGreaterThan(1.1 * result.rms);
  expect(result.heldOutRms / refittedHeldOutPx(views, imageSize)).toBeCloseTo(1, 1);
});

describe('a paper board that also flexes a little', () => {
  const faults = { ...PAPER, flexMm: 0.1, pupilShiftMm: 3 };
  const benches = [1, 2, 3, 4, 5, 6].map((seed) => solved(benchOf(FISHEYE, seed, faults)));

  test('gets errors that are widened, and that hold', () => {
    const scores = benches.flatMap(({ result: { focal, parameters, standardErrors } }) => [
      (focal.px - 320) / focal.standardErrorPx,
      ...['cx', 'cy'].map((name) => (parameters[name] - FISHEYE.parameters[name]) / standardErrors[name]),
    ]);
    expect(Math.min(...benches.map(({ result }) => result.widenedBy))).toBeGreaterThan(1.2);
    expect(rootMeanSquare(scores)).toBeGreaterThan(0.5);
    expect(rootMeanSquare(scores)).toBeLessThan(1.3);
  });

  test.each([
    [1, 'unchanged', 'pass'],
    [1.01, 'changed', 'fail'],
  ])('with the focal length times %d, diff says %s and verify %s', (factor, ...verdicts) => {
    benches.slice(0, 2).forEach(({ result: stored }, i) => {
      const { result, views, imageSize } = solved(
        benchOf(FISHEYE, 10 + i, { ...faults, edit: zoomed(FISHEYE, factor) }),
      );
      expect([diffCameras(stored, result).verdict, verifyCamera(stored, views, imageSize).verdict]).toEqual(verdicts);
    });
  });
});
