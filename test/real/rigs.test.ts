import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { grayOf } from '../../core/base/image/photo.ts';
import { frameSplitEvidence } from '../../core/vision/frame-split/evidence.ts';
import { noticeFrameSplit } from '../../core/vision/frame-split/notice.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresightJson } from '../support/app.ts';
import { joinPictures } from '../support/frames.ts';
import { needDatasets } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const datasets = needDatasets('rigs');
const scratch = scratchFolder();
const camerasOf = (name) => ['cam0', 'cam1'].map((camera) => join(datasets, 'rigs', name, camera));

// The baselines are those that OpenCV's tests, BoofCV and Basalt give for these rigs.
const SETS = [
  { name: 'fisheye-stereo', flags: ['--square', '24.4'], baselineMm: 99.3, tolerance: 0.01 },
  { name: 'bumblebee', flags: ['--square', '30'], baselineMm: 120.04, tolerance: 0.01 },
  {
    name: 'euroc-aprilgrid',
    flags: ['--board', 'aprilgrid:6x6', '--square', '88'],
    baselineMm: 110.2,
    tolerance: 0.02,
  },
];

describe.skipIf(!datasets)('real rigs', () => {
  test.each(SETS)('$name', ({ name, flags, baselineMm, tolerance }) => {
    const rig = boresightJson('rig', ...camerasOf(name), ...flags);
    expect(Math.abs(Math.hypot(...rig.cameras[1].cameraFromRig.translation) / baselineMm - 1)).toBeLessThan(tolerance);
    expect(rig.rmsAll).toBeLessThanOrEqual(0.35);
    expect(rig.unsynchronised).toEqual([]);
    expect(rig.cameras[1].model).toBe(rig.cameras[0].model);
    expect(rig.bow === null).toBe(!rig.boardShape?.reliefMm);
  });

  test('fisheye-stereo has 4° of roll, and passes', () => {
    const { cameras, baselines, conformity } = boresightJson(
      'rig',
      ...camerasOf('fisheye-stereo'),
      '--square',
      '24.4',
      '--check',
    );
    expect(cameras[1].orientation.rollDeg).toBeCloseTo(4, 0);
    expect(baselines[0].epipolarRmsPx).toBeLessThan(0.4);
    expect(conformity.verdict).toBe('pass');
  });

  test('side-by-side frames are split', () => {
    const rig = boresightJson('rig', join(datasets, 'rigs', 'side-by-side'), '--split', '2x1');
    expect(rig.cameras.map(({ name, imageSize }) => [name, ...imageSize])).toEqual([
      ['left', 640, 480],
      ['right', 640, 480],
    ]);
    expect(rig.rmsAll).toBeLessThan(0.2);
    expect(rig.baselines[0].sharedFrames).toBe(12);
  });

  test.each(['bumblebee', 'fisheye-stereo', 'euroc-aprilgrid'])(
    'frames joined from %s are noticed, and its own are not',
    (name) => {
      const [left, right] = camerasOf(name).map((folder) =>
        readdirSync(folder)
          .slice(0, 5)
          .map((file) => grayOf(decodePhoto(readFileSync(join(folder, file))))),
      );
      const joined = (across) => left.map((photo, i) => joinPictures([photo, right[i]], across));
      const noticed = [left, right, joined(2), joined(1)].map((photos) =>
        noticeFrameSplit(photos.map(frameSplitEvidence)),
      );
      expect(noticed).toEqual([null, null, [2, 1], [1, 2]]);
    },
  );

  test('a pair that is told nothing of seeing one board is placed by its motion alone', () => {
    const [shared, separate] = [[], ['--separate-boards']].map(
      (flags) => boresightJson('rig', ...camerasOf('fisheye-stereo'), '--square', '24.4', ...flags).cameras[1],
    );
    separate.position.forEach((mm, axis) => {
      expect(Math.abs(mm - shared.position[axis])).toBeLessThan(3 * separate.positionError[axis]);
      expect(separate.positionError[axis]).toBeLessThan(1);
    });
  });

  test('both cameras of a pair in one folder are told apart', () => {
    const folders = camerasOf('fisheye-stereo');
    for (const [camera, folder] of folders.entries())
      for (const name of readdirSync(folder)) cpSync(join(folder, name), scratch.path('mixed', `${camera}-${name}`));
    const { trust, findings } = boresightJson('calibrate', scratch.path('mixed'));
    expect([trust, findings.map(({ kind }) => kind)]).toEqual(['weak', ['cameras']]);
    expect(findings[0].views.toSorted()).toEqual(readdirSync(folders[1]).map((name) => `1-${name}`));
  });

  test('two photos that have changed places are left out by name', () => {
    const [left, right] = camerasOf('bumblebee');
    const swaps = { 'right03.jpg': 'right07.jpg', 'right07.jpg': 'right03.jpg' };
    for (const name of readdirSync(right)) cpSync(join(right, name), scratch.path('right', swaps[name] ?? name));
    const rig = boresightJson('rig', left, scratch.path('right'), '--square', '30');
    expect(rig.unsynchronised).toEqual(['03', '07']);
    expect(rig.baselines[0].length).toBeCloseTo(120.04, 0);
  });
});
