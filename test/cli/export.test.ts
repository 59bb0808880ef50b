import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../core/base/math/random.ts';
import { formatPoints, formatTracks } from '../../core/io/files/points-file.ts';
import { formatRigFile } from '../../core/io/files/rig-file.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { simulateViews } from '../../core/simulate/views.ts';
import { viewsOfTracks } from '../../core/vision/features/tracks.ts';
import manifest from '../../package.json' with { type: 'json' };
import { boresight, boresightJson, ROOT } from '../support/app.ts';
import { CAMERA_FILES } from '../support/camera-files.ts';
import { CAMERAS, RIG } from '../support/cameras.ts';
import { needPoppler } from '../support/needs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { MOTIONS, simulateTracks } from '../support/tracks.ts';

const poppler = needPoppler();
const scratch = scratchFolder();
const fixture = (name) => join(ROOT, 'test', 'fixtures', name);
const camera = scratch.write('камера.json', JSON.stringify(CAMERAS['double-sphere']));
const rays = scratch.write('rays.csv', 'x,y,z\n0.3,-0.2,1\n');

describe('convert', () => {
  test('refits, states its error, and the result serves as a camera file', () => {
    const { refitted, maxErrorPx, files } = boresightJson(
      'convert',
      camera,
      '--to',
      'opencv',
      '-o',
      scratch.path('out.xml'),
    );
    expect([refitted, readFileSync(files[0], 'utf8')]).toEqual([true, expect.stringMatching(/^<\?xml/)]);
    const [[u, v], [x, y]] = [camera, files[0]].map((file) => boresightJson('project', file, rays).pixels[0]);
    expect(Math.hypot(u - x, v - y)).toBeLessThan(maxErrorPx);
    expect(maxErrorPx).toBeLessThan(0.5);
  });

  test('a rig becomes a file for each camera where it must, and # chooses one', () => {
    const rig = scratch.write('rig.json', formatRigFile(RIG));
    expect(boresightJson('convert', rig, '--to', 'mrcal', '-o', scratch.path('a.cameramodel')).files).toEqual(
      ['a.cameramodel', 'a-cam1.cameramodel'].map((name) => scratch.path(name)),
    );
    expect(boresightJson('convert', `${rig}#right`, '--to', 'ros').cameras).toMatchObject([{ name: 'right' }]);
  });

  test('a field that the format cannot hold is refused', () => {
    const { status, stderr } = boresight('convert', camera, '--to', 'ros');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/камера.json: ROS cannot hold this field/)]);
  });

  test('--crop and then --resize keep the pixel centres, and --image-size does not stand in for them', () => {
    const flags = ['--crop', '0,120,1280,720', '--resize', '640x360'];
    expect(boresightJson('convert', camera, '--to', 'basalt', ...flags)).toMatchObject({
      imageSize: [640, 360],
      parameters: { fx: 155, cx: 320.75, cy: 178.75 },
      warnings: [],
    });
    const { status, stderr } = boresight('convert', camera, '--to', 'basalt', '--image-size', '640x480');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/camera of 1280×960.*--resize 640x480/)]);
    expect(boresight('convert', camera, '--to', 'basalt', '--crop', '0,0,640').status).toBe(2);
  });

  test('a SLAM system’s settings are read, but never overwritten', () => {
    const settings = scratch.write('orb.yaml', CAMERA_FILES.find(({ format }) => format === 'orb-slam').contents);
    expect(boresightJson('project', settings, rays).pixels).toHaveLength(1);
    expect(boresight('convert', camera, '--to', 'kalibr', '-o', settings).stderr).toMatch(/would be overwritten/);
  });

  test('unproject counts the pixels that have no ray', () => {
    const lens = scratch.write('lens.json', JSON.stringify(CAMERAS.pinhole));
    const { stderr } = boresight('unproject', lens, scratch.write('pixels.csv', 'u,v\n600,400\n9000,0\nnan,nan\n'));
    expect(stderr).toMatch(/1 of 3 pixels have no ray/);
  });

  test('--board takes a Kalibr target file', () => {
    const file = scratch.write(
      'april.yaml',
      'target_type: aprilgrid\ntagCols: 4\ntagRows: 3\ntagSize: 0.02\ntagSpacing: 0.25',
    );
    expect(boresightJson('target', '--board', file, '-o', scratch.path('t.svg')).flags).toBe(
      '--board aprilgrid:4x3 --square 20 --spacing 0.25',
    );
  });
});

