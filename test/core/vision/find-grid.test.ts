import { describe, expect, test } from 'vitest';
import { createGray } from '../../../core/base/image/image.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { SIMULATED_BOARD as BOARD, SIMULATED_CAMERAS, SIMULATED_KINDS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { observe, randomPoses } from '../../../core/simulate/views.ts';
import { withoutFalseRow } from '../../../core/targets/common/false-row.ts';
import { orientOnBoard } from '../../../core/targets/grid.ts';
import { boardCorners, placeBoard } from '../../../core/targets/placement.ts';
import { findGrid, findGrids } from '../../../core/vision/detect/corners/find-grid.ts';
import { needPythonOpenCv } from '../../support/needs.ts';
import { runPython } from '../../support/python.ts';

const PLAIN = {
  ...SIMULATED_CAMERAS.pinhole,
  parameters: { fx: 700, fy: 700, cx: 479.5, cy: 359.5, k1: 0, k2: 0, p1: 0, p2: 0, k3: 0 },
};
const plainRenderer = new BoardRenderer(PLAIN);

function facing(squarePx, changes = {}, board = BOARD) {
  const distanceMm = (700 * board.squareMm) / squarePx;
  return placeBoard(board, {
    offAxisRad: 0,
    azimuthRad: 0,
    distanceMm,
    tiltRad: 0.2,
    tiltAzimuthRad: 1,
    rollRad: 0.3,
    ...changes,
  });
}

/** Each corner's distance from the true corner of the same number. */
function numberedErrors(grid, camera, pose) {
  const { pixels } = observe(camera, '', boardCorners(BOARD), pose);
  return orientOnBoard(grid, BOARD.size).corners.map(([column, row, u, v]) =>
    Math.hypot(u - pixels[2 * (9 * row + column)], v - pixels[2 * (9 * row + column) + 1]),
  );
}

/** For part of a board: each corner is near a true one, and neighbours on the grid are neighbours on the board. */
function expectTrueLattice(grid, pose, tolerancePx, board = BOARD) {
  const { pixels, targetPoints, pointNames } = observe(PLAIN, '', boardCorners(board), pose);
  const places = grid.corners.map(([, , u, v]) => {
    const i = pointNames.findIndex((_, i) => Math.hypot(u - pixels[2 * i], v - pixels[2 * i + 1]) < tolerancePx);
    expect(i).toBeGreaterThanOrEqual(0);
    return [targetPoints[3 * i] / board.squareMm, targetPoints[3 * i + 1] / board.squareMm];
  });
  grid.corners.forEach(([column, row], i) => {
    const onBoard = Math.hypot(places[i][0] - places[0][0], places[i][1] - places[0][1]);
    expect(Math.hypot(column - grid.corners[0][0], row - grid.corners[0][1])).toBeCloseTo(onBoard, 9);
  });
}

function painted(image, brightnessAt) {
  return {
    ...image,
    data: image.data.map((value, i) => brightnessAt(i % image.width, Math.floor(i / image.width), value)),
  };
}

describe.each(SIMULATED_KINDS)('rendered %s boards', (kind) => {
  const camera = SIMULATED_CAMERAS[kind];
  const renderer = new BoardRenderer(camera);
  test.each([
    ['normal', {}],
    ['dark', { gain: 0.12, noise: 0.004 }],
    ['noisy', { noise: 0.02 }],
    ['blurred', { blurPx: 1.6 }],
  ])('%s: every corner, rightly numbered, within 0.05 px RMS', (_, exposure) => {
    const errors = randomPoses(camera, BOARD, 5, new Random(2)).flatMap((pose, seed) =>
      numberedErrors(findGrid(renderer.render(BOARD, pose, { ...exposure, seed })), camera, pose),
    );
    expect(errors).toHaveLength(5 * 54);
    expect(rootMeanSquare(errors)).toBeLessThan(0.05);
  });
  test('the empty room has no board', () => expect(findGrid(renderer.render(BOARD, null))).toBeNull());
});

