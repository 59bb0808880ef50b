import { describe, expect, test } from 'vitest';
import { distancePx } from '../../../core/base/geometry/vector.ts';
import { Random } from '../../../core/base/math/random.ts';
import { rootMeanSquare } from '../../../core/base/math/statistics.ts';
import { lensOf } from '../../../core/camera/models/camera.ts';
import { solvePnP } from '../../../core/estimate/intrinsics/pnp.ts';
import { rmsOf } from '../../../core/estimate/intrinsics/fit.ts';
import { SIMULATED_CAMERAS, SIMULATED_KINDS } from '../../../core/simulate/cameras.ts';
import { BoardRenderer } from '../../../core/simulate/render.ts';
import { observe, randomPoses } from '../../../core/simulate/views.ts';
import { boardCorners, placeBoard } from '../../../core/targets/placement.ts';
import { pointsOfGrid } from '../../../core/targets/several-boards.ts';
import { parseTarget } from '../../../core/targets/target.ts';
import { pixelsOf } from '../../../core/targets/view.ts';
import { findCircles } from '../../../core/vision/detect/circles/find-circles.ts';
import { fisheyeErrorPx, viewsOf } from '../../support/circles.ts';
import { boardOf, flipped, inverted } from '../../support/coded.ts';

const renderers = Object.fromEntries(SIMULATED_KINDS.map((kind) => [kind, new BoardRenderer(SIMULATED_CAMERAS[kind])]));
const GRID = boardOf(parseTarget('circles:9x7'));

function held(board, changes) {
  const usual = { offAxisRad: 0, azimuthRad: 0, distanceMm: 400, tiltRad: 0.4, tiltAzimuthRad: 1, rollRad: 0.3 };
  return placeBoard(board, { ...usual, ...changes });
}

/** From each centre that was found to the nearest true one. */
function missesPx(grid, kind, board, pose) {
  const truth = pixelsOf(observe(SIMULATED_CAMERAS[kind], '', boardCorners(board), pose));
  return pointsOfGrid(grid).map((point) => Math.min(...truth.map((other) => distancePx(point, other))));
}

const changed = (image, valueOf) => ({
  ...image,
  data: image.data.map((value, i) => valueOf(value, i % image.width, Math.floor(i / image.width))),
});

describe.each(SIMULATED_KINDS)('through the %s', (kind) => {
  // With an even number of rows, an asymmetric grid differs from its mirror image.
  test.each(['circles:7x6', 'acircles:4x11', 'acircles:5x8'])('%s is whole and rightly numbered', async (text) => {
    const [camera, target] = [SIMULATED_CAMERAS[kind], parseTarget(text)];
    const board = boardOf(target);
    const images = randomPoses(camera, board, 2, new Random(4)).map((pose) => renderers[kind].render(board, pose));
    const { views, warnings } = await viewsOf([images[0], inverted(images[1])], target);
    expect(warnings).toEqual([]);
    expect(views.map(({ pointNames }) => pointNames.length)).toEqual([0, 1].map(() => boardCorners(board).length));
    for (const view of views) expect(rmsOf(solvePnP(lensOf(camera), view, Infinity, false))).toBeLessThan(0.1);
  });
});

test('a grid with an even number of rows is numbered in a mirror too', async () => {
  const board = boardOf(parseTarget('acircles:4x10'));
  const image = renderers.pinhole.render(board, held(board));
  const { views } = await viewsOf([image, flipped(image)], board.target);
  expect(views.map(({ pointNames }) => pointNames.length)).toEqual([40, 40]);
});

// The centroids themselves lie 0.4 to 0.8 px off in these views.
test.each([
  ['pinhole', 130],
  ['fisheye', 120],
])('the centres of large circles before the %s are free of the centroid’s bias', (kind, distanceMm) => {
  const pose = held(GRID, { distanceMm });
  const misses = missesPx(findCircles(renderers[kind].render(GRID, pose)), kind, GRID, pose);
  expect(misses.length).toBeGreaterThan(24);
  expect(rootMeanSquare(misses)).toBeLessThan(0.06);
});

test.each([
  ['5 px wide', { distanceMm: 2200 }, {}, (value) => value, 63],
  ['at 70° from square on', { tiltRad: 1.22 }, {}, (value) => value, 63],
  ['out of focus', {}, { blurPx: 3 }, (value) => value, 63],
  ['faint', {}, {}, (value) => 30_000 + 0.06 * value, 63],
  ['lit from one side', {}, {}, (value, x) => value * Math.exp(-x / 300), 63],
  ['partly behind a hand', {}, {}, (value, x, y) => (Math.hypot(x - 400, y - 300) < 75 ? 20_000 : value), 54],
])('circles are found %s', (_, placement, exposure, valueOf, count) => {
  const pose = held(GRID, placement);
  const grid = findCircles(changed(renderers.pinhole.render(GRID, pose, exposure), valueOf));
  expect(grid.corners).toHaveLength(count);
  expect(Math.max(...missesPx(grid, 'pinhole', GRID, pose))).toBeLessThan(0.1);
});

test.each([400, 1500])('neither a checkerboard nor rows of windows at %d mm are circles', (distanceMm) => {
  const [board, pose] = [boardOf([9, 7]), held(GRID, { distanceMm })];
  const isPane = (s, t) => Math.max(Math.abs(s - Math.round(s)), Math.abs(t - Math.round(t))) < 0.28;
  const windows = (s, t) => (Math.max(Math.abs(s - 4), Math.abs(t - 3)) > 4.5 ? null : isPane(s, t) ? 'ink' : 'paper');
  expect(findCircles(renderers.pinhole.render(board, pose))).toBeNull();
  expect(findCircles(renderers.pinhole.render(board, pose, {}, windows))).toBeNull();
});

test('a grid of the other arrangement, or of another size, is named for what it is', async () => {
  const board = boardOf(parseTarget('acircles:4x11'));
  const image = renderers.pinhole.render(board, held(board, { distanceMm: 600 }));
  const asSymmetric = await viewsOf([image], parseTarget('circles:4x11'));
  expect(asSymmetric.entries[0].reason).toMatch(/those of an asymmetric grid/);
  const transposed = await viewsOf([image], parseTarget('acircles:11x4'));
  expect(transposed.views).toEqual([]);
  expect(transposed.warnings).toEqual(['The photos show a board of 4×11 circles, not 11×4. Check the size given.']);
});

test('through a 200° fisheye, circles give a true error within 1.5 times a checkerboard’s', async () => {
  const errorOf = (text) => fisheyeErrorPx(renderers.fisheye, text, 11);
  const limitPx = 1.5 * (await errorOf('9x6'));
  expect(await errorOf('circles:9x6')).toBeLessThan(limitPx);
  expect(await errorOf('acircles:4x11')).toBeLessThan(limitPx);
});
