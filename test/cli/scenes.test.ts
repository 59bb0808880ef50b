import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { formatTracks } from '../../core/io/files/points-file.ts';
import { SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { viewsOfTracks } from '../../core/vision/features/tracks.ts';
import { decodePhoto } from '../../electron/images/decode.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { useOnly } from '../support/decoders.ts';
import { filmRoom, PAN_THEN_TILT } from '../support/filmed.ts';
import { needFfmpeg, needPythonOpenCv } from '../support/needs.ts';
import { runPython } from '../support/python.ts';
import { writeCamera } from '../support/scene-sets.ts';
import { scratchFolder } from '../support/scratch.ts';
import { IDEAL, MOTIONS, simulateTracks } from '../support/tracks.ts';
import { writeY4m } from '../support/video.ts';

const [ffmpeg, python] = [needFfmpeg(), needPythonOpenCv()];
// Most users have no native build.
useOnly('ffmpeg');
const scratch = scratchFolder();
const { pinhole } = SIMULATED_CAMERAS;
const cameraFile = writeCamera(scratch.path('camera.json'), pinhole);
const tracksFile = (motion) =>
  scratch.write(
    `${motion}.csv`,
    formatTracks(viewsOfTracks(simulateTracks(pinhole, MOTIONS[motion](), { noisePx: 0.3, points: 150 }))),
  );
const frames = [...filmRoom(pinhole, PAN_THEN_TILT)];
const expectTrueCamera = ({ status, parameters }) => {
  expect(status).toBe('ok');
  for (const name of ['fx', 'fy', 'cx', 'cy'])
    expect(Math.abs(parameters[name] - pinhole.parameters[name]), name).toBeLessThan(2.5);
};

function folderOf(name, images) {
  mkdirSync(scratch.path(name));
  images.forEach((image, i) => scratch.write(`${name}/${i}.png`, encodePng(rgbaFromGray(image))));
  return scratch.path(name);
}

describe('selfcal', () => {
  test('photos in any order, with a stamp that never moves, give a camera file and a panorama', () => {
    const stamped = [20, 0, 36, 10, 28].map((index) => {
      const data = frames[index].data.slice();
      data.set(frames[0].data.subarray(0, 100 * 960));
      return { ...frames[index], data };
    });
    const [output, panorama] = [scratch.path('self.json'), scratch.path('sweep.jpg')];
    expectTrueCamera(boresightJson('selfcal', folderOf('photos', stamped), '-o', output, '--panorama', panorama));
    const { stdout } = boresight('project', output, scratch.write('rays.csv', 'x,y,z\n0,0,1\n'));
    expect(Number(stdout.split('\n')[1].split(',')[0])).toBeCloseTo(483.2, 0);
    expect(decodePhoto(readFileSync(panorama)).width).toBeGreaterThan(960);
  });

  test.skipIf(!ffmpeg)('a video is followed', () => {
    expectTrueCamera(boresightJson('selfcal', writeY4m(scratch.path('sweep.y4m'), pinhole.imageSize, 15, frames)));
  });

  test('a blank wall gets advice, and no file', () => {
    const blank = [30000, 31000, 32000].map((level) => ({
      width: 320,
      height: 240,
      data: new Uint16Array(320 * 240).fill(level),
    }));
    const result = boresightJson('selfcal', folderOf('wall', blank), '-o', scratch.path('none.json'));
    expect(result).toMatchObject({
      status: 'degenerate',
      parameters: {},
      rms: null,
      advice: [expect.stringMatching(/blank wall/)],
    });
    expect(existsSync(scratch.path('none.json'))).toBe(false);
  });

  test('a tracks file needs its size, and takes a method', () => {
    const path = tracksFile('perpendicular');
    expect(boresight('selfcal', path)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/perpendicular.csv.*--image-size/),
    });
    const result = boresightJson('selfcal', path, '--image-size', '960x720', '--motion', 'perpendicular');
    expect(result.motion).toBe('perpendicular');
    expect(result.parameters.fx / 742).toBeCloseTo(1, 1);
  });
});