test.each([6, 7, 9, 14, 30, 70])('squares of %d px are found', (squarePx) => {
  const errors = numberedErrors(findGrid(plainRenderer.render(BOARD, facing(squarePx))), PLAIN, facing(squarePx));
  expect(errors).toHaveLength(54);
  expect(rootMeanSquare(errors)).toBeLessThan(squarePx < 9 ? 0.1 : 0.05);
});

test('squares of 400 px with soft edges are found', () => {
  const wave = (x) => Math.tanh(16 * Math.sin((Math.PI * (x - 200.25)) / 400));
  const grid = findGrid(painted(createGray(2000, 1600), (x, y) => 30_000 + 25_000 * wave(x) * wave(y)));
  expect(grid.corners).toHaveLength(20);
  for (const [, , u, v] of grid.corners)
    expect([u % 400, v % 400]).toEqual([expect.closeTo(200.25, 1), expect.closeTo(200.25, 1)]);
});

test.each([
  [3, 3],
  [4, 3],
  [5, 5],
  [8, 6],
  [19, 13],
])('a board of %d×%d is measured', (columns, rows) => {
  const board = { size: [columns, rows], squareMm: 30 };
  const grid = findGrid(plainRenderer.render(board, facing(28, {}, board)));
  expect(grid.size.toSorted((a, b) => b - a)).toEqual([columns, rows]);
  expectTrueLattice(grid, facing(28, {}, board), 0.1, board);
});

test('a checkered surface seen edge on is no board', () => {
  const shelf = (heightPx) =>
    painted(createGray(600, 200), (x, y) => {
      const [s, t] = [(x - 50.3) / 50, (y - 50.3) / heightPx];
      const wave = Math.tanh(12 * Math.sin(Math.PI * s)) * Math.tanh(2 * Math.sin(Math.PI * t));
      return s > 0 && s < 8 && t > 0 && t < 7 ? 30_000 + 20_000 * wave : 50_000;
    });
  expect(findGrid(shelf(11)).corners).toHaveLength(42);
  expect(findGrid(shelf(6))).toBeNull();
});

test('a cropped board gives the part that shows', () => {
  const pose = facing(60, { offAxisRad: 0.5 });
  const grid = findGrid(plainRenderer.render(BOARD, pose));
  expect(grid.corners.length).toBeGreaterThanOrEqual(
    observe(PLAIN, '', boardCorners(BOARD), pose).pointNames.length - 3,
  );
  expect(grid.corners.length).toBeLessThan(54);
  expectTrueLattice(grid, pose, 0.2);
});

test.each([4000, 30_000, 60_000])('the grid grows round an object of brightness %d', (brightness) => {
  const grid = findGrid(
    painted(plainRenderer.render(BOARD, facing(50)), (x, y, value) =>
      Math.hypot(x - 500, (y - 420) / 2) < 62 ? brightness : value,
    ),
  );
  expect(grid.corners.length).toBeGreaterThan(38);
  expectTrueLattice(grid, facing(50), 0.5);
});

test("a shadow's edge across the board costs no accuracy worth naming", () => {
  const shadowed = painted(
    plainRenderer.render(BOARD, facing(50)),
    (x, y, value) => value * (0.7 + 0.3 * Math.tanh((x + 0.4 * y - 620) / 12)),
  );
  const errors = numberedErrors(findGrid(shadowed), PLAIN, facing(50));
  expect(errors).toHaveLength(54);
  expect(rootMeanSquare(errors)).toBeLessThan(0.1);
});

test('a board printed in negative is found', () => {
  expect(
    findGrid(painted(plainRenderer.render(BOARD, facing(40)), (x, y, value) => 65535 - value)).corners,
  ).toHaveLength(54);
});

