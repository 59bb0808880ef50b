// A frame, a caption or the clutter beside a checkerboard can pass for one more row of corners.
import { median } from '../../base/math/statistics.ts';
import type { BoardSize, GridCorner, LatticeGrid } from './lattice.ts';

/** In squares. A true row lies this close to where the three before it put it, but for the rim of a fisheye. */
const TRUE_ROW_STRAY = 0.02;
/** Of two opposite rows, the false one must be this many times as doubtful as the other. */
const MIN_DOUBT_RATIO = 2;

/** How far an outer row or column strays from the three inside it, in squares, made larger by its gaps. */
function doubtOf({ size, corners }: LatticeGrid, axis: number, end: number): number {
  const byPlace = new Map(corners.map((corner) => [`${corner[axis]},${corner[1 - axis]}`, corner]));
  const line = corners.filter((corner) => corner[axis] === end);
  const strays = line.flatMap((corner) => {
    const [a, b, c] = [1, 2, 3].map((steps) => byPlace.get(`${end ? end - steps : steps},${corner[1 - axis]}`));
    if (!a || !b || !c) return [];
    const miss = [2, 3].map((i) => corner[i] - 3 * a[i] + 3 * b[i] - c[i]);
    return Math.hypot(...miss) / Math.hypot(a[2] - b[2], a[3] - b[3]);
  });
  return Math.max(TRUE_ROW_STRAY, median(strays) || 0) * (size[1 - axis] / line.length);
}

function withoutLine<Grid extends LatticeGrid>(grid: Grid, axis: number, end: number): Grid {
  const [columnShift, rowShift] = [0, 1].map((each) => Number(each === axis && end === 0));
  return {
    ...grid,
    size: grid.size.map((count, each) => count - Number(each === axis)),
    firstSquareDark: grid.firstSquareDark !== (end === 0),
    corners: grid.corners
      .filter((corner) => corner[axis] !== end)
      .map(([column, row, u, v]): GridCorner => [column - columnShift, row - rowShift, u, v]),
  };
}

/**
 * A grid that is one row or one column too large for the board, less the line that is out of place or full of gaps.
 * Null when neither of the outer lines is clearly the false one: the board is then larger than was thought.
 */
export function withoutFalseRow<Grid extends LatticeGrid>(grid: Grid, board: BoardSize): Grid | null {
  const lines = [0, 1]
    .filter((axis) => {
      const size = grid.size.map((count, each) => count - Number(each === axis));
      return Math.max(...size) <= Math.max(...board) && Math.min(...size) <= Math.min(...board);
    })
    .flatMap((axis) => [0, grid.size[axis] - 1].map((end) => ({ axis, end, doubt: doubtOf(grid, axis, end) })))
    .sort((a, b) => b.doubt - a.doubt);
  const isClear = lines.length > 0 && lines[0].doubt >= MIN_DOUBT_RATIO * lines[1].doubt;
  return isClear ? withoutLine(grid, lines[0].axis, lines[0].end) : null;
}
