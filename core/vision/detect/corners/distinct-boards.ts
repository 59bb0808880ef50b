// Which of the grids grown in one photo are boards in their own right.
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { sum } from '../../../base/math/statistics.ts';
import type { CornerGrid } from '../../../targets/grid.ts';
import { Lattice } from './lattice.ts';

/** Beside another board, a grid with fewer corners, or more gaps, is as likely to be a pattern in the background. */
const MIN_CORNERS = 12;
const MIN_FILLED_FRACTION = 0.9;

/** The squares whose four corners are known, each clockwise in the picture. */
function squaresOf({ corners }: CornerGrid): Vec2[][] {
  const byPlace = new Map(corners.map(([column, row, u, v]): [number, Vec2] => [Lattice.key(column, row), [u, v]]));
  return corners
    .map(([column, row]) =>
      [0, 1, 2, 3].map((i) => byPlace.get(Lattice.key(column + (((i + 1) >> 1) & 1), row + (i >> 1)))),
    )
    .filter((square): square is Vec2[] => !square.includes(undefined));
}

/** Twice the area of a triangle, positive when it runs clockwise in the picture. */
function twiceArea([ax, ay]: Vec2, [bx, by]: Vec2, [cx, cy]: Vec2): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

/** Between the outermost corners. */
export function areaPx(grid: CornerGrid): number {
  return sum(squaresOf(grid).map(([a, b, c, d]) => twiceArea(a, b, c) + twiceArea(a, c, d))) / 2;
}

function covers(grid: CornerGrid, other: CornerGrid): boolean {
  const middles = squaresOf(other).map(([a, , c]): Vec2 => [(a[0] + c[0]) / 2, (a[1] + c[1]) / 2]);
  return squaresOf(grid).some((square) =>
    middles.some((middle) => square.every((corner, i) => twiceArea(corner, square[(i + 1) % 4], middle) >= 0)),
  );
}

/** `first`, then those of the grids that are no scraps and overlap no larger one. */
export function distinctBoards(first: CornerGrid, grids: readonly CornerGrid[]): CornerGrid[] {
  const boards = [first];
  for (const grid of grids.toSorted((a, b) => b.corners.length - a.corners.length)) {
    const { corners, size } = grid;
    if (grid === first || corners.length < Math.max(MIN_CORNERS, MIN_FILLED_FRACTION * size[0] * size[1])) continue;
    if (!boards.some((board) => covers(board, grid) || covers(grid, board))) boards.push(grid);
  }
  return boards;
}
