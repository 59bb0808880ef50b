import { describe, expect, test } from 'vitest';
import { add, scale } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { ADVICE } from '../../../core/estimate/selfcal/advice.ts';
import { selfCalibrate } from '../../../core/estimate/selfcal/self-calibrate.ts';
import { guideSweep } from '../../../core/estimate/selfcal/sweep-guidance.ts';
import { SIMULATED_CAMERAS, SIMULATED_KINDS } from '../../../core/simulate/cameras.ts';
import { focalPxOf, IDEAL, METHOD_CASES, MOTIONS, poseAt, simulateTracks, turn } from '../../support/tracks.ts';

const NOISY = { noisePx: 0.5, wrong: 0.1, points: 200 };
const solve = (poses, options = NOISY, camera = IDEAL) => selfCalibrate(simulateTracks(camera, poses, options));
const focalError = ({ focal }, camera = IDEAL) => Math.abs(focal.px / focalPxOf(camera) - 1);

test.each(METHOD_CASES)(
  '$motion recovers a noise-free camera to 1e-6 from $path',
  ({ motion, path, camera, zooms }) => {
    const result = selfCalibrate(simulateTracks(camera, MOTIONS[path](), { points: 120, zooms }), { motion });
    expect(result.status).toBe(motion === 'general-flow' ? 'partial' : 'ok');
    for (const name of ['fx', 'fy', 'cx', 'cy', 'skew']) {
      const errorOf = (parameters) =>
        Math.abs((parameters[name] ?? 0) - (camera.parameters[name] ?? 0)) / camera.parameters.fx;
      expect(errorOf(result.calibration.parameters), name).toBeLessThan(1e-6);
      // Flow between frames is a finite difference.
      expect(errorOf(result.linear), `linear ${name}`).toBeLessThan(motion.endsWith('flow') ? 1e-3 : 1e-6);
    }
    zooms?.forEach((zoom, view) => expect(result.zooms[view]).toBeCloseTo(zoom, 6));
  },
);

describe.each(SIMULATED_KINDS)('a %s', (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  test.each([1, 2])('with 0.5 px of noise and a fifth of its matches wrong is within 1 in 200 (seed %i)', (seed) => {
    const result = solve(MOTIONS.twoAxes(kind === 'pinhole' ? 14 : 30), { noisePx: 0.5, wrong: 0.2, seed }, camera);
    expect([result.status, result.motion, result.calibration.model]).toEqual(['ok', 'rotation', camera.model]);
    expect(focalError(result, camera)).toBeLessThan(0.005);
    expect(Math.abs(result.focal.px - focalPxOf(camera))).toBeLessThan(3.5 * result.focal.standardErrorPx);
  });
});

test('a mirror that is mostly panned, about its own axis, is found from its one tilt', () => {
  const { mirror } = SIMULATED_CAMERAS;
  const poses = [...[0, 12, 24, 36].map((z) => poseAt([0, 0, z])), poseAt([-20, 7, 36])];
  expect(focalError(solve(poses, { noisePx: 0.3 }, mirror), mirror)).toBeLessThan(0.005);
});

test('the standard error grows when points drift along their tracks, as followed ones do', () => {
  const poses = [...Array(12).keys()].map((i) => poseAt([2.5 * Math.max(0, i - 6), 2.5 * Math.min(i, 6), 0]));
  const [plain, drifting] = [0, 0.15].map((driftPx) => {
    const [set, random] = [simulateTracks(IDEAL, poses, { noisePx: 0.02 }), new Random(3)];
    for (const track of set.tracks) {
      const drift = [random.gaussian(), random.gaussian()];
      track.forEach(
        (seen, step) => (seen.pixel = seen.pixel.map((value, axis) => value + driftPx * step * drift[axis])),
      );
    }
    const { focal, calibration } = selfCalibrate(set, { motion: 'rotation', model: 'pinhole' });
    return focal.standardErrorPx / calibration.rms;
  });
  expect(drifting).toBeGreaterThan(1.5 * plain);
});