test.each([
  ['noise', (random) => () => 65535 * random.next()],
  ['slanted stripes', (random) => (x, y) => 30_000 + 20_000 * Math.sin(0.6 * x + 0.3 * y) + 1500 * random.gaussian()],
  ['tiles', () => (x, y) => (x % 24 < 3 || y % 24 < 3 ? 8000 : 50_000)],
  ['bricks', () => (x, y) => ((x + 16 * Math.floor(y / 14)) % 32 < 3 || y % 14 < 3 ? 50_000 : 15_000)],
  ['dots', () => (x, y) => (Math.hypot((x % 20) - 10, (y % 20) - 10) < 6 ? 5000 : 55_000)],
  [
    'a scrap of tiny squares',
    () => (x, y) =>
      x > 100 && x < 114 && y > 100 && y < 122 ? 30_000 + 20_000 * Math.sin(0.8 * x) * Math.sin(0.8 * y) : 30_000,
  ],
  ['a blank wall', () => () => 40_000],
])('%s is no board', (_, pattern) => {
  const image = painted(createGray(400, 300), pattern(new Random(5)));
  expect([findGrid(image), findGrids(image)]).toEqual([null, []]);
});

test.each([
  [1, 1],
  [3, 500],
  [12, 12],
])('a picture of %d×%d has no board', (width, height) => {
  expect(findGrid(createGray(width, height))).toBeNull();
});

describe('faint and mottled boards', () => {
  const pose = facing(44);
  const photo = plainRenderer.render(BOARD, pose, { noise: 0 });
  /** A field of bumps about 25 px across, from −1 to 1. */
  const mottle = (x, y) =>
    (Math.sin(0.21 * x + 2 * Math.sin(0.07 * y)) + Math.sin(0.26 * y + 3 * Math.sin(0.05 * x))) / 2;
  const hotSpot = (x, y) => 45_000 * Math.exp(-((x - 450) ** 2 + (y - 340) ** 2) / 200 ** 2);

  test.each([
    [
      '1% of contrast under a hot spot',
      0.2,
      (noise) => (x, y, value) => 5000 + hotSpot(x, y) + 0.013 * value + 60 * noise(),
    ],
    ['0.4% of contrast', 0.2, (noise) => (x, y, value) => 30_000 + 0.005 * value + 30 * noise()],
    [
      'light that fades to 1%',
      0.2,
      (noise) => (x, y, value) => value * Math.min(1, Math.exp((300 - x) / 80)) + 300 + 30 * noise(),
    ],
    [
      'light squares like crumpled foil',
      0.5,
      (noise) => (x, y, value) => 5000 + Math.max(0, value - 5000) * (0.58 + 0.42 * mottle(x, y)) + 200 * noise(),
    ],
  ])('%s: every corner, within %d px RMS', (_, tolerancePx, painter) => {
    const random = new Random(3);
    const errors = numberedErrors(
      findGrid(
        painted(
          photo,
          painter(() => random.gaussian()),
        ),
      ),
      PLAIN,
      pose,
    );
    expect(errors).toHaveLength(54);
    expect(rootMeanSquare(errors)).toBeLessThan(tolerancePx);
  });

  test('a small faint board is found in a still photo', () => {
    const faint = painted(plainRenderer.render(BOARD, facing(14)), (x, y, value) => 30_000 + 0.01 * value);
    expect(rootMeanSquare(numberedErrors(findGrids(faint)[0], PLAIN, facing(14)))).toBeLessThan(0.2);
  });
});

describe('a false row', () => {
  /** The board, with squares of this height carried on beyond its top edge, as far as this column. */
  const photoWith = (height, lastColumn) =>
    plainRenderer.render(BOARD, facing(44), {}, (s, t) => {
      if (s < -1.5 || s > 9.5 || t < -2.5 || t > 6.5) return null;
      const row = t < -height ? -2 : Math.floor(t);
      if (s < -1 || s > (row === -2 ? lastColumn : 9) || t > 6 || t < -1 - height) return 'paper';
      return (Math.floor(s) + row) & 1 ? 'paper' : 'ink';
    });

  test.each([
    ['out of place', 0.88, 9],
    ['with gaps', 1, 3],
  ])('%s is dropped, and the board is whole', (_, height, lastColumn) => {
    const grid = findGrid(photoWith(height, lastColumn));
    expect(grid.size.toSorted()).toEqual([7, 9]);
    const errors = numberedErrors(withoutFalseRow(grid, BOARD.size), PLAIN, facing(44));
    expect(errors).toHaveLength(54);
    expect(Math.max(...errors)).toBeLessThan(0.2);
  });

  test('is not made up for a board that is truly larger', () => {
    expect(withoutFalseRow(findGrid(photoWith(1, 9)), BOARD.size)).toBeNull();
    expect(withoutFalseRow(findGrid(photoWith(0.88, 9)), [8, 6])).toBeNull();
  });
});

