import { describe, expect, test } from 'vitest';
import { candidatePoses } from '../../../core/assess/guidance/candidates.ts';
import { gainFunction } from '../../../core/assess/guidance/gain.ts';
import { pickFrames } from '../../../core/assess/guidance/pick-frames.ts';
import { goalPxOf, planNext } from '../../../core/assess/guidance/plan.ts';
import { Steadiness } from '../../../core/assess/guidance/steadiness.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { cameraOf, lensOf } from '../../../core/camera/models/camera.ts';
import { inField, usableField } from '../../../core/estimate/field/field.ts';
import { ProjectionSensitivity } from '../../../core/estimate/field/projection-uncertainty.ts';
import { SIMULATED_BOARD as BOARD, SIMULATED_CAMERAS, SIMULATED_KINDS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { observe, randomPoses, simulateViews } from '../../../core/simulate/views.ts';
import { boardCorners } from '../../../core/targets/placement.ts';
import { pixelsOf } from '../../../core/targets/view.ts';
import { isClipped } from '../../../core/vision/detect/corners/clipping.ts';
import { findGrid } from '../../../core/vision/detect/corners/find-grid.ts';
import { benchOf, PAPER, printBoard } from '../../support/bench.ts';
import { calibrateWithGuidance, captureGuided, trueErrorPx, trueRims } from '../../support/guided.ts';
import { filmFrames } from '../../support/video.ts';

const { pinhole, fisheye, mirror } = SIMULATED_CAMERAS;

describe('projection uncertainty', () => {
  const telephoto = lensOf({
    model: 'eucm',
    imageSize: [640, 480],
    parameters: { fx: 1e5, fy: 1e5, cx: 0, cy: 0, alpha: 0, beta: 1 },
  });
  const pixels = [
    [300, 0],
    [-300, 0],
    [0, 200],
    [0, -200],
  ];
  const errorsFor = (index, variance) => {
    const covariance = Array.from({ length: 6 }, (_, i) =>
      Array.from({ length: 6 }, (_, j) => (i === index && j === index ? variance : 0)),
    );
    return new ProjectionSensitivity(telephoto, pixels).errorsPx(covariance);
  };
  test('1% of focal length is 1% of the radius', () =>
    expect(errorsFor(0, 1e6)).toEqual([3, 3, 0, 0].map((value) => expect.closeTo(value, 6))));
  test("a telephoto's centre is no error, since a turn makes up for it", () =>
    expect(Math.max(...errorsFor(2, 100))).toBeLessThan(1e-3));

  test('it just covers the scatter over 40 noisy repeats', () => {
    const poses = randomPoses(fisheye, BOARD, 8, new Random(1));
    const repeats = Array.from({ length: 40 }, (_, seed) => {
      const noise = { px: 0.2, random: new Random(seed) };
      return calibrateWithGuidance(
        fisheye,
        poses.map((pose, i) => observe(fisheye, String(i), boardCorners(BOARD), pose, noise)),
        null,
      );
    });
    const ratio =
      repeats[0].guidance.uncertaintyPx / rootMeanSquare(repeats.map((result) => trueErrorPx(fisheye, result)));
    expect(ratio).toBeGreaterThan(1);
    expect(ratio).toBeLessThan(1.5);
  });
});

test('the gain predicted for a view is what adding it brings', () => {
  const random = new Random(2);
  const views = simulateViews(fisheye, BOARD, 6, 0.2, random);
  const before = calibrateWithGuidance(fisheye, views, null);
  const [pose] = randomPoses(fisheye, BOARD, 1, random);
  const view = observe(fisheye, 'new', boardCorners(BOARD), pose, { px: 0.2, random });
  const after = calibrateWithGuidance(fisheye, [...views, view], null);
  const perNoise = ({ uncertaintyPx, rms, widenedBy }) => uncertaintyPx / rms / widenedBy;
  const actual = 1 - (perNoise(after) / perNoise(before)) ** 2;
  expect(actual).toBeGreaterThan(0.05);
  expect(gainFunction(before, before.guidance)(view, pose)).toBeCloseTo(actual, 1.7);
});

test.each(SIMULATED_KINDS)('every pose offered for a %s shows the whole board in the field', (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const field = usableField(camera.imageSize, [480, 360], trueRims(camera), null);
  const candidates = candidatePoses(lensOf(camera), field, BOARD);
  expect(new Set(candidates.map(({ sector }) => sector)).size).toBeGreaterThanOrEqual(16);
  for (const { cameraFromBoard } of candidates) {
    expect(
      pixelsOf(observe(camera, '', boardCorners(BOARD), cameraFromBoard)).filter((pixel) => inField(field, pixel)),
    ).toHaveLength(54);
  }
});

test('views on the right get a suggestion on the left, and another when that is skipped', () => {
  const views = simulateViews(mirror, BOARD, 24, 0.2, new Random(1)).filter((view) =>
    pixelsOf(view).every(([u]) => u > 480),
  );
  const calibration = calibrateWithGuidance(mirror, views);
  const { done, next } = planNext(calibration, 0.01);
  expect(done).toBe(false);
  expect(next.sentence).toMatch(/^Hold the board at the (upper |lower )?left,/);
  expect(planNext(calibration, 0.01, [next.sector]).next.sector).not.toBe(next.sector);
  expect(planNext(calibration, 100)).toMatchObject({ done: false, need: 'coverageGain' });
});

test.each(SIMULATED_KINDS)('following the guidance ends with a %s as accurate as was asked', (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const run = captureGuided(camera, 0.2, new Random(1), 0.3);
  let calibration = run.next().value;
  for (let views = 1; views < 25 && !planNext(calibration, 0.3).done; views++) calibration = run.next().value;
  expect(planNext(calibration, 0.3).done).toBe(true);
  expect(calibration.viewsUsed).toBeLessThanOrEqual(16);
  expect(trueErrorPx(camera, calibration)).toBeLessThan(0.6);
});

describe('steadiness', () => {
  const at = (x) => [
    [x, 0],
    [x + 100, 0],
    [x + 100, 100],
    [x, 100],
  ];
  const watch = (positionAt, widthAt = () => 4) => {
    const steadiness = new Steadiness();
    return Array.from({ length: 30 }, (_, frame) =>
      steadiness.observe(at(positionAt(frame)), widthAt(frame), 1600, 33 * frame),
    );
  };
  test('a trembling hand is still', () =>
    expect(watch((frame) => Math.sin(frame)).at(-1)).toEqual({ held: 1, sharp: true }));
  test('a slow sweep never is', () =>
    expect(Math.max(...watch((frame) => frame).map(({ held }) => held))).toBeLessThan(0.5));
  test('a board softer than those before is not sharp', () =>
    expect(
      watch(
        () => 0,
        (frame) => (frame < 20 ? 4 : 7),
      ).at(-1).sharp,
    ).toBe(false));
});

test('one sharp frame of each pose is picked from a film', () => {
  const picked = pickFrames([null, ...Array.from(filmFrames(pinhole, 6, 3), (frame) => findGrid(frame))]);
  expect(picked.map((index) => Math.floor((index - 1) / 4))).toEqual([0, 1, 2, 3, 4, 5]);
  expect(picked.filter((index) => (index - 1) % 4 === 0)).toEqual([]);
});

test('an overexposed board is called clipped', () => {
  const [renderer, [pose]] = [new BoardRenderer(pinhole), randomPoses(pinhole, BOARD, 1, new Random(1))];
  const images = [1, 1.5].map((gain) => renderer.render(BOARD, pose, { gain }));
  expect(images.map((image) => isClipped(image, findGrid(image)))).toEqual([false, true]);
});

test.each([1, 2])('a webcam with a paper board in the hand can finish, seed %d', (seed) => {
  const webcam = { ...cameraOf('pinhole', [640, 480], [700, 700, 312, 246, -0.27, 0.12]), fieldDeg: [0, 60] };
  const printed = printBoard(BOARD, { ...PAPER, stretch: 0.005 }, new Random(seed));
  const film = (pose, view) =>
    benchOf(webcam, 100 * seed + view, { poses: [pose], printed, flexMm: 0.25, readoutRad: 0.0008 }).views[0];
  const run = captureGuided(webcam, 0.1, new Random(seed), null, film);
  let calibration = run.next().value;
  for (let views = 3; views < 25 && !planNext(calibration, null).done; views++) calibration = run.next().value;
  expect(planNext(calibration, null).done).toBe(true);
  expect(goalPxOf(calibration, 0.3)).toBe(0.3);
  expect(calibration.widenedBy).toBeGreaterThan(2);
  expect(trueErrorPx(webcam, calibration)).toBeLessThan(2 * calibration.uncertaintyPx);
});