test('parallax tells turning from travel, and reconstruct refuses the first', () => {
  const verdicts = (motion) =>
    boresightJson('parallax', tracksFile(motion), '--camera', cameraFile).pairs.map(({ pureRotation }) => pureRotation);
  expect([verdicts('oneAxis'), verdicts('general')]).toEqual([Array(5).fill(true), Array(5).fill(false)]);
  const refused = boresight(
    'reconstruct',
    tracksFile('oneAxis'),
    '--camera',
    cameraFile,
    '-o',
    scratch.path('none.ply'),
  );
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringMatching(/oneAxis.csv: There is no baseline/) });
  expect(existsSync(scratch.path('none.ply'))).toBe(false);
});

test('an orbit gives no camera, but is reconstructed from a typed focal length or field of view', () => {
  const views = viewsOfTracks(simulateTracks(IDEAL, MOTIONS.orbit(), { noisePx: 0.3, points: 150 }));
  const input = [scratch.write('orbit.csv', formatTracks(views)), '--image-size', '960x720'];
  expect(boresightJson('selfcal', ...input)).toMatchObject({ advice: [expect.stringMatching(/orbit/)] });
  for (const lens of [
    ['--focal', '800'],
    ['--fov', '61.93'],
  ]) {
    const { views: placed, warnings } = boresightJson('reconstruct', ...input, ...lens);
    // The views stand 10° apart on a circle, and the unit is the chord of 40°.
    expect(Math.hypot(...placed[2].center)).toBeCloseTo(Math.sin(Math.PI / 18) / Math.sin(Math.PI / 9), 2);
    expect(warnings.join()).toMatch(/taken as centred/);
  }
  expect(boresight('reconstruct', ...input)).toMatchObject({ status: 2, stderr: expect.stringMatching(/--focal/) });
  expect(boresight('reconstruct', ...input, '--focal', '4.5').stderr).toMatch(/pixels, not millimetres/);
});

test.skipIf(!python)('OpenCV reprojects the COLMAP model onto its own observations, and the PLY has its points', () => {
  const [ply, model] = [scratch.path('scene.ply'), scratch.path('model')];
  const result = boresightJson(
    'reconstruct',
    tracksFile('general'),
    '--camera',
    cameraFile,
    '-o',
    ply,
    '--colmap',
    model,
    '--baseline',
    '500',
  );
  expect(Math.max(...result.views.map(({ center }) => Math.hypot(...center)))).toBeCloseTo(500, 6);
  const { rms, places, center } = runPython(
    python,
    `
rows = lambda name: [line.split() for line in open(given + '/' + name) if line[0] != '#']
(_, kind, _, _, fx, fy, cx, cy, *terms), = rows('cameras.txt')
assert kind == 'FULL_OPENCV'
K = np.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]], float)
places = {row[0]: np.array(row[1:4], float) for row in rows('points3D.txt')}
errors, images = [], rows('images.txt')
for head, seen in zip(images[::2], images[1::2]):
    q = np.array(head[1:5], float)
    turn = 2 * np.arccos(q[0]) * q[1:] / (np.linalg.norm(q[1:]) or 1)
    pixels = cv2.projectPoints(np.array([places[i] for i in seen[2::3]]), turn, np.array(head[5:8], float), K, np.array(terms, float))[0]
    errors += list(np.linalg.norm(pixels[:, 0] - np.array([seen[0::3], seen[1::3]], float).T, axis=1))
result = {'rms': np.sqrt(np.mean(np.square(errors))), 'places': list(places.values()), 'center': K[:2, 2]}`,
    model,
  );
  expect(rms).toBeCloseTo(result.rms, 4);
  // COLMAP puts the middle of the first pixel at a half.
  expect(center).toEqual([483.7, 356.9]);
  const [header, body] = readFileSync(ply, 'utf8').split('end_header\n');
  expect(header).toContain(`element vertex ${result.points}\n`);
  body.split(/\s/, 3).forEach((value, axis) => expect(value / places[0][axis]).toBeCloseTo(1, 4));
});
