// The prints are OpenCV's own drawings, so the numbering is checked against it and not against our artwork.
import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { parseTargetFile } from '../../../core/io/files/target-file.ts';
import { SIMULATED_CAMERAS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { randomPoses } from '../../../core/simulate/views.ts';
import { viewOfGrid } from '../../../core/targets/grid.ts';
import { formatTarget, parseTarget } from '../../../core/targets/target.ts';
import { detectorFor } from '../../../core/vision/detect/find-target.ts';
import { aprilGrid, boardOf, charuco, errorsPx, flipped, inverted, printOf } from '../../support/coded.ts';

const CASES = [
  { name: 'ChArUco', target: charuco(7, 5), layout: 'current' },
  { name: 'ChArUco with even rows', target: charuco(7, 6), layout: 'current' },
  { name: 'ChArUco before 4.6', target: charuco(7, 6), layout: 'legacy' },
  { name: 'ChArUco from id 17', target: { ...charuco(7, 5), firstId: 17 }, layout: 'current' },
  { name: 'AprilGrid', target: aprilGrid(4, 3), layout: 'current' },
  { name: 'AprilGrid from id 20', target: { ...aprilGrid(4, 3), firstId: 20 }, layout: 'current' },
];
const renderers = Object.fromEntries(
  ['pinhole', 'fisheye'].map((kind) => [kind, new BoardRenderer(SIMULATED_CAMERAS[kind])]),
);

describe.each(CASES)('$name', async ({ target, layout }) => {
  const [board, find] = [boardOf(target), await detectorFor(target)];
  const print = await printOf(target, { legacy: layout === 'legacy' });
  const count = board.size[0] * board.size[1];
  const shoot = (kind, seed) => {
    const [pose] = randomPoses(SIMULATED_CAMERAS[kind], board, 1, new Random(seed));
    const errorsOf = (grid) =>
      errorsPx(viewOfGrid('', grid, board.size, board.squareMm), SIMULATED_CAMERAS[kind], pose);
    return { image: renderers[kind].render(board, pose, { seed }, print), errorsOf };
  };
  const { image, errorsOf } = shoot('pinhole', 1);

  test.each(['pinhole', 'fisheye'])('each corner is where the %s puts it', (kind) => {
    const shot = shoot(kind, 2);
    const { grid } = find(shot.image);
    expect(grid.code.layout).toBe(layout);
    expect(grid.corners.length).toBeGreaterThan(0.9 * count);
    expect(rootMeanSquare(shot.errorsOf(grid))).toBeLessThan(0.2);
  });

  test('inverted, it gives the same corners', () => {
    const { grid } = find(inverted(image));
    expect(grid.code).toMatchObject({ layout, inverted: true });
    expect(grid.corners).toHaveLength(count);
    expect(Math.max(...errorsOf(grid))).toBeLessThan(0.5);
  });

  test('reversed by a mirror, its corners keep their names', () => {
    const { grid } = find(flipped(image));
    expect(grid.code.mirrored).toBe(!find(image).grid.code.mirrored);
    const corners = grid.corners.map(([column, row, u, v]) => [column, row, image.width - 1 - u, v]);
    expect(corners).toHaveLength(count);
    expect(Math.max(...errorsOf({ ...grid, corners }))).toBeLessThan(0.5);
  });

  test('half hidden, the rest is found and nothing is made up', () => {
    const columns = find(image)
      .grid.corners.map(([, , u]) => u)
      .sort((a, b) => a - b);
    const edge = columns[Math.floor(0.6 * count)];
    const { grid } = find({ ...image, data: image.data.map((value, i) => (i % image.width > edge ? 30_000 : value)) });
    expect(grid.corners.length).toBeGreaterThan(0.3 * count);
    expect(Math.max(...errorsOf(grid))).toBeLessThan(1);
  });
});

test('corners of a plain pattern that joins the board get no id', async () => {
  const [target, camera] = [charuco(9, 6), SIMULATED_CAMERAS.pinhole];
  const [board, marked] = [boardOf(target), await printOf(target)];
  // Beyond the fifth square, the squares are plain and a fifth narrower.
  const print = (s, t) => {
    if (s < 4 || s > 8 || t < -1 || t > 5) return marked(s, t);
    return (Math.floor((s - 4) / 0.8) + Math.floor(t)) & 1 ? 'paper' : 'ink';
  };
  const [pose] = randomPoses(camera, board, 1, new Random(1));
  const { grid } = (await detectorFor(target))(renderers.pinhole.render(board, pose, {}, print));
  expect(grid.corners).toHaveLength(25);
  expect(Math.max(...errorsPx(viewOfGrid('', grid, board.size, board.squareMm), camera, pose))).toBeLessThan(0.5);
});

test('markers of another dictionary give no board', async () => {
  const target = charuco(7, 5);
  const [pose] = randomPoses(SIMULATED_CAMERAS.pinhole, boardOf(target), 1, new Random(1));
  const image = renderers.pinhole.render(boardOf(target), pose, {}, await printOf(target));
  expect((await detectorFor(charuco(7, 5, '6X6_250')))(image).grid).toBeNull();
});

test.each([
  ['charuco:5x7', /dictionary/],
  ['charuco:20x20:4X4_50', /need 200 markers/],
  ['charuco:7x5:4X4_50:40', /from id 40 to 56, and 4X4_50 ends at 49/],
  ['aprilgrid:6x6:0.3', /id of the first marker/],
  ['aprilgrid:1x1', /too few corners/],
  ['hexagons:4x4', /Give a checkerboard/],
])('%s is refused with its cause', (text, cause) => expect(() => parseTarget(text)).toThrow(cause));

test.each(['charuco:7x5:4X4_250:17', 'aprilgrid:5x4:20'])(
  '%s keeps its first id, and a first id of 0 is none',
  (text) => {
    expect(parseTarget(text).firstId).toBe(Number(text.split(':').at(-1)));
    expect(formatTarget(parseTarget(text))).toBe(text);
    expect(parseTarget(text.replace(/\d+$/, '0'))).toStrictEqual(parseTarget(text.replace(/:\d+$/, '')));
  },
);

test("Kalibr's codeOffset is the first id", () => {
  const yaml = 'target_type: aprilgrid\ntagCols: 5\ntagRows: 4\ntagSize: 0.03\ntagSpacing: 0.3\ncodeOffset: 20\n';
  expect(parseTargetFile(new TextEncoder().encode(yaml)).board).toEqual({ ...aprilGrid(5, 4), firstId: 20 });
});
