import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { compose } from '../../core/base/geometry/pose.ts';
import { rgbaFromGray } from '../../core/base/image/image.ts';
import { Random } from '../../core/base/math/random.ts';
import { formatPoints } from '../../core/io/files/points-file.ts';
import { SIMULATED_BOARD, SIMULATED_CAMERAS } from '../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../core/simulate/render.ts';
import { mount, rigPoses, SIMULATED_RIGS } from '../../core/simulate/rigs.ts';
import { encodePng } from '../../electron/images/encode.ts';
import { boresight, boresightJson } from '../support/app.ts';
import { useOnly } from '../support/decoders.ts';
import { renderJoinedFrames } from '../support/frames.ts';
import { needFfmpeg } from '../support/needs.ts';
import { poseErrors, simulateRig, simulateSeparateRig } from '../support/rig.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeY4m } from '../support/video.ts';

const ffmpeg = needFfmpeg();
// Most users have no native build.
useOnly('ffmpeg');
const scratch = scratchFolder();
const mixed = [SIMULATED_RIGS.stereo[0], mount('wide', SIMULATED_CAMERAS.fisheye, [-60, 5, 0], 10)];
const folders = mixed.map(({ name }) => scratch.path(name));
const points = simulateRig(mixed).map(({ name, views }) => scratch.write(`${name}.csv`, formatPoints(views)));
const SIZES = ['--image-size', '960x720,960x800'];
let rig;

beforeAll(() => {
  const board = { ...SIMULATED_BOARD, size: [8, 6] };
  const poses = rigPoses(mixed, board, 10, new Random(1));
  mixed.forEach((camera, index) => {
    const renderer = new BoardRenderer(camera);
    mkdirSync(folders[index]);
    const images = poses.map((_, frame) => {
      const pose = compose(camera.cameraFromRig, poses[index === 1 && frame === 4 ? 0 : frame]);
      return renderer.render(board, pose, { seed: frame });
    });
    images.forEach((image, frame) =>
      scratch.write(`${camera.name}/cam${index}_0${frame}.png`, encodePng(rgbaFromGray(image))),
    );
    writeY4m(`${folders[index]}.y4m`, camera.imageSize, 3, images);
  });
  scratch.write('wide/cam1_10.png', 'nonsense');
  rig = boresightJson(
    'rig',
    ...folders,
    '--square',
    '30',
    '-o',
    scratch.path('rig.json'),
    '--stereo',
    scratch.path('stereo'),
  );
});

test('--stereo saves a pair for each frame that both cameras saw in step', () => {
  expect(readdirSync(scratch.path('stereo'))).toHaveLength(rig.baselines[0].sharedFrames);
});

test('rig finds both cameras from their photos, and names what it left out', () => {
  expect(rig.cameras[0]).toMatchObject({
    name: 'left',
    cameraFromRig: { rotation: [0, 0, 0], translation: [0, 0, 0] },
  });
  expect(poseErrors(rig, mixed).deg).toBeLessThan(0.05);
  expect(poseErrors(rig, mixed).mm).toBeLessThan(0.2);
  expect(rig.rms).toBeLessThan(0.06);
  expect(rig.unsynchronised).toEqual(['04']);
  expect(rig.warnings).toContainEqual(expect.stringMatching(/^wide: cam1_10.png is skipped/));
});

test('the rig file is versioned, and each of its cameras serves as a camera file', () => {
  const file = JSON.parse(readFileSync(scratch.path('rig.json'), 'utf8'));
  expect(file).toMatchObject({ format: 'boresight-rig', version: 1, lengthUnit: 'mm', cameras: rig.cameras });
  const camera = scratch.write('wide.json', JSON.stringify(file.cameras[1]));
  const { stdout } = boresight('project', camera, scratch.write('rays.csv', 'x,y,z\n0,0,1\n'));
  expect(Number(stdout.split('\n')[1].split(',')[0])).toBeCloseTo(476.3, 0);
});

test.skipIf(!ffmpeg)('videos pair frame by frame', () => {
  const filmed = boresightJson('rig', ...folders.map((folder) => `${folder}.y4m`), '--square', '30');
  expect(poseErrors(filmed, mixed).mm).toBeLessThan(0.2);
  expect(filmed.unsynchronised).toEqual(['00004']);
});

test('points files take a size and a model for each camera', () => {
  const { stdout } = boresight('rig', ...points, ...SIZES, '--model', 'pinhole,kannala-brandt', '--fix', 'k4');
  expect(stdout).toMatch(/left.csv: pinhole model, 960×720[^]*wide.csv: kannala-brandt model, 960×800[^]*k4 +0\n/);
  expect(stdout).toMatch(/Baseline: left.csv to wide.csv, 60\.\d+ ± 0\.\d+ mm/);
});