describe('auto', () => {
  test.each([
    ['general', MOTIONS.general(), undefined],
    ['zoom', MOTIONS.twoAxes(), [1, 1.2, 1.45, 1.1, 0.9, 1.3, 1.05, 1.25]],
  ])('recognises %s', (motion, poses, zooms) => {
    const result = solve(poses, { ...NOISY, zooms });
    expect(result.motion).toBe(motion);
    expect(focalError(result)).toBeLessThan(0.02);
  });

  test('one axis is partial, with its assumptions and the turn that is missing', () => {
    const result = solve(MOTIONS.oneAxis());
    expect([result.status, result.calibration.trust]).toEqual(['partial', 'weak']);
    expect(result.assumed).toEqual(expect.arrayContaining(['square pixels', 'zero skew']));
    expect(result.advice[0]).toMatch(/Now tilt up and down/);
    expect(focalError(result)).toBeLessThan(0.01);
  });

  test('half turns about the second axis are not ok', () => {
    const flipped = (y) => ({
      rotation: turn([0, y, 0]).map((row, i) => scale(row, i < 2 ? -1 : 1)),
      translation: [0, 0, 0],
    });
    const result = solve([...MOTIONS.oneAxis().slice(0, 3), ...[0, 14, 28].map(flipped)]);
    expect([result.status, result.advice[0]]).toEqual(['partial', ADVICE.halfTurns]);
  });

  test.each([
    ['pure translation', () => solve(MOTIONS.translation()), ADVICE.noTurn],
    ['a roll', () => solve([0, 15, 30, 50].map((z) => poseAt([0, 0, z]))), ADVICE.roll],
    ['an orbit', () => solve(MOTIONS.orbit()), ADVICE.orbit],
    [
      'too little overlap',
      () =>
        solve(
          [0, 61, 122].map((y) => poseAt([0, y, 0])),
          { ...NOISY, points: 8 },
        ),
      ADVICE.noOverlap,
    ],
    ['a blank wall', () => solve(MOTIONS.twoAxes(), { points: 0 }), ADVICE.noOverlap],
    ['nothing but wrong matches', () => solve(MOTIONS.twoAxes(), { wrong: 1, points: 100 }), /./],
    ['one view', () => solve([poseAt([0, 0, 0])]), ADVICE.oneView],
  ])('%s gets advice and no number', (_, run, advice) => {
    const result = run();
    expect(result).toMatchObject({ status: 'degenerate', calibration: null, focal: null });
    expect(result.advice[0]).toMatch(advice);
  });

  test.each([0.05, 0.15, 0.4])('a camera swung on an arm of %f is right, or not ok', (arm) => {
    const poses = MOTIONS.twoAxes().map(({ rotation, translation }) => ({
      rotation,
      translation: add(translation, [0, 0, -arm]),
    }));
    const result = solve(poses, { ...NOISY, depths: [2, 9] });
    expect(result.status !== 'ok' || focalError(result) < 0.01).toBe(true);
  });

  test('points that ride with the camera are ignored', () => {
    const set = simulateTracks(IDEAL, MOTIONS.twoAxes(), NOISY);
    const riders = set.tracks.map(([{ pixel }]) => set.viewNames.map((_, view) => ({ view, pixel })));
    expect(focalError(selfCalibrate({ ...set, tracks: [...riders, ...set.tracks] }))).toBeLessThan(0.005);
  });
});

test('guidance asks for a pan, then the other axis, then is done, and notices travel', () => {
  const after = (poses) => guideSweep(selfCalibrate(simulateTracks(IDEAL, poses, NOISY), { motion: 'rotation' }));
  expect(guideSweep(null).sentence).toMatch(/^Pan/);
  expect(after(MOTIONS.oneAxis()).sentence).toBe('Now tilt up and down.');
  expect(after([0, 12, 24, 36].map((x) => poseAt([x, 0, 0]))).sentence).toBe('Now pan left and right.');
  expect(after(MOTIONS.twoAxes()).done).toBe(true);
  expect(after(MOTIONS.general()).sentence).toMatch(/^The camera is moving/);
});
