import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { ADVICE } from '../../../core/estimate/selfcal/advice.ts';
import { selfCalibrate } from '../../../core/estimate/selfcal/self-calibrate.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { handHeldSweep, runHandHeld, withMovingWater } from '../../support/hand-held.ts';
import { IDEAL, MOTIONS, poseAt, simulateTracks } from '../../support/tracks.ts';

const NOISY = { noisePx: 0.4, points: 250 };
const withParameters = (changes, model = 'pinhole') => ({
  ...IDEAL,
  model,
  parameters: { ...IDEAL.parameters, ...changes },
});

describe('a hand-held sweep past moving water', () => {
  test('gives an ordinary camera, with errors that hold', () => {
    const trials = Array.from({ length: 8 }, (_, i) => runHandHeld(200 + i, { path: i % 2 ? 'row' : 'rows' }));
    const solved = trials.filter(({ result }) => result.calibration);
    expect(solved.length).toBeGreaterThanOrEqual(7);
    for (const { result, score } of solved) {
      const { model, parameters } = result.calibration;
      expect([model, parameters.fy, result.zooms]).toEqual(['pinhole', parameters.fx, null]);
      expect(Math.abs(score)).toBeLessThan(3);
    }
  });

  test.each([6007, 6044, 6075])('leaves out water that a bent lens would fit, and says so (seed %i)', (seed) => {
    const tripod = { path: 'row', parallaxDeg: 0 };
    const [wet, dry] = [4, 0].map((speedPx) => runHandHeld(seed, { ...tripod, speedPx }));
    expect([wet, dry].map(({ result }) => result.advice.includes(ADVICE.restless))).toEqual([true, false]);
    expect(Math.abs(wet.error)).toBeLessThan(0.01);
    expect(Math.abs(wet.score)).toBeLessThan(2);
  });

  test('does not take fast water for the camera’s own parallax', () => {
    const { result, error } = runHandHeld(6005, { path: 'row', parallaxDeg: 0 });
    expect(result).toMatchObject({ motion: 'rotation', parallax: { translating: false } });
    expect(Math.abs(error)).toBeLessThan(0.01);
  });

  test('all the way round keeps every view, and measures its parallax', () => {
    const { result, error } = runHandHeld(2, { path: 'circle', parallaxDeg: 0.5 });
    expect(result).toMatchObject({
      motion: 'rotation',
      moving: false,
      parallax: { deg: expect.closeTo(0.5, 0.5), translating: false },
    });
    expect(result.calibration.viewsUsed).toBe(result.calibration.views.length);
    expect(Math.abs(error)).toBeLessThan(0.01);
    expect(result.advice.join()).not.toMatch(/go all the way round/);
  });

  test('keeps its status and its focal length without any one view, and backward', () => {
    const { set } = handHeldSweep(3, { path: 'row', parallaxDeg: 0.3 });
    const last = set.viewNames.length - 1;
    const renumbered = (viewOf) => ({
      ...set,
      tracks: set.tracks
        .map((track) => track.flatMap((seen) => (viewOf(seen.view) < 0 ? [] : { ...seen, view: viewOf(seen.view) })))
        .map((track) => track.sort((a, b) => a.view - b.view))
        .filter(({ length }) => length > 1),
    });
    const whole = selfCalibrate(set);
    for (const viewOf of [(view) => last - view, (view) => view - 1, (view) => (view === last ? -1 : view)]) {
      const { status, focal } = selfCalibrate(renumbered(viewOf));
      expect(status).toBe(whole.status);
      expect(Math.abs(focal.px - whole.focal.px)).toBeLessThan(
        2 * Math.max(focal.standardErrorPx, whole.focal.standardErrorPx),
      );
    }
  });
});

