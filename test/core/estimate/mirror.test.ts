import { describe, expect, test } from 'vitest';
import { angleBetweenRad, cross, norm, pointAt, rayAt } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { lensOf } from '../../../core/camera/models/camera.ts';
import { checkAlignment } from '../../../core/estimate/alignment/align.ts';
import { readMirror } from '../../../core/estimate/alignment/mirror-reading.ts';
import { TRUE_MIRROR_POSE } from '../../../core/estimate/alignment/mirror/trace.ts';
import { overallLabel, overallVerdict } from '../../../core/estimate/alignment/result.ts';
import { adjustableCamera, BENCH_LENS, BENCH_MIRROR } from '../../../core/simulate/adjustable.ts';
import { SIMULATED_BOARD as BOARD } from '../../../core/simulate/cameras.ts';
import { raySourceOf } from '../../../core/simulate/rays.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { randomPoses } from '../../../core/simulate/views.ts';
import { viewOfGrid } from '../../../core/targets/grid.ts';
import { findGrid } from '../../../core/vision/detect/corners/find-grid.ts';
import { chooseRims, findRings } from '../../../core/vision/rim/find-rim.ts';
import { coverageOf, runChain } from '../../support/mirror-chain.ts';
import { LENS, MIRRORS, tracedViews } from '../../support/traced.ts';

const POSE = { tiltDeg: [-0.7, 1.2], offsetMm: [0.4, -0.3, 0.5] };
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));
const viewsOf = (shape, pose, noisePx = 0.1, seed = 1, options = {}) =>
  tracedViews(shape, pose, 8, noisePx, new Random(seed), options);
const readWith = (views, mirror, lens = LENS, more = {}) =>
  readMirror(views, LENS.imageSize, { lens, mirror, ...more });
const read = (shape, pose, noisePx = 0, seed = 1) =>
  readWith(viewsOf(shape, pose, noisePx, seed), MIRRORS[shape].mirror);
const { mirror: HYPERBOLA, distance: DISTANCE } = MIRRORS.hyperbolic;
const ACROSS = { ...POSE, offsetMm: [0.4, -0.3, 0] };
/** Of that pose, from its definition. */
const MISS_MM = norm(cross([0.4, -0.3, DISTANCE], rayAt((Math.hypot(0.7, 1.2) * Math.PI) / 180, Math.atan2(0.7, 1.2))));
const withLens = (changes, more = {}) => ({ ...LENS, parameters: { ...LENS.parameters, ...changes }, ...more });

function expectPose({ tiltDeg, offsetMm }, truth, limit = 0.05) {
  expect(Math.hypot(tiltDeg[0] - truth.tiltDeg[0], tiltDeg[1] - truth.tiltDeg[1])).toBeLessThan(limit);
  expect(Math.hypot(offsetMm[0] - truth.offsetMm[0], offsetMm[1] - truth.offsetMm[1])).toBeLessThan(limit);
}

test.each(['hyperbolic', 'parabolic', 'elliptic'])("a %s mirror's pose comes back", (shape) => {
  expect(read(shape, POSE)).toMatchObject({
    tiltDeg: near(POSE.tiltDeg, 3),
    offsetMm: near(POSE.offsetMm, 3),
    shape: { family: shape, typedAgrees: true },
    fits: true,
    verdict: 'fail',
  });
});

test('a sphere has an offset and no tilt, and with no lens nothing to align', () => {
  const views = viewsOf('spherical', { ...POSE, tiltDeg: [0, 0] }, 0);
  expect(readWith(views, MIRRORS.spherical.mirror)).toMatchObject({
    tiltDeg: null,
    axisMissMm: null,
    offsetMm: near(POSE.offsetMm, 3),
    instruction: 'Move the mirror 0.40 mm left in the picture.',
  });
  expect(readWith(views, MIRRORS.spherical.mirror, null).instruction).toMatch(/no axis to align/);
});

test.each([
  [{ tiltDeg: [-0.6, 0], offsetMm: [0.4, 0.1, 0] }, 'Move the mirror 0.40 mm left in the picture.'],
  [{ tiltDeg: [-0.9, 0.3], offsetMm: [0.4, 0, 0] }, 'Tilt the mirror 0.90° toward the top of the picture.'],
  [{ tiltDeg: [0, -0.3], offsetMm: [0.09, 0, 0] }, 'Tilt the mirror 0.30° toward the right of the picture.'],
  [{ tiltDeg: [0, 0.15], offsetMm: [0, 0.08, 3] }, 'The mirror is within tolerance.'],
])('one correction is given, the largest: %j', (pose, instruction) => {
  expect(read('hyperbolic', pose).instruction).toBe(instruction);
});

