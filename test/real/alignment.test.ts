import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkAlignment } from '../../core/estimate/alignment/align.ts';
import { calibrate } from '../../core/estimate/intrinsics/calibrate.ts';
import { parsePoints } from '../../core/io/files/points-file.ts';
import { boresightJson } from '../support/app.ts';
import { BOARD_SETS } from '../support/datasets.ts';
import { needDatasets } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';

const [data, photos, points] = ['alignment', 'boards', 'points'].map((part) => needDatasets(part));
const scratch = scratchFolder();

function alignWithTruth(name) {
  const truth = JSON.parse(readFileSync(join(data, 'alignment', 'expected.json')))[`${name}.csv`];
  return {
    truth,
    result: boresightJson(
      'align',
      join(data, 'alignment', `${name}.csv`),
      '--image-size',
      '1000x1000',
      '--center',
      truth.center.join(),
    ),
  };
}

describe.skipIf(!data)("the paper's camera", () => {
  test.each([
    ['plane-radial', 'pass'],
    ['plane-tangential', 'fail'],
    ['space-radial', 'inconclusive'],
    ['space-tangential', 'inconclusive'],
  ])('%s has the reference raw P, and the verdict %s', (name, verdict) => {
    const { truth, result } = alignWithTruth(name);
    expect(result.views[0].groups).toBe(truth.groups);
    expect(result.rawP / truth.rawP).toBeCloseTo(1, 6);
    expect(result.verdict).toBe(verdict);
  });

  // Small boards give the same P with the fault as without it.
  test.each([
    ['round-radial', 'pass'],
    ['round-tangential', 'fail'],
    ['small-radial', 'inconclusive'],
    ['small-tangential', 'inconclusive'],
  ])('%s has the verdict %s', (name, verdict) => expect(alignWithTruth(name).result.verdict).toBe(verdict));
});

describe.skipIf(!data)('a ray-traced mirror', () => {
  test.each(['mirror-true', 'mirror-tilted', 'mirror-shifted', 'mirror-both'])(
    '%s is placed to 0.05° and 0.05 mm',
    (name) => {
      const file = (fileName) => join(data, 'alignment', fileName);
      const { tiltDeg, offsetMm } = JSON.parse(readFileSync(file('expected.json')))[`${name}.csv`];
      const { mirrorPose, overall } = boresightJson(
        'align',
        file(`${name}.csv`),
        '--lens',
        file('lens.yaml'),
        '--mirror',
        file('mirror.json'),
      );
      const near = (values) => values.map((value) => expect.closeTo(value, 1));
      expect(mirrorPose).toMatchObject({ tiltDeg: near(tiltDeg), offsetMm: near(offsetMm) });
      expect(overall).toBe(name === 'mirror-true' ? 'pass' : 'fail');
    },
  );
});

describe.skipIf(!photos)('real photos', () => {
  const align = (name, ...flags) => boresightJson('align', join(photos, 'boards', name), ...flags);

  test.each([
    ['mirror-vmr', 'pass'],
    ['mirror-omnidir', 'inconclusive'],
    ['fisheye-urban', 'pass'],
    ['fisheye-circle', 'pass'],
  ])('%s passes by default, and about its fitted centre has the verdict %s', (name, aboutFitted) => {
    const { verdict, rim, center } = align(name, '--center', 'fit');
    expect([align(name).verdict, verdict]).toEqual(['pass', aboutFitted]);
    if (name === 'fisheye-urban') expect(Math.hypot(center[0] - 544, center[1] - 377.7)).toBeLessThan(2);
    else expect(Math.hypot(rim.center[0] - center[0], rim.center[1] - center[1])).toBeLessThan(4);
  });

  test.each([
    ['mirror-omnidir', false],
    ['fisheye-urban', null],
  ])('%s fails about the image centre, and has centered %s', (name, centered) => {
    expect(align(name, '--center', 'image')).toMatchObject({ verdict: 'fail', centered });
  });

  test.each(['pinhole-sony', 'pinhole-udacity'])('%s has no rim', (name) => expect(align(name).rim).toBeNull());

  test.each(['pinhole-udacity', 'fisheye-garage'])('%s is a healthy lens, and is not condemned', (name) => {
    expect(align(name)).toMatchObject({ overall: 'pass', centered: null, offsetPx: expect.any(Number) });
  });

  test.each([
    ['mirror-vmr', '30', 'inconclusive'],
    ['mirror-omnidir', '80', 'fail'],
  ])('%s, with no lens and a guessed length, is traced as well as it calibrates', (name, square, verdict) => {
    const mirror = scratch.write('mirror.json', JSON.stringify({ shape: 'conic', distance: 80 }));
    const { mirrorPose } = align(name, '--square', square, '--mirror', mirror);
    expect(mirrorPose).toMatchObject({ fits: true, verdict, shape: { family: 'hyperbolic' } });
    expect(mirrorPose.rmsPx).toBeLessThan(1.2 * boresightJson('calibrate', join(photos, 'boards', name)).rms);
  });
});

describe.skipIf(!points)('real corners', () => {
  test.each([...BOARD_SETS, { name: 'fisheye-small', size: '480x480' }, { name: 'ov-plane-test', size: '1280x800' }])(
    "$name has a centre of symmetry that agrees with the calibration's",
    ({ name, size }) => {
      const views = parsePoints(readFileSync(join(points, 'points', `${name}.csv`)));
      const imageSize = size.split('x').map(Number);
      const { symmetryCenter, symmetryCenterErrorPx, verdict } = checkAlignment(views, imageSize);
      const { parameters, standardErrors } = calibrate(views, imageSize);
      const gapPx = Math.hypot(symmetryCenter[0] - parameters.cx, symmetryCenter[1] - parameters.cy);
      expect(gapPx).toBeLessThan(2 * Math.hypot(symmetryCenterErrorPx, standardErrors.cx, standardErrors.cy));
      expect(verdict).not.toBe('fail');
    },
  );
});