describe('a parameter is freed only on evidence', () => {
  const slightTilt = [0, 1, 2, 3, 4, 5].map((y) => poseAt([y % 2 ? 4 : -4, 14 * y, 0]));

  test.each([1, 2, 3])('a slight second axis and slow water give no skew, no aspect and no zoom (seed %i)', (seed) => {
    const set = withMovingWater(simulateTracks(IDEAL, slightTilt, { ...NOISY, seed }), 1.2, new Random(seed));
    const { calibration, zooms, focal, linear } = selfCalibrate(set);
    expect([calibration.model, calibration.parameters.fy, zooms]).toEqual(['pinhole', calibration.parameters.fx, null]);
    expect(Math.abs(focal.px - 800)).toBeLessThan(3 * focal.standardErrorPx);
    expect(linear.fy).not.toBe(linear.fx);
  });

  test.each([
    ['anamorphic', withParameters({ fy: 1060 })],
    ['slightly stretched', withParameters({ fy: 808 })],
    ['skewed', withParameters({ skew: 20 }, 'skewed-pinhole')],
    ['cropped off centre', withParameters({ cx: 380, cy: 440 })],
  ])('a camera that is %s comes back from good data', (_, camera) => {
    const { status, calibration } = selfCalibrate(simulateTracks(camera, MOTIONS.twoAxes(), NOISY));
    expect([status, calibration.model]).toEqual(['ok', camera.model]);
    for (const name of ['fx', 'fy', 'cx', 'cy', 'skew'])
      expect(Math.abs((calibration.parameters[name] ?? 0) - (camera.parameters[name] ?? 0)), name).toBeLessThan(3);
  });

  test('pixels that are far from square come back from turns of only a degree', () => {
    const set = simulateTracks(withParameters({ fy: 720 }), MOTIONS.slowTurns(), { noisePx: 0.5 });
    const { fx, fy } = selfCalibrate(set, { motion: 'rotation-flow' }).calibration.parameters;
    expect(fy / fx).toBeCloseTo(0.9, 1);
  });

  test('a zoom that is asked for and is not there is said not to be', () => {
    const result = selfCalibrate(simulateTracks(IDEAL, MOTIONS.twoAxes(), NOISY), { motion: 'zoom' });
    expect(result).toMatchObject({ motion: 'rotation', zooms: null, advice: [ADVICE.noZoom] });
  });

  test('a method whose own solution is set aside says so', () => {
    const result = selfCalibrate(simulateTracks(IDEAL, MOTIONS.general(), NOISY), { motion: 'perpendicular' });
    expect(result).toMatchObject({ startedFromLinear: false, advice: [ADVICE.otherMethod] });
  });
});

describe('a fisheye whose matches all lie near its rim', () => {
  const { fisheye } = SIMULATED_CAMERAS;
  const set = simulateTracks(
    fisheye,
    [0, 120, 240].map((y) => poseAt([0, y, 0])),
    NOISY,
  );
  const rim = { center: [477, 401], radii: [404, 404], angle: 0 };

  test.each([null, { rim, blindCenter: false }])('is no mirror, given %j', (picture) => {
    const { calibration, assumed } = selfCalibrate(set, { picture });
    expect(calibration.observedAnglesDeg[0]).toBeGreaterThan(15);
    expect([calibration.model, calibration.region.holeRadiusPx]).toEqual(['kannala-brandt', 0]);
    expect(Math.hypot(calibration.parameters.cx - 476.3, calibration.parameters.cy - 402.1)).toBeLessThan(5);
    expect(assumed.join().includes('image circle')).toBe(picture !== null);
  });
});

describe('EXIF', () => {
  const stating = (set, focalPx, last = focalPx) =>
    set.viewNames
      .map((_, i, { length }) => (i === length - 1 ? last : focalPx))
      .map((px) => ({ focalMm: px / 200, focalPx: px, pixelSizeUm: 5 }));
  const sure = simulateTracks(IDEAL, MOTIONS.twoAxes(), NOISY);

  test('stands beside a sure result, gives it in millimetres, and leaves it alone', () => {
    const { focal, exif, assumed } = selfCalibrate(sure, { statedLenses: stating(sure, 780) });
    expect(focal).toMatchObject({ px: selfCalibrate(sure).focal.px, mm: expect.closeTo(4, 1) });
    expect([exif.focalMm, exif.focalPx, assumed]).toEqual([3.9, 780, []]);
  });

  test('is queried when it differs between photos, or from the result', () => {
    expect(selfCalibrate(sure, { statedLenses: stating(sure, 800, 1000) }).advice.join()).toMatch(/from 4 to 5 mm/);
    expect(selfCalibrate(sure, { statedLenses: stating(sure, 500) }).advice.join()).toMatch(/500 px, which is far/);
  });

  test('breaks a tie only when it may, and is then named', () => {
    const { set, camera } = handHeldSweep(36, { path: 'row', parallaxDeg: 0.9, tremor: 0.02 });
    const statedLenses = stating(set, camera.parameters.fx);
    const [helped, alone] = [true, false].map((exif) => selfCalibrate(set, { statedLenses, exif }));
    expect([helped, alone].map(({ assumed }) => assumed.join().includes('EXIF'))).toEqual([true, false]);
    expect(alone.focal.px).toBe(selfCalibrate(set).focal.px);
    const errorOf = ({ focal }) => Math.abs(focal.px - camera.parameters.fx);
    expect(errorOf(helped)).toBeLessThan(errorOf(alone));
  });
});
