import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { boresightJson } from '../support/app.ts';
import { needDatasets } from '../support/needs.ts';
import { meanFountainErrorMm, SELFCAL_SETS, writeKnownCamera } from '../support/scene-sets.ts';
import { scratchFolder } from '../support/scratch.ts';

const data = needDatasets();
const scratch = scratchFolder();
const cameraFlag = (name) => ['--camera', writeKnownCamera(scratch.path(`${name}.json`), name)];
/** Matching the photos is most of the time, so the self-calibration's tracks serve the other commands. */
const savedTracks = (input) => scratch.path(`${input.replace(/\W/g, '-')}.csv`);
const selfcal = (input, flags = []) =>
  boresightJson('selfcal', join(data, input), '--save-tracks', savedTracks(input), ...flags);

describe.skipIf(!data)('with no target', () => {
  test.each(SELFCAL_SETS)('$input self-calibrates', ({ input, focalPx, share, status, flags }) => {
    const result = selfcal(input, flags);
    expect(result.status).toMatch(status ?? /ok|partial/);
    expect(Math.abs(result.parameters.fx / focalPx - 1)).toBeLessThan(share);
  });

  test('the temple’s orbit gives no camera, but through the known one all its views are placed', () => {
    expect(selfcal('motion/temple').status).not.toBe('ok');
    const { views } = boresightJson('reconstruct', savedTracks('motion/temple'), ...cameraFlag('temple'));
    expect(views.filter(({ center }) => center)).toHaveLength(16);
  });

  test.each([
    ['points/fountain-tracks.csv', [], 11, 10],
    ['points/fountain-tracks.csv', ['--no-refine'], 11, 50],
    ['motion/fountain', [], 5, 10],
  ])('the cameras of %s %s are where they were surveyed', (input, flags, count, limitMm) => {
    const { views } = boresightJson('reconstruct', savedTracks(input), ...cameraFlag('fountain'), ...flags);
    expect(views).toHaveLength(count);
    expect(meanFountainErrorMm(data, views)).toBeLessThan(limitMm);
  });

  test.each([
    ['rotation/rendered-room', 'room', 12, true],
    ['motion/fountain', 'fountain', 4, false],
  ])('neighbours in %s are told to be rotations, or not', (input, camera, count, pure) => {
    const { pairs } = boresightJson('parallax', savedTracks(input), ...cameraFlag(camera));
    expect(pairs.map(({ pureRotation }) => pureRotation)).toEqual(Array(count).fill(pure));
  });
});
