// How the window sorts dropped files into cameras and units.
import { expect, test } from 'vitest';
import { unitsOf } from '../../renderer/batch/units-of.ts';
import { groupFiles } from '../../renderer/import/grouping.ts';

const picked = (paths) => ({
  files: paths.map((path) => ({ name: path.split('/').at(-1) })),
  folders: paths.map((path) => path.split('/').slice(0, -1).join('/')),
});
const series = (...patterns) => patterns.flatMap((pattern) => [1, 2, 3, 4].map((i) => pattern.replace('#', `0${i}`)));

test.each([
  [series('rig/left/#.jpg', 'rig/right/#.jpg'), ['left', 'right'], true],
  [series('left#.jpg', 'right#.jpg'), ['left', 'right'], true],
  [series('cam0_#.png', 'cam1_#.png'), ['cam0', 'cam1'], true],
  [series('#_cam0.png', '#_cam1.png'), ['cam0', 'cam1'], true],
  [['a.mp4', 'b.mp4'], ['a', 'b'], false],
])('%j may be several cameras', (paths, names, together) =>
  expect(groupFiles(picked(paths))).toMatchObject({ groups: names.map((name) => ({ name })), together }),
);

test.each([
  [series('a/IMG_#.jpg')],
  [[...series('IMG_#.jpg'), 'board.jpg']],
  [series('2026-01-#_1200.jpg')],
  [['a.csv']],
])('%j is one camera', (paths) => expect(groupFiles(picked(paths))).toBeNull());

test.each([
  [
    ['line/a/1.jpg', 'line/b.csv', 'line/c/left/1.jpg', 'line/c/right/1.jpg', 'line/spec.json'],
    ['a', 'b', 'c'],
  ],
  [
    ['a/1.jpg', 'b/1.jpg'],
    ['a', 'b'],
  ],
  [['a/1.jpg', 'a/2.jpg'], ['a']],
  [
    ['a.csv', 'a.mp4'],
    ['a.csv', 'a.mp4'],
  ],
])('%j holds the units %j', (paths, names) => expect(unitsOf(picked(paths)).map(({ name }) => name)).toEqual(names));
