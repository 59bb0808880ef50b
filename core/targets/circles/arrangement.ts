// How circles are numbered. The detector joins nearest neighbours, which in an asymmetric grid are the diagonal ones.
import { lowest } from '../../base/math/statistics.ts';
import {
  fitting,
  fromOrigin,
  quarterTurns,
  type BoardSize,
  type GridCorner,
  type LatticeGrid,
} from '../common/lattice.ts';

export type Arrangement = 'circles' | 'acircles';

/** OpenCV's: every second row is shifted by one spacing, and the circles of a row are two spacings apart. */
export function staggeredPlace(column: number, row: number): [x: number, y: number] {
  return [2 * column + (row & 1), row];
}

/** Numbers circles that lie at these places, in spacings. A grid that lacks a first circle starts one place in. */
function staggered(places: LatticeGrid): LatticeGrid[] {
  const shifts =
    (places.corners[0][0] + places.corners[0][1]) % 2 === 0
      ? [[0, 0]]
      : [
          [1, 0],
          [0, 1],
        ];
  return shifts.map(([right, down]) => ({
    ...places,
    size: [Math.ceil((places.size[0] + right) / 2), places.size[1] + down],
    corners: places.corners.map(([x, y, u, v]) => [(x + right) >> 1, y + down, u, v]),
  }));
}

/**
 * Turned each way, and then reflected too. With an even number of rows the grid differs from its mirror image, which no
 * turn can number.
 */
function staggeredNumberings(grid: LatticeGrid, places: GridCorner[]): LatticeGrid[][] {
  const reflected = places.map(([x, y, u, v]): GridCorner => [x, -y, u, v]);
  return [places, reflected].map((each) => quarterTurns({ ...grid, ...fromOrigin(each) }).flatMap(staggered));
}

export function staggeredOnBoard(grid: LatticeGrid, board: BoardSize): LatticeGrid[] {
  const places = grid.corners.map(([column, row, u, v]): GridCorner => [...staggeredPlace(column, row), u, v]);
  const [turned, reflected] = staggeredNumberings(grid, places).map((each) => fitting(each, board));
  return turned.length > 0 ? turned : reflected;
}

/** The fraction of the grid's places that hold a circle. */
export function fillOf({ size, corners }: LatticeGrid): number {
  return corners.length / (size[0] * size[1]);
}

/** Only an asymmetric grid has circles with a single neighbour, at two of its corners. Elsewhere they are clutter. */
function withoutLoneCircles(grid: LatticeGrid): LatticeGrid {
  const places = new Set(grid.corners.map(([column, row]) => `${column},${row}`));
  const has = (column: number, row: number): boolean => places.has(`${column},${row}`);
  const kept = grid.corners.filter(([x, y]) => (has(x - 1, y) || has(x + 1, y)) && (has(x, y - 1) || has(x, y + 1)));
  return { ...grid, ...fromOrigin(kept) };
}

/** The detector's lattice in the smallest grid of this arrangement that holds it. */
export function arrange(lattice: LatticeGrid, arrangement: Arrangement): LatticeGrid {
  if (arrangement === 'circles') return withoutLoneCircles(lattice);
  const places = lattice.corners.map(([i, j, u, v]): GridCorner => [i - j, i + j, u, v]);
  // Of two sizes with as many places, that with more rows, as in OpenCV's 4x11.
  const costOf = ({ size: [columns, rows] }: LatticeGrid): number => columns * rows + 1 / rows;
  return lowest(staggeredNumberings(lattice, places).flat(), costOf) ?? lattice;
}
