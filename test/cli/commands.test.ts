import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from '../../core/base/math/random.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { boresight, boresightJson, serve } from '../support/app.ts';
import { renderPhotos } from '../support/photos.ts';
import { minimalScene } from '../support/scene.ts';
import { scratchFolder } from '../support/scratch.ts';
import { LENS, MIRRORS, tracedViews } from '../support/traced.ts';

const scratch = scratchFolder();
const photos = scratch.photos('photos', 'mirror', 10);
const [points, camera] = [scratch.path('points.csv'), scratch.path('new', 'camera.json')];
const SIZE = ['--image-size', '960x800'];
let detected, calibrated;

beforeAll(() => {
  scratch.write('photos/notes.txt', 'a stray file');
  scratch.write('photos/._1.png', 'left by macOS');
  scratch.write('photos/corrupt.jpg', 'nonsense');
  scratch.write('photos/small.png', renderPhotos('pinhole', 1)[0]);
  mkdirSync(scratch.path('empty'));
  detected = boresightJson('detect', photos, '--square', '30', '-o', points);
  calibrated = boresightJson('calibrate', photos, '--board', '9x6', '--square', '30', '-o', camera);
});

test('detect lists each photo in order, and infers the board', () => {
  expect(detected.board).toEqual([9, 6]);
  expect(detected.views.slice(8)).toMatchObject([
    { name: '9.png', found: true, points: 54, ms: expect.any(Number) },
    { name: '10.png', found: true },
    { name: 'corrupt.jpg', found: false, points: 0 },
    { name: 'small.png', found: false },
  ]);
});

test('calibrate finds the camera, and names what it left out', () => {
  expect(calibrated).toMatchObject({
    imageSize: [960, 800],
    viewsUsed: 10,
    trust: 'good',
    solveMs: expect.any(Number),
  });
  expect(calibrated.parameters).toMatchObject({ cx: expect.closeTo(482.4, 0), cy: expect.closeTo(397.2, 0) });
  expect(calibrated.pointsUsed + calibrated.pointsRejected).toBe(540);
  expect(calibrated.rmsAll).toBeLessThan(0.05);
  expect(calibrated.views.filter(({ used }) => !used)).toMatchObject([
    { reason: expect.stringMatching(/damaged/) },
    { reason: expect.stringMatching(/960×720/) },
  ]);
  expect(calibrated.warnings).toHaveLength(2);
});

test('the points file and any number of threads give the same camera', () => {
  expect(boresightJson('calibrate', points, ...SIZE).parameters).toEqual(calibrated.parameters);
  expect(boresightJson('calibrate', photos, '--square', '30', '--threads', '1').parameters).toEqual(
    calibrated.parameters,
  );
});

test('the summary is for a person, with progress kept apart', () => {
  const { stdout, stderr } = boresight('calibrate', photos, '--board', '10x7', '--model', 'mei', '--fix', 'p1,p2');
  expect(stdout).toMatch(/^Calibrated: mei model.*\nRMS 0\.0\d+ px from 10 of 12 views/);
  expect(stdout).toMatch(/p1 +0\n/);
  expect(stdout).toMatch(/counts the board's squares/);
  expect(stderr).toMatch(/Finding boards/);
});

test('align reports, and --check turns its verdict into a status', () => {
  expect(boresightJson('align', points, ...SIZE, '--center', '482.4,397.2')).toMatchObject({
    verdict: 'pass',
    epsilon: 0.01,
    center: [482.4, 397.2],
    centered: true,
  });
  expect(boresight('align', points, ...SIZE, '--check').status).toBe(0);
  expect(boresight('align', points, ...SIZE, '--check', '--tolerance', '1').status).toBe(3);
  expect(boresight('align', points, ...SIZE, '--center', '300,300')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^ε test: fail/),
  });
});

