import { expect, test } from 'vitest';
import { quarterTurns } from '../../../core/targets/common/lattice.ts';
import { steadilyNumbered } from '../../../core/targets/resolve-target.ts';
import { reconcileDetections } from '../../../core/targets/detections.ts';

function photo(name, [columns, rows], imageSize = [640, 480]) {
  const corners = Array.from({ length: columns * rows }, (_, i) => [
    i % columns,
    Math.floor(i / columns),
    20 * (i % columns),
    20 * Math.floor(i / columns),
  ]);
  return { name, imageSize, error: null, grid: { size: [columns, rows], firstSquareDark: true, corners } };
}

const showing = (...sizes) => sizes.map((size, i) => photo(`${i}.png`, size));
const found = ({ photos }) => photos.map(({ grid }) => grid !== null);

test('the size is inferred whichever way the board is turned', () => {
  expect(reconcileDetections(showing([9, 6], [6, 9], [7, 6]), null)).toMatchObject({ board: [9, 6], warnings: [] });
});

test('a board that is mostly cropped is as large as any photo shows it', () => {
  const survey = reconcileDetections(showing([5, 4], [5, 4], [9, 4], [6, 6]), null);
  expect(survey.board).toEqual([9, 6]);
  expect(found(survey)).toEqual([true, true, true, true]);
});

test('one photo of a larger board is left out by name', () => {
  const { board, photos } = reconcileDetections(showing(...new Array(6).fill([7, 5]), [11, 8]), null);
  expect(board).toEqual([7, 5]);
  expect(photos[6]).toMatchObject({ grid: null, reason: expect.stringContaining('11×8') });
});

test('counting squares is recognised and corrected', () => {
  const survey = reconcileDetections(showing([9, 6], [9, 6]), [10, 7]);
  expect(survey.board).toEqual([9, 6]);
  expect(survey.warnings[0]).toMatch(/10×7 counts the board's squares.*9×6 inner corners/);
});

test('a size that is too small gives no board, and names the true size', () => {
  const survey = reconcileDetections(showing([9, 6], [9, 6]), [7, 5]);
  expect(found(survey)).toEqual([false, false]);
  expect(survey.warnings[0]).toContain('9×6 inner corners, not 7×5');
});

test('a size that is too large is questioned, unless the boards are merely cropped', () => {
  expect(reconcileDetections(showing([7, 5], [7, 5], [7, 5]), [12, 9]).warnings).toHaveLength(1);
  expect(reconcileDetections(showing([7, 5], [9, 4], [6, 6]), [9, 6]).warnings).toEqual([]);
});

test('a photo of another size is skipped, and one a pixel off is used', () => {
  const survey = reconcileDetections(
    [photo('a', [9, 6], [480, 640]), photo('b', [9, 6], [641, 481]), ...showing([9, 6], [9, 6])],
    null,
  );
  expect(survey.imageSize).toEqual([640, 480]);
  expect(found(survey)).toEqual([false, true, true, true]);
  expect(survey.warnings).toEqual([
    expect.stringMatching(/^a is skipped.*480×640/),
    expect.stringMatching(/^b: .*641×481/),
  ]);
});

test('a tiled floor in a few photos of a scene is no board, unless its size is given or it recurs', () => {
  const bare = (name) => ({ name: `bare ${name}`, imageSize: showing([3, 3])[0].imageSize, error: null, grid: null });
  const among = (...sizes) => [...showing(...sizes), ...[1, 2, 3, 4, 5].map(bare)];
  const { board, photos } = reconcileDetections(among([7, 6], [5, 4]), null);
  expect([board, photos[0].reason]).toEqual([null, expect.stringContaining('give its size')]);
  expect(reconcileDetections(among([7, 6], [5, 4]), [7, 6]).photos[0].grid).not.toBeNull();
  expect(reconcileDetections(among([7, 6], [7, 6]), null).board).toEqual([7, 6]);
});

test.each([
  [[9, 6], null],
  [[7, 7], null],
  [
    [8, 6],
    [6, 8],
  ],
])('a live board of %j, given as %j, is numbered alike whichever corner the detector starts from', (size, stated) => {
  const [{ grid }] = showing(size);
  const tilted = {
    ...grid,
    corners: grid.corners.map(([column, row, u, v]) => [column, row, u + 0.2 * v, v - 0.2 * u]),
  };
  const numbered = quarterTurns(tilted).map((turned) => steadilyNumbered(turned, stated));
  expect(numbered).toEqual(numbered.map(() => numbered[0]));
  expect(numbered[0].size).toEqual(stated ?? size);
});
