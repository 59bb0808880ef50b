import { describe, expect, test } from 'vitest';
import { centerOf } from '../../../core/base/geometry/pose.ts';
import { angleBetweenRad, norm, subtract } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { typedCamera } from '../../../core/camera/typed-camera.ts';
import { measureLength } from '../../../core/estimate/structure/lengths.ts';
import { METHODS, viewsNeeded } from '../../../core/estimate/structure/methods.ts';
import { reconstruct } from '../../../core/estimate/structure/reconstruct.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { withMovingWater } from '../../support/hand-held.ts';
import { errorsAfterSimilarity } from '../../support/similarity.ts';
import { IDEAL, MOTIONS, poseAt, simulateTracks } from '../../support/tracks.ts';

const poses = MOTIONS.general();
const truthsOf = ({ points }, { tracks, places }) =>
  points.map(({ observations }) => places[tracks.findIndex((track) => track.includes(observations[0]))]);
const errorsOf = (scene, set, views = poses) =>
  errorsAfterSimilarity(
    [...scene.views.map(({ center }) => center), ...scene.points.map(({ place }) => place)],
    [...views.map(centerOf), ...truthsOf(scene, set)],
  );

describe.each(METHODS)('%s', (method) => {
  test.each(['pinhole', 'fisheye', 'mirror'])(
    'brings a noise-free scene back to 1e-6 through a %s, unrefined',
    (kind) => {
      const camera = SIMULATED_CAMERAS[kind];
      const zooms = method === 'zoom' ? [1, 1.15, 0.9, 1.25, 1.05, 0.95] : undefined;
      const set = simulateTracks(camera, poses, { points: 80, zooms });
      const scene = reconstruct(set, camera, { method, refine: false });
      expect(scene.points.length).toBeGreaterThan(75);
      expect(Math.max(...errorsOf(scene, set))).toBeLessThan(1e-6);
      scene.views.forEach(({ focal }, view) => expect(focal / camera.parameters.fx).toBeCloseTo(zooms?.[view] ?? 1, 6));
      const widestRad = Math.max(...scene.points.map(({ place }) => angleBetweenRad(place, scene.points[0].place)));
      expect(widestRad > Math.PI / 2).toBe(kind !== 'pinhole');
    },
  );

  test('copes with noise, gaps and 15% wrong matches, and refining lowers the error', () => {
    const set = simulateTracks(IDEAL, poses, { noisePx: 0.5, wrong: 0.15 });
    const scene = reconstruct(set, IDEAL, { method });
    expect(scene.rms).toBeLessThanOrEqual(scene.rmsBefore);
    expect(scene.rmsBefore).toBeLessThan(0.7);
    expect(
      Math.max(
        ...errorsAfterSimilarity(
          scene.views.map(({ center }) => center),
          poses.map(centerOf),
        ),
      ),
    ).toBeLessThan(0.03);
  });
});

test('a zoom is reported only when it is there, even in a drive straight ahead', () => {
  const drive = [0, 1, 2, 3, 4, 5].map((i) => poseAt([0, 0.4 * i, 0], [0.01 * i * i, 0, 0.5 * i]));
  const set = simulateTracks(IDEAL, drive, { noisePx: 0.7, depths: [8, 40] });
  const driven = reconstruct(withMovingWater(set, 1, new Random(1)), IDEAL, { method: 'zoom' });
  expect(new Set(driven.views.map(({ focal }) => focal)).size).toBe(1);
  expect(driven.warnings[0]).toMatch(/zoom does not clearly change/);

  const focalsAt = (zooms) =>
    reconstruct(simulateTracks(IDEAL, poses, { noisePx: 0.5, zooms }), IDEAL, { method: 'zoom' }).views.map(
      ({ focal }) => focal / 800,
    );
  const [changing, steady] = [[1, 1.1, 1, 0.93, 1, 1], poses.map(() => 1.1)];
  expect(focalsAt(changing)).toEqual(changing.map((zoom) => expect.closeTo(zoom, 1.6)));
  expect([...new Set(focalsAt(steady))]).toEqual([expect.closeTo(1.1, 2)]);
});

test('a typed lens is a centred pinhole, and one in millimetres is refused', () => {
  expect(typedCamera([960, 720], { focalPx: 800 })).toEqual(IDEAL);
  expect(typedCamera([960, 720], { fovDeg: 90 }).parameters.fx).toBeCloseTo(480, 9);
  expect(() => typedCamera([960, 720], { focalPx: 35 })).toThrow(/in pixels, not millimetres/);
  expect(() => typedCamera([960, 720], { fovDeg: 180 })).toThrow(/fisheye needs a calibration/);
});

test('lengths come with errors of the right size', () => {
  const set = simulateTracks(IDEAL, poses, { noisePx: 0.5 });
  const scene = reconstruct(set, IDEAL);
  const truths = truthsOf(scene, set);
  const trueLength = ([a, b]) => 1000 * norm(subtract(truths[a], truths[b]));
  const scores = Array.from({ length: 60 }, (_, i) => {
    const [ruler, wanted] = [
      [4 * i, 4 * i + 1],
      [4 * i + 2, 4 * i + 3],
    ];
    const { mm, errorMm } = measureLength(scene, wanted, { points: ruler, mm: trueLength(ruler) });
    return (mm - trueLength(wanted)) / errorMm;
  });
  expect(rootMeanSquare(scores)).toBeGreaterThan(0.6);
  expect(rootMeanSquare(scores)).toBeLessThan(1.5);
  expect(measureLength(scene, [3, 3], { points: [0, 1], mm: 10 })).toBeNull();
});

test('the counts are the paper’s', () => {
  expect([3, 4, 5, 6].map((points) => viewsNeeded('centers', points))).toEqual([Infinity, 3, 3, 2]);
  expect([4, 5, 8].map((points) => viewsNeeded('zoom', points))).toEqual([6, 3, 2]);
});

test.each([
  ['three points', poses, 3, /at least 4 points/],
  ['five points in two views', poses.slice(0, 2), 5, /5 points need at least 3 views, and there are 2/],
  ['no baseline', MOTIONS.twoAxes(), 200, /no baseline/],
])('%s gets an explanation and no cloud', (_, views, points, message) => {
  expect(() => reconstruct(simulateTracks(IDEAL, views, { points, noisePx: 0.5 }), IDEAL)).toThrow(message);
});