describe('frames that hold two cameras', () => {
  const pair = SIMULATED_RIGS.stereo;
  const folder = scratch.path('joined');

  beforeAll(() => {
    const frames = renderJoinedFrames(pair, 6, 2);
    mkdirSync(folder);
    frames.forEach((frame, i) => scratch.write(`joined/${i}.png`, encodePng(rgbaFromGray(frame))));
    scratch.write('joined/6.png', 'nonsense');
    writeY4m(`${folder}.y4m`, [frames[0].width, frames[0].height], 3, frames);
  });

  test('are split, calibrated and rectified', () => {
    const split = boresightJson('rig', folder, '--split', '2x1', '--square', '30', '--stereo', scratch.path('halves'));
    expect(split.cameras).toMatchObject(pair.map(({ name, imageSize }) => ({ name, imageSize })));
    expect(poseErrors(split, pair).mm).toBeLessThan(0.5);
    expect(split.warnings).toContainEqual(expect.stringMatching(/6.png is skipped/));
    expect(readdirSync(scratch.path('halves'))).toHaveLength(split.baselines[0].sharedFrames);
  });

  test.skipIf(!ffmpeg)('in a video too', () => {
    const filmed = boresightJson('rig', `${folder}.y4m`, '--split', '2x1', '--square', '30');
    expect(poseErrors(filmed, pair).mm).toBeLessThan(0.5);
  });
});

test('--intrinsics holds the cameras of a rig file, or those that are named', () => {
  const file = scratch.path('rig.json');
  const both = boresightJson('rig', ...points, '--intrinsics', file);
  expect(both.cameras).toMatchObject(rig.cameras.map(({ parameters }) => ({ parameters, held: true })));
  expect(poseErrors(both, mixed).mm).toBeLessThan(0.5);
  const { stdout } = boresight('rig', ...points, ...SIZES, '--intrinsics', `auto,${file}#wide`);
  expect(stdout).toMatch(/left.csv: \S+ model, 960×720[^]*wide.csv: \S+ model, held, 960×800/);
});

test('--separate-boards places cameras back to back, and is asked for when it is missing', () => {
  const cameras = [SIMULATED_RIGS.ring[0], SIMULATED_RIGS.ring[2]];
  const files = simulateSeparateRig(cameras, { noisePx: 0.03 }).map(({ name, views }) =>
    scratch.write(`${name}.csv`, formatPoints(views)),
  );
  const args = ['rig', ...files, '--image-size', '960x800'];
  expect(
    poseErrors(boresightJson(...args, '--separate-boards', '-o', scratch.path('apart.json')), cameras).mm,
  ).toBeLessThan(1);
  expect(JSON.parse(readFileSync(scratch.path('apart.json'), 'utf8')).separateBoards).toBe(true);
  expect(boresight(...args)).toMatchObject({ status: 1, stderr: expect.stringMatching(/give --separate-boards/) });
});

test('wrong usage and broken chains are explained', () => {
  const strangers = simulateRig(mixed)[1].views.map((view, i) => ({ ...view, name: `shot${500 + i}` }));
  const cases = [
    [[points[0], ...SIZES], 2, /from 2 to 8/],
    [[points[0], points[0], ...SIZES], 2, /given twice/],
    [[folders[0]], 2, /give --split/],
    [[folders[0], '--split', '1x1'], 2, /2x1 is side by side/],
    [[...folders, '--split', '3x2'], 2, /12 cameras/],
    [[points[0], '--split', '2x1'], 2, /cuts photos or a video/],
    [[...points, '--intrinsics', `auto,${scratch.path('rig.json')}`], 2, /gives 3 cameras, and the rig has 2/],
    [
      [...points, ...SIZES, '--intrinsics', `${scratch.path('rig.json')}#wide`],
      1,
      /left.csv: It is 960×720, against 960×800/,
    ],
    [[...points, ...SIZES, '--pair', 'order'], 1, /each camera needs as many pictures/],
    [[...points], 2, /needs --image-size/],
    [[...points, ...SIZES, '--model', 'mei,mei,mei'], 2, /one for each of the 2 cameras/],
    [[...points, ...SIZES, '-o', points[1]], 2, /would be overwritten/],
    [[`${folders[0]}/cam0_00.png`, folders[1]], 2, /as a folder/],
    [[points[0], scratch.path('missing')], 1, /missing: There is no such file/],
    [
      [points[0], scratch.write('other.csv', formatPoints(strangers)), ...SIZES],
      1,
      /other.csv needs a view in common with left.csv.*is frame "0"/,
    ],
  ];
  for (const [args, status, message] of cases)
    expect(boresight('rig', ...args)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});