describe('several boards', () => {
  /** Each is its left, its top, its square's side, and its inner corners across and down. */
  const wallOf = (boards) =>
    painted(createGray(800, 600), (x, y) => {
      for (const [left, top, squarePx, columns, rows] of boards) {
        const [s, t] = [(x - left) / squarePx, (y - top) / squarePx];
        if (s < 0 || t < 0 || s >= columns + 1 || t >= rows + 1) continue;
        const edge = (squares) => Math.tanh(0.3 * squarePx * Math.sin(Math.PI * squares));
        return 31_500 - 23_500 * edge(s) * edge(t);
      }
      return 55_000;
    });
  const countsOf = (grids) => grids.map(({ corners }) => corners.length);

  test("each is found once, however its size differs, and findGrid's comes first", () => {
    const image = wallOf([
      [20, 20, 16, 6, 4],
      [300, 40, 7, 9, 6],
      [500, 300, 12, 7, 5],
    ]);
    const grids = findGrids(image);
    expect(countsOf(grids).sort()).toEqual([24, 35, 54]);
    expect(grids[0]).toEqual(findGrid(image));
    expect(findGrids(image, [9, 6])[0].corners).toHaveLength(54);
  });

  test('two large ones are found, and a scrap beside them is not', () => {
    const image = wallOf([
      [20, 20, 36, 9, 6],
      [420, 300, 24, 9, 6],
      [60, 400, 30, 3, 3],
    ]);
    expect(countsOf(findGrids(image))).toEqual([54, 54]);
  });

  test('beside one small board, another is found whose squares are a third as wide', () => {
    const image = wallOf([
      [20, 20, 24, 6, 4],
      [420, 300, 8, 9, 6],
    ]);
    expect(countsOf(findGrids(image))).toEqual([24, 54]);
  });

  test('one board is one, and none is none', () => {
    expect(countsOf(findGrids(plainRenderer.render(BOARD, facing(40))))).toEqual([54]);
    expect(findGrids(plainRenderer.render(BOARD, null))).toEqual([]);
  });
});

const python = needPythonOpenCv();
test.skipIf(!python)("corners agree with OpenCV's, so the pixel convention is the same", () => {
  const image = plainRenderer.render(BOARD, facing(45));
  const theirs = runPython(
    python,
    `image = (np.reshape(given, (720, 960)) >> 8).astype(np.uint8)
corners = cv2.findChessboardCorners(image, (9, 6))[1]
result = cv2.cornerSubPix(image, corners, (9, 9), (-1, -1), (3, 50, 1e-4)).reshape(-1, 2)`,
    image.data,
  );
  const gaps = findGrid(image).corners.map(([, , u, v]) =>
    Math.min(...theirs.map(([x, y]) => Math.hypot(u - x, v - y))),
  );
  expect(rootMeanSquare(gaps)).toBeLessThan(0.06);
});

test.each([8, 16, 64])('a drawing with no blur, whose squares of %d px meet between pixels, is found', (sidePx) => {
  const image = createGray(14 * sidePx, 11 * sidePx);
  image.data.forEach((_, i) => {
    const [column, row] = [i % image.width, i / image.width].map((at) => Math.floor(at / sidePx) - 2);
    image.data[i] = column >= 0 && column < 10 && row >= 0 && row < 7 && (column + row) % 2 === 0 ? 0 : 65535;
  });
  const { corners } = findGrid(image);
  expect(corners).toHaveLength(54);
  for (const [, , u, v] of corners) expect((u + v + 1.5) % sidePx).toBeCloseTo(0.5, 2);
});