test('a fault whose interval straddles the tolerance neither passes nor fails', () => {
  for (const x of [0.09, 0.11])
    expect(read('hyperbolic', { tiltDeg: [0, 0], offsetMm: [x, 0, 0] }, 0.1)).toMatchObject({
      verdict: 'inconclusive',
      instruction: expect.stringMatching(/^Capture more views.*too near its tolerance/),
    });
});

test('standard errors match the scatter over 30 noisy repeats', () => {
  const scores = Array.from({ length: 30 }, (_, seed) => read('hyperbolic', POSE, 0.2, seed)).flatMap(
    ({ tiltDeg, tiltErrorDeg, offsetMm, offsetErrorMm }) => [
      ...tiltDeg.map((value, i) => (value - POSE.tiltDeg[i]) / tiltErrorDeg[i]),
      ...offsetMm.map((value, i) => (value - POSE.offsetMm[i]) / offsetErrorMm[i]),
    ],
  );
  expect(rootMeanSquare(scores)).toBeCloseTo(1, 0.4);
});

test('over the whole chain no verdict is wrong, and the intervals hold', () => {
  const [sound, knocked] = [0, 2].map((out) => Array.from({ length: 10 }, (_, seed) => runChain(20 * out + seed, out)));
  expect(sound.map(({ overall }) => overall)).not.toContain('fail');
  expect(knocked.map(({ overall }) => overall)).not.toContain('pass');
  expect(knocked.filter(({ overall }) => overall === 'fail').length).toBeGreaterThan(4);
  expect(coverageOf([...sound, ...knocked], 'tilt', 'decenter')).toBeGreaterThan(0.87);
});