test('align finds the rim in photos, and saves the feature vector', () => {
  const result = boresightJson('align', photos, '--features', scratch.path('features.csv'));
  expect(result).toMatchObject({
    centerSource: 'rim',
    overall: 'pass',
    rim: { center: [expect.closeTo(482.4, 0), expect.closeTo(397.2, 0)] },
  });
  const values = readFileSync(scratch.path('features.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[2]));
  expect(values.reduce((a, b) => Math.max(a, b))).toBe(result.rawP);
});

test("align gives a mirror's pose from a ROS lens file and a mirror file", () => {
  const { fx, fy, cx, cy, k1 } = LENS.parameters;
  const lens =
    `image_width: 1200\nimage_height: 1000\n` +
    `camera_matrix:\n  data: [${fx}, 0, ${cx}, 0, ${fy}, ${cy}, 0, 0, 1]\n` +
    `distortion_coefficients:\n  data: [${k1}, 0, 0, 0, 0]\n`;
  const views = tracedViews('parabolic', { tiltDeg: [0, 1], offsetMm: [0, 0, 0] }, 6, 0, new Random(1));
  const files = [
    '--lens',
    scratch.write('lens.yaml', lens),
    '--mirror',
    scratch.write('mirror.json', JSON.stringify(MIRRORS.parabolic.mirror)),
  ];
  expect(boresight('align', scratch.write('traced.csv', formatPoints(views)), ...files, '--check')).toMatchObject({
    status: 3,
    stdout: expect.stringContaining('Next: Tilt the mirror 1.00° toward the left of the picture.'),
  });
});

test('measure recovers the points whose places are empty', () => {
  const { sightings, truth } = minimalScene('plane', 0, new Random(1));
  const rows = sightings.map(({ view, point, pixel, place }) =>
    [view, point, ...pixel, ...(place ?? ['', '', ''])].join(),
  );
  const table = scratch.write('scene.csv', ['view,point,u,v,x,y,z', ...rows].join('\n'));
  const { points: measured } = boresightJson(
    'measure',
    table,
    '--center',
    '500,500',
    '-o',
    scratch.path('measured.csv'),
  );
  expect(measured[5]).toMatchObject({
    point: 'p5',
    x: expect.closeTo(truth[0][0], 6),
    y: expect.closeTo(truth[0][1], 6),
    z: 0,
  });
  expect(readFileSync(scratch.path('measured.csv'), 'utf8')).toMatch(/^point,x,y,z,error\np0,0,0,0,\n/);
  expect(boresight('measure', table).status).toBe(2);
});

test('rectify unwraps a mirror by default, and skips what it cannot use', () => {
  const result = boresightJson(
    'rectify',
    photos,
    '--camera',
    camera,
    '-o',
    scratch.path('out'),
    '--size',
    '600x150',
    '--maps',
  );
  expect(result).toMatchObject({
    projection: 'panorama',
    mirrored: true,
    warnings: [expect.stringMatching(/^corrupt/), expect.stringMatching(/^small/)],
  });
  expect(readdirSync(scratch.path('out'))).toHaveLength(12);
  expect(decodePhoto(readFileSync(scratch.path('out', '1.png')))).toMatchObject({ width: 600, height: 150 });
});

test('project and unproject undo each other, with nan where invalid', () => {
  const truth = scratch.write('truth.json', JSON.stringify(SIMULATED_CAMERAS.fisheye));
  const pixels = boresight('project', truth, scratch.write('rays.csv', 'x,y,z\n0,0,2\n0,0,-1\n0.96,0,-0.28\n')).stdout;
  expect(pixels).toMatch(/^u,v\n476.3,402.1\nnan,nan\n/);
  const rays = boresight('unproject', truth, scratch.write('pixels.csv', pixels)).stdout.trim().split('\n');
  expect(rays.slice(0, 3)).toEqual(['x,y,z', '0,0,1', 'nan,nan,nan']);
  expect(rays[3].split(',').map(Number)).toEqual([0.96, 0, -0.28].map((value) => expect.closeTo(value, 9)));
});

const STOPS = [['its channel', undefined], ...(process.platform === 'win32' ? [] : [['Ctrl+C', 'SIGINT']])];

test.each(STOPS)('serve answers at the address that it prints, and is stopped cleanly by %s', async (_, signal) => {
  const lab = await serve(scratch.path('data'));
  expect(await (await fetch(lab.url)).text()).toContain('<title>Boresight</title>');
  expect(await lab.stop(signal)).toBe(0);
  expect(readdirSync(scratch.path('data'))).toEqual(['boresight.lock', 'boresight.sqlite']);
});

describe('failures name their cause, with no stack trace', () => {
  test.each([
    [2, /unknown command/, ['nonsense']],
    [2, /missing required argument/, ['calibrate']],
    [2, /such as 9x6/, ['detect', photos, '--board', '9']],
    [2, /Allowed choices/, ['calibrate', photos, '--model', 'fov']],
    [2, /"xi" cannot be fixed in the pinhole model/, ['calibrate', photos, '--model', 'pinhole', '--fix', 'xi']],
    [2, /points.csv: A points file needs --image-size/, ['calibrate', points]],
    [2, /--mount needs --mirror/, ['align', points, '--mount', camera]],
    [1, /camera.json: It is not a valid mirror file/, ['align', points, '--lens', camera, '--mirror', camera]],
    [1, /No rim was found/, ['align', points, ...SIZE, '--center', 'rim']],
    [2, /above zero/, ['align', points, '--epsilon', '0']],
    [2, /would be overwritten/, ['calibrate', points, ...SIZE, '-o', points]],
    [2, /would be overwritten/, ['rectify', photos, '--camera', camera, '-o', photos]],
    [1, /missing: There is no such file/, ['calibrate', scratch.path('missing')]],
    [1, /empty: The folder holds no/, ['detect', scratch.path('empty')]],
    [1, /corrupt.jpg: The file is damaged/, ['calibrate', scratch.path('photos', 'corrupt.jpg')]],
    [1, /9×6 inner corners, not 5×4/, ['calibrate', photos, '--board', '5x4']],
    [1, /points.csv: .* outside a 400×300 image/, ['calibrate', points, '--image-size', '400x300']],
    [1, /points.csv: It is not a camera file/, ['project', points, points]],
  ])('status %d, %s', (status, message, args) => {
    const result = boresight(...args);
    expect(result).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
    expect(result.stderr).not.toMatch(/\n\s+at /);
  });

  test('with --json the error is one object', () => {
    expect(JSON.parse(boresight('detect', scratch.path('missing'), '--json').stdout)).toEqual({
      error: expect.stringMatching(/no such file/),
    });
  });
});
