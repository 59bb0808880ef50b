import { mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { add } from '../../core/base/geometry/vector.ts';
import { Random } from '../../core/base/math/random.ts';
import { cameraOf } from '../../core/camera/models/camera.ts';
import { TRUE_MIRROR_POSE } from '../../core/estimate/alignment/mirror/trace.ts';
import { cameraFileOf } from '../../core/io/files/camera-file.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { afterTurns } from '../../core/simulate/mount.ts';
import { placeBoard } from '../../core/targets/placement.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { needPovRay } from '../support/needs.ts';
import { renderWithPovRay } from '../support/povray.ts';
import { scratchFolder } from '../support/scratch.ts';
import { LENS, MIRRORS, tracedViews } from '../support/traced.ts';

const scratch = scratchFolder();
const json = (name, value) => scratch.write(name, JSON.stringify(value));
const pointsAt = (name, pose) =>
  scratch.write(name, formatPoints(tracedViews('hyperbolic', pose, 6, 0.05, new Random(1))));
const optics = () => [
  '--lens',
  scratch.write('lens.json', cameraFileOf(LENS)),
  '--mirror',
  json('mirror.json', MIRRORS.hyperbolic.mirror),
];

describe.skipIf(!needPovRay())('a knocked mirror, rendered by POV-Ray', () => {
  test('is recovered from the pictures to 0.05° and 0.05 mm, with its drawing or with only its rim', () => {
    const bench = {
      lens: cameraOf('pinhole', [800, 720], [860, 860, 403.2, 356.1]),
      mirror: { shape: 'hyperbolic', a: 27, b: 22.5, rimRadius: 29 },
      pose: { tiltDeg: [-0.6, 0.9], offsetMm: [-0.35, 0.5, 0] },
      board: { size: [7, 5], squareMm: 40 },
    };
    const poses = Array.from({ length: 7 }, (_, i) => {
      const around = { offAxisRad: 1.85 + 0.15 * (i % 3), azimuthRad: 0.9 * i, distanceMm: 270 };
      const pose = placeBoard(bench.board, { ...around, tiltRad: 0.3, tiltAzimuthRad: 2 * i, rollRad: 0.9 * i + 1.4 });
      return { ...pose, translation: add(pose.translation, [0, 0, 70]) };
    });
    mkdirSync(scratch.path('photos'));
    renderWithPovRay(scratch.path('photos'), bench, poses);
    const align = (mirror, ...flags) =>
      boresightJson('align', scratch.path('photos'), '--square', '40', '--mirror', json('drawn.json', mirror), ...flags)
        .mirrorPose;
    const lens = ['--lens', scratch.write('bare.json', cameraFileOf(bench.lens))];
    const poseFound = [bench.mirror, { shape: 'conic', rimRadius: 29 }].map((mirror) => align(mirror, ...lens));
    for (const { tiltDeg, offsetMm, verdict, shape } of poseFound) {
      expect(Math.hypot(tiltDeg[0] + 0.6, tiltDeg[1] - 0.9)).toBeLessThan(0.05);
      expect(Math.hypot(offsetMm[0] + 0.35, offsetMm[1] - 0.5)).toBeLessThan(0.05);
      expect([verdict, shape.family]).toEqual(['fail', 'hyperbolic']);
      expect(shape.radiusMm).toBeCloseTo(22.5 ** 2 / 27, 0);
    }
    const blind = align(bench.mirror);
    expect(blind).toMatchObject({ tiltDeg: null, offsetMm: null, verdict: 'fail' });
    expect(Math.abs(blind.axisMissMm - poseFound[0].axisMissMm)).toBeLessThan(0.15);
  });
});

test('a shape that is not known is told the ones that are', () => {
  const path = json('capital.json', { shape: 'Hyperbolic', a: 30, b: 25 });
  const { status, stderr } = boresight('align', pointsAt('true.csv', TRUE_MIRROR_POSE), '--mirror', path);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/capital\.json: .*shape: write hyperbolic, elliptic/)]);
});

test('a mirror in metres is refused, naming the file and the unit', () => {
  const path = json('metres.json', { shape: 'hyperbolic', a: 0.03, b: 0.025 });
  const { status, stderr } = boresight(
    'align',
    pointsAt('true.csv', TRUE_MIRROR_POSE),
    '--image-size',
    '1200x1000',
    '--mirror',
    path,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/metres\.json: .*millimetres: these look like metres/)]);
});

test('screws are taught from checks, and the next unit is told which to turn', () => {
  const mount = scratch.path('mount.json');
  const check = (name, turns, ...flags) => {
    const points = pointsAt(`${name}.csv`, afterTurns(TRUE_MIRROR_POSE, turns));
    return boresightJson('align', points, ...optics(), ...flags);
  };
  const checks = [
    [0, 0, 0],
    [1, 0, 0],
    [1, -0.5, 0],
  ].map((turns, i) => json(`check-${i}.json`, check(`check-${i}`, turns)));
  const teach = (name, turns, before, after) =>
    boresight('mount', mount, '--screw', name, '--turns', turns, '--before', before, '--after', after);
  expect(teach('A', '1', checks[0], checks[1]).stdout).toMatch(/^Screw A: 0\.2\d mm and 0\.6\d° a turn/);
  expect(teach('B', '-0.5', checks[1], checks[2]).status).toBe(0);
  const saved = readFileSync(mount, 'utf8');
  expect(teach('C', '1', checks[2], checks[2]).stderr).toMatch(/Screw C moved the mirror too little/);
  expect(readFileSync(mount, 'utf8')).toBe(saved);
  expect(check('next', [0, -0.75, 0], '--mount', mount).advice).toEqual([
    'Screw B: three quarters of a turn clockwise.',
  ]);

  const certificate = scratch.path('certificate.html');
  expect(boresight('report', '--before', checks[1], '--after', checks[0], '-o', certificate).status).toBe(0);
  expect(readFileSync(certificate, 'utf8')).toMatch(/Mirror’s tilt.*0\.6\d+ ± [^]*Corner noise[^]*taken as exact/);
});