describe('inputs that are not exact', () => {
  test("the lens's errors count, and lead the budget", () => {
    const covariance = Array.from({ length: 9 }, (_, i) =>
      Array.from({ length: 9 }, (_, j) => (i === j && (i === 2 || i === 3) ? 4 : 0)),
    );
    const views = viewsOf('hyperbolic', TRUE_MIRROR_POSE);
    const [exact, doubted] = [{}, { covariance }].map((more) =>
      readWith(views, HYPERBOLA, withLens({ cx: 606.5 }, more)),
    );
    expect(exact.verdict).toBe('fail');
    expect(doubted).toMatchObject({
      verdict: 'inconclusive',
      improvement: 'Calibrate the bare lens with more views.',
      warnings: [],
    });
    expect(Math.abs(doubted.offsetMm[0])).toBeLessThan(2 * doubted.offsetErrorMm[0]);
    const parts = doubted.budget.map(({ decenterMm }) => decenterMm);
    expect(Math.hypot(...parts)).toBeCloseTo(Math.hypot(...doubted.offsetErrorMm.slice(0, 2)), 6);
    expect(doubted.budget[parts.indexOf(Math.max(...parts))].source).toBe('lens');

    const stated = /taken as exact.* ([\d.]+)° of tilt and ([\d.]+) mm/.exec(exact.warnings[0]).slice(1).map(Number);
    const right = readWith(views, HYPERBOLA);
    const shifts = [exact.tiltDeg[1] - right.tiltDeg[1], exact.offsetMm[0] - right.offsetMm[0]];
    expect(stated).toEqual(shifts.map((shift) => expect.closeTo(Math.abs(shift) / 3.5, 2)));
  });

  test("a lens whose centre is the image's is queried, and still gives the axis's miss", () => {
    const reading = readWith(viewsOf('hyperbolic', ACROSS), HYPERBOLA, withLens({ cx: 599.5, cy: 499.5 }));
    expect(reading.warnings.join()).toMatch(/looks uncalibrated/);
    expect(Math.abs(reading.axisMissMm - MISS_MM)).toBeLessThan(0.1);
  });

  test('a bowed board is allowed for', () => {
    const views = viewsOf('hyperbolic', TRUE_MIRROR_POSE, 0.03, 2, { bowMm: 2 });
    const result = checkAlignment(views, LENS.imageSize, { lens: LENS, mirror: HYPERBOLA });
    expectPose(result.mirrorPose, TRUE_MIRROR_POSE, 0.02);
    expect(overallVerdict(result)).toBe('pass');
  });

  test.each([{ a: 33 }, { b: 23.5 }, { a: 25, b: 27 }])(
    'a shape mistyped as %j is queried, and does no harm',
    (slip) => {
      const reading = readWith(viewsOf('hyperbolic', ACROSS), { ...HYPERBOLA, ...slip, distance: DISTANCE });
      expectPose(reading, ACROSS);
      expect(reading.shape.typedAgrees).toBe(false);
      const [a, b] = /not as typed.*a = ([\d.]+) mm and b = ([\d.]+) mm/.exec(reading.warnings[0]).slice(1).map(Number);
      expect([a, b]).toEqual(near([30, 25], -0.3));
    },
  );

  test.each([
    ['another mirror', (views) => readWith(views, { shape: 'spherical', radius: 60, distance: 40 })],
    ['a lens with other pixels', (views) => readWith(views, HYPERBOLA, withLens({ fy: 1175 }))],
    [
      'a knock between the views',
      (views) => readWith([...views, ...viewsOf('hyperbolic', TRUE_MIRROR_POSE, 0.1, 2)], HYPERBOLA),
    ],
  ])('%s gives no instruction to move anything', (_, reading) => {
    expect(reading(viewsOf('hyperbolic', POSE))).toMatchObject({
      fits: false,
      verdict: 'inconclusive',
      instruction: expect.stringMatching(/^Check the mirror's shape/),
    });
  });

  test('lengths that cannot be millimetres are refused, and doubtful ones are queried', () => {
    const views = viewsOf('hyperbolic', POSE);
    const check = (mirror, given = views) => checkAlignment(given, LENS.imageSize, { lens: LENS, mirror });
    const times = (factor) => ({ ...HYPERBOLA, a: 30 * factor, b: 25 * factor });
    expect(() => check(times(1e-3))).toThrow(/look like metres/);
    expect(() => check(times(1 / 25.4))).toThrow(/look like inches/);
    expect(() => check({ shape: 'conic', rimRadius: 30_000 })).toThrow(/look like micrometres/);
    expect(check(times(0.1)).warnings.join()).toMatch(/not centimetres/);
    const inSquares = views.map((view) => ({ ...view, targetPoints: view.targetPoints.map((value) => value / 40) }));
    expect(() => check(HYPERBOLA, inSquares)).toThrow(/would touch the mirror/);
  });
});

describe('asking for less', () => {
  test.each([
    ['hyperbolic', 625 / 30, -1 - 625 / 900],
    ['parabolic', 24, -1],
    ['elliptic', -(36 ** 2) / 50, 36 ** 2 / 50 ** 2 - 1],
    ['spherical', 40, 0],
  ])('an unknown %s mirror is named and measured from its distance', (family, radiusMm, conicConstant) => {
    const pose = family === 'spherical' ? { ...ACROSS, tiltDeg: [0, 0] } : ACROSS;
    const mirror = { shape: 'conic', distance: MIRRORS[family].distance, concave: radiusMm < 0 };
    const { shape, tiltDeg, offsetMm } = readWith(viewsOf(family, pose, 0.05), mirror);
    expect(shape.family).toBe(family);
    expect(Math.abs(shape.radiusMm - radiusMm)).toBeLessThan(3 * shape.radiusErrorMm);
    expect(Math.abs(shape.conicConstant - conicConstant)).toBeLessThan(3 * shape.conicConstantError);
    expect(tiltDeg === null).toBe(family === 'spherical');
    expectPose({ tiltDeg: tiltDeg ?? [0, 0], offsetMm }, pose);
  });

  test('a concave mirror is not taken for a convex one, whose fault would be the reverse', () => {
    const reading = readWith(viewsOf('elliptic', ACROSS), { shape: 'conic', distance: MIRRORS.elliptic.distance });
    expect(reading).toMatchObject({ verdict: 'inconclusive', instruction: expect.stringMatching(/concave/) });
  });

  test('a rim that was not seen leaves the size a guess, and the errors say so', () => {
    const reading = readWith(viewsOf('hyperbolic', ACROSS), { shape: 'conic', rimRadius: 26 });
    expect(reading.warnings[0]).toMatch(/No rim was found/);
    expect(Math.abs(reading.axisMissMm - MISS_MM)).toBeLessThan(2 * reading.axisMissErrorMm);
  });

  test.each([HYPERBOLA, { shape: 'conic', distance: DISTANCE }])(
    "with no lens, a $shape mirror gives only its axis's miss",
    (mirror) => {
      const result = checkAlignment(viewsOf('hyperbolic', ACROSS), LENS.imageSize, { mirror });
      const { axisMissMm, axisMissErrorMm } = result.mirrorPose;
      expect(result).toMatchObject({
        centered: null,
        mirrorPose: { tiltDeg: null, offsetMm: null, verdict: 'fail' },
        advice: [expect.stringMatching(/^Move the mirror 1\.\d+ mm down/)],
        warnings: [expect.stringMatching(/the tilt and the decentre cannot be known/)],
      });
      expect(Math.abs(axisMissMm - MISS_MM)).toBeLessThan(Math.min(0.2, 2 * axisMissErrorMm));
    },
  );

  test('the distance is set against that of a single viewpoint, and each fault has its cost', () => {
    const [sound, far, knocked] = [
      [0, 0, 0],
      [0, 0, 4],
      [1, 0, 0],
    ].map((offsetMm) => read('hyperbolic', { tiltDeg: [0, 0], offsetMm }));
    expect(far.axial).toMatchObject({ singleViewpointMm: expect.closeTo(DISTANCE, 2), beyondMm: expect.closeTo(4, 2) });
    expect(far.warnings[0]).toMatch(/stands 73.1 mm from the lens, not 69.1/);
    expect(read('parabolic', TRUE_MIRROR_POSE).axial.singleViewpointMm).toBeNull();
    const costs = ({ cost }) =>
      [cost.distortionPx, cost.viewpointSpreadMm, cost.parallaxPx].map((value) => value > 0.002);
    expect([sound, far, knocked].map(costs)).toEqual([
      [false, false, false],
      [false, true, true],
      [true, true, true],
    ]);
  });
});

test('the true bench mirror is the unified camera that theory says', () => {
  const camera = adjustableCamera(TRUE_MIRROR_POSE);
  const ray = new Float64Array(6);
  for (const pixel of [
    [600, 500],
    [200, 250],
    [441, 730],
  ]) {
    expect(raySourceOf(camera)(Float64Array.from(pixel), ray)).toBe(true);
    expect(angleBetweenRad(pointAt(ray, 0), lensOf(camera).unproject(pixel))).toBeLessThan(1e-12);
    expect(angleBetweenRad(pointAt(ray, 0), pointAt(ray, 1))).toBeLessThan(1e-12);
  }
});

test.each([
  ['true', TRUE_MIRROR_POSE, 'pass'],
  ['tilted by 2°', { tiltDeg: [2, 0], offsetMm: [0, 0, 0] }, 'fail'],
  ['tilted by 2°, and shifted so that its rim is centred', { tiltDeg: [0, 2], offsetMm: [-0.95, 0, 0] }, 'fail'],
])('photos of a bench mirror that is %s', (_, pose, verdict) => {
  const camera = adjustableCamera(pose);
  const renderer = new BoardRenderer(camera);
  const photos = randomPoses({ ...camera, fieldDeg: [34, 98] }, BOARD, 8, new Random(1)).map((each, seed) =>
    renderer.render(BOARD, each, { seed, noise: 0.02 }),
  );
  const views = photos.map((photo) => findGrid(photo)).map((grid, i) => viewOfGrid(String(i), grid, grid.size, 30));
  const rim = chooseRims(findRings(photos[0]), 800, []).outer;
  const result = checkAlignment(views, camera.imageSize, { rim, lens: BENCH_LENS, mirror: BENCH_MIRROR });
  expect(result.mirrorPose).toMatchObject({ tiltDeg: near(pose.tiltDeg, 1), offsetMm: near(pose.offsetMm, 1) });
  expect(overallVerdict(result)).toBe(verdict);
  // Knowing nothing of the optics, it is at most called centred.
  const blind = checkAlignment(views, camera.imageSize, { rim });
  expect(overallLabel(overallVerdict(blind), blind.mirrorPose !== null)).toBe(
    pose.tiltDeg[0] === 2 ? 'Not aligned' : 'Centred',
  );
});