test('COLMAP’s binary model is written for a name with a space, and replaces only our own', () => {
  const lens = scratch.write('pinhole.json', JSON.stringify(SIMULATED_CAMERAS.pinhole));
  const views = viewsOfTracks(
    simulateTracks(SIMULATED_CAMERAS.pinhole, MOTIONS.general(), { noisePx: 0.3, points: 60 }),
  );
  const save = (folder, prefix) => {
    const tracks = scratch.write(
      'tracks.csv',
      formatTracks(views.map((view, i) => ({ ...view, name: `${prefix}${i}.png` }))),
    );
    return boresight('reconstruct', tracks, '--camera', lens, '--colmap', scratch.path(folder));
  };
  for (const prefix of ['photo ', 'later']) {
    expect(save('model', prefix).status).toBe(0);
    expect(readFileSync(scratch.path('model/images.bin'), 'latin1')).toContain(`${prefix}1.png\0`);
  }
  rmSync(scratch.path('model/cameras.txt'));
  expect(save('model', 'photo ').stderr).toMatch(/\.bin is not a model that Boresight wrote/);
  expect(save('model', 'last')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/also holds a binary model/),
  });
});

describe('report', () => {
  const textOf = (...args) => {
    boresightJson('report', ...args, '-o', scratch.path('c.pdf'));
    return execFileSync('pdftotext', ['-layout', scratch.path('c.pdf'), '-'], { encoding: 'utf8' });
  };

  test.skipIf(!poppler)('a session’s PDF has its record, parameters, alignment, plots and the version', () => {
    const text = textOf(fixture('session-1.boresight'), '--operator', 'Ана');
    for (const part of [
      /Serial number +A-17/,
      /Operator +Ана/,
      /cx, px +48\d\.\d+ +± /,
      /P, against ε/,
      /Residuals/,
      `Boresight ${manifest.version}`,
    ])
      expect(text).toMatch(part);
  });

  test.skipIf(!poppler)('views are calibrated, and set against an earlier check', () => {
    const { fisheye } = SIMULATED_CAMERAS;
    const points = [
      scratch.write('points.csv', formatPoints(simulateViews(fisheye, SIMULATED_BOARD, 10, 0.1, new Random(1)))),
      '--image-size',
      '960x800',
    ];
    const before = scratch.write(
      'before.json',
      JSON.stringify(boresightJson('align', ...points, '--center', '300,300')),
    );
    expect(textOf(...points, '--before', before)).toMatch(/As found +As left\s+Check +Not aligned +Symmetric/);
  });

  test.skipIf(!poppler)('a rig file gives its baseline', () =>
    expect(textOf(fixture('rig-1.json'))).toMatch(/left to right +(79|80)\.\d+ ± /),
  );

  test('the HTML stands alone, and names stay text in it', () => {
    boresightJson('report', fixture('camera-1.json'), '--name', '<script>"&', '-o', scratch.path('c.html'));
    const html = readFileSync(scratch.path('c.html'), 'utf8');
    expect(html).toContain('&#60;script&#62;&#34;&#38;');
    expect(html).not.toMatch(/<script|\b(src|href)=|url\(|NaN|undefined/);
  });

  test('a camera that was not determined gets no certificate', () => {
    const file = scratch.write('bad.json', JSON.stringify({ ...CAMERAS.eucm, trust: 'undetermined' }));
    const { status, stderr } = boresight('report', file, '-o', scratch.path('bad.pdf'));
    expect([status, stderr]).toEqual([1, expect.stringContaining('nothing to certify')]);
  });
});
