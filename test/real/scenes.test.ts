import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { selfCalibrate } from '../../core/estimate/selfcal/self-calibrate.ts';
import { parseTracks } from '../../core/io/files/points-file.ts';
import { tracksOfViews } from '../../core/vision/features/tracks.ts';
import { boresightJson } from '../support/app.ts';
import { needDatasets } from '../support/needs.ts';
import { meanFountainErrorMm, SELFCAL_SETS, writeKnownCamera } from '../support/scene-sets.ts';
import { scratchFolder } from '../support/scratch.ts';

const data = needDatasets('rotation', 'motion', 'points');
const scratch = scratchFolder();
const cameraFlag = (name) => ['--camera', writeKnownCamera(scratch.path(`${name}.json`), name)];
const selfcals = new Map();

/** Matching the photos is most of the time, so it is done once, by whichever test first asks for a set. */
function selfcal(input) {
  if (!selfcals.has(input)) {
    const tracks = scratch.path(`${input.replace(/\W/g, '-')}.csv`);
    const { flags = [] } = SELFCAL_SETS.find((set) => set.input === input) ?? {};
    selfcals.set(input, {
      ...boresightJson('selfcal', join(data, input), '--no-exif', '--save-tracks', tracks, ...flags),
      tracks,
    });
  }
  return selfcals.get(input);
}

describe.skipIf(!data)('with no target', () => {
  test.each(SELFCAL_SETS)(
    '$input gives its focal length, with the status $status',
    ({ input, focalPx, doubt = 0, share, status }) => {
      const result = selfcal(input);
      expect(result).toMatchObject({ status, viewsUsed: result.views.length });
      expect(result.motion).not.toBe('zoom');
      expect(Math.abs(result.focal.px - focalPx)).toBeLessThan(
        2 * Math.hypot(result.focal.standardErrorPx, doubt * focalPx),
      );
      expect(Math.abs(result.parameters.fx / focalPx - 1)).toBeLessThan(share);
    },
  );

  test('moving water frees none of a compact camera’s parameters, with or without the first photo', () => {
    const views = parseTracks(readFileSync(selfcal('rotation/kayak').tracks));
    const { calibration, zooms } = selfCalibrate(tracksOfViews(views.slice(1), [1024, 768]));
    expect(zooms).toBeNull();
    for (const { model, parameters } of [calibration, selfcal('rotation/kayak')]) {
      expect([model, parameters.fy]).toEqual(['pinhole', parameters.fx]);
      // The true centre is not known. Real cameras have it within a twentieth of the diagonal of the middle.
      expect(Math.hypot(parameters.cx - 511.5, parameters.cy - 383.5)).toBeLessThan(1280 / 20);
    }
  });

  test.each(['rotation/kayak', 'rotation/square-handheld'])(
    '%s keeps its status and its focal length without its first photo, without its last, and backward',
    (input) => {
      const { tracks, status, focal, imageSize } = selfcal(input);
      const views = parseTracks(readFileSync(tracks));
      for (const others of [views.slice(1), views.slice(0, -1), views.toReversed()]) {
        const result = selfCalibrate(tracksOfViews(others, imageSize));
        expect(result.status).toBe(status);
        expect(Math.abs(result.focal.px - focal.px)).toBeLessThan(2 * focal.standardErrorPx);
      }
    },
  );

  test('three fisheye photos are a fisheye’s, centred in their image circle', () => {
    const { model, parameters, region } = selfcal('rotation/fisheye-beach');
    expect([model, region.holeRadiusPx]).toEqual(['kannala-brandt', 0]);
    expect(Math.hypot(parameters.cx - 499.5, parameters.cy - 444.5)).toBeLessThan(15);
  });

  test('EXIF is shown beside the result', () => {
    expect(selfcal('rotation/cityhall').exif).toMatchObject({ focalMm: 6.6, rangeMm: null });
  });

  test('the temple’s orbit gives no camera, but through the known one all its views are placed', () => {
    expect(selfcal('motion/temple')).toMatchObject({ status: 'degenerate', advice: [expect.stringMatching(/orbit/)] });
    const { views } = boresightJson('reconstruct', selfcal('motion/temple').tracks, ...cameraFlag('temple'));
    expect(views.filter(({ center }) => center)).toHaveLength(16);
  });

  test.each([
    ['points/fountain-tracks.csv', [], 11, 10],
    ['points/fountain-tracks.csv', ['--no-refine'], 11, 50],
    ['motion/fountain', [], 5, 10],
  ])('the cameras of %s %s are where they were surveyed', (input, flags, count, limitMm) => {
    const { views } = boresightJson('reconstruct', selfcal(input).tracks, ...cameraFlag('fountain'), ...flags);
    expect(views).toHaveLength(count);
    expect(meanFountainErrorMm(data, views)).toBeLessThan(limitMm);
  });

  test.each([
    ['rotation/rendered-room', 'room', 12, true],
    ['motion/fountain', 'fountain', 4, false],
  ])('neighbours in %s are told to be rotations, or not', (input, camera, count, pure) => {
    const { pairs } = boresightJson('parallax', selfcal(input).tracks, ...cameraFlag(camera));
    expect(pairs.map(({ pureRotation }) => pureRotation)).toEqual(Array(count).fill(pure));
  });
});
