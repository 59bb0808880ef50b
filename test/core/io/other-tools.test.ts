// The other tools' own programs read what we write, and write what we read.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { cameraOf } from '../../../core/camera/models/camera.ts';
import { formatColmapModel } from '../../../core/io/interchange/colmap-model.ts';
import { convertCameras } from '../../../core/io/interchange/convert.ts';
import { joinCameras, readCameras } from '../../../core/io/interchange/read.ts';
import { CAMERAS, RIG } from '../../support/cameras.ts';
import { needColmap, needPythonOpenCv, needRosParser } from '../../support/needs.ts';
import { missesThroughOpenCv } from '../../support/opencv-files.ts';
import { scratchFolder } from '../../support/scratch.ts';

const [python, colmap, rosParser] = [needPythonOpenCv(), needColmap(), needRosParser()];
const scratch = scratchFolder();
const readBack = (name) => readCameras(readFileSync(scratch.path(name)));
const numbersOf = ({ imageSize, parameters }) => [...imageSize, ...Object.values(parameters)];
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test.skipIf(!python)('OpenCV’s prism, tilt and skew are read exactly, and written within the error stated', () =>
  expect(Math.max(...missesThroughOpenCv(python).flatMap(Object.values))).toBeLessThan(1e-6),
);

describe.skipIf(!rosParser)('ROS’s parser', () => {
  function through(text, name) {
    execFileSync(rosParser, [scratch.write('in.yaml', text), scratch.path(name)], { stdio: 'pipe' });
    return readBack(name);
  }

  test.each(['pinhole', 'rational', 'kannala-brandt'])('keeps a %s camera', (model) => {
    const [back] = through(convertCameras({ cameras: [CAMERAS[model]] }, 'ros').texts[0], 'out.yaml').cameras;
    expect([back.model, numbersOf(back)]).toEqual([model, near(numbersOf(CAMERAS[model]), 9)]);
  });

  test('turns a pair into INI files, to five decimals, that hold its baseline', () => {
    const { cameras } = joinCameras(convertCameras(RIG, 'ros').texts.map((text) => through(text, 'out.ini')));
    expect(numbersOf(cameras[1])).toEqual(near(numbersOf(RIG.cameras[1]), 4));
    expect(Math.hypot(...cameras[1].cameraFromRig.translation)).toBeCloseTo(
      Math.hypot(...RIG.cameras[1].cameraFromRig.translation),
      2,
    );
  });
});

describe.skipIf(!colmap)('COLMAP', () => {
  function through(folder, files, type) {
    for (const each of [folder, `${folder}-out`]) mkdirSync(scratch.path(each));
    for (const [name, contents] of Object.entries(files)) scratch.write(`${folder}/${name}`, contents);
    const paths = ['--input_path', scratch.path(folder), '--output_path', scratch.path(`${folder}-out`)];
    execFileSync('colmap', ['model_converter', ...paths, '--output_type', type], { stdio: 'pipe' });
  }

  test('reads every camera that we write, and we read its binary file of every model', () => {
    const fisheye = { ...CAMERAS.eucm, observedAnglesDeg: [0, 80] };
    const cameras = [cameraOf('pinhole', [640, 480], [500, 501, 320, 240]), RIG.cameras[0], CAMERAS.rational, fisheye];
    const others = [
      'SIMPLE_PINHOLE',
      'SIMPLE_RADIAL 0.1',
      'RADIAL 0.1 0.2',
      'SIMPLE_RADIAL_FISHEYE 0.1',
      'RADIAL_FISHEYE 0.1 0.2',
    ];
    const text =
      convertCameras({ cameras }, 'colmap').texts[0] +
      others.map((line, i) => `${i + 10} ${line.replace(/\S+/, '$& 640 480 500 320 240')}\n`).join('');
    through('cameras', { 'cameras.txt': text, 'images.txt': '', 'points3D.txt': '' }, 'BIN');
    expect(
      readBack('cameras-out/cameras.bin').cameras.map((camera) => [camera.name, camera.model, numbersOf(camera)]),
    ).toEqual(
      readCameras(Buffer.from(text)).cameras.map((camera) => [camera.name, camera.model, near(numbersOf(camera), 9)]),
    );
  });

  test.each([
    ['a.png', 3],
    ['fotó (1).png', 6],
  ])('reads a scene whole, with the photo %s under its own name', (name, count) => {
    const views = [name, 'b.png'].map((each, i) => ({ name: each, center: [i, 0, 0], rotation: [0, 0.1 * i, 0] }));
    const points = [0, 1, 2].map((i) => ({
      place: [i, 1, 5],
      color: [10, 20, 30 + i],
      errorPx: 0.25,
      observations: [0, 1].map((view) => ({ view, pixel: [300 + 200 * i, 200 + 400 * view] })),
    }));
    const files = formatColmapModel({ camera: CAMERAS.rational, method: 'general', views, points });
    expect(Object.keys(files)).toHaveLength(count);
    through(`scene${count}`, files, 'TXT');
    const rounded = (cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell).toPrecision(5));
    const linesOf = (text) =>
      text
        .split('\n')
        .filter((line) => /^\d/.test(line))
        .map((line) => line.trim().split(' ').map(rounded).join(' '))
        .sort();
    for (const file of ['cameras.txt', 'images.txt', 'points3D.txt'])
      expect(linesOf(readFileSync(scratch.path(`scene${count}-out/${file}`), 'utf8'))).toEqual(linesOf(files[file]));
  });
});
