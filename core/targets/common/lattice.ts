import { InputError } from '../../base/errors.ts';
import type { GrayImage } from '../../base/image/image.ts';

/** Counted in the points that are measured: for a checkerboard, the inner corners, where four squares meet. */
export type BoardSize = [columns: number, rows: number];

export type GridCorner = [column: number, row: number, u: number, v: number];

/** Points on a lattice, as one picture shows them. Some may be missing. */
export interface LatticeGrid {
  size: BoardSize;
  /** The colour of the square between corners (0, 0) and (1, 1). */
  firstSquareDark: boolean;
  corners: GridCorner[];
  /** How far the typical edge takes to go from dark to light. A sharp photo gives about 4 px. */
  edgeWidthPx: number;
}

/** Each step of `finestLevel` makes a picture with no board four times cheaper, and doubles the smallest one found. */
export type GridDetector<Grid = LatticeGrid> = (image: GrayImage, finestLevel?: number) => GridFinding<Grid>;

export interface GridFinding<Grid = LatticeGrid> {
  grid: Grid | null;
  /** There is no grid, but there is a board whose markers are not the target's, or are illegible. */
  misfit: boolean;
}

export const MIN_BOARD_SIDE = 3;
export const MAX_BOARD_SIDE = 200;

/** How far a column or a row lies from the first, in squares, when every second one is `spacing` wide. */
export function squaresAlong(index: number, spacing: number): number {
  return (index >> 1) * (1 + spacing) + (index & 1);
}

/** The same points with their columns and rows counted from zero, and how many there are of each. */
export function fromOrigin(points: readonly GridCorner[]): Pick<LatticeGrid, 'size' | 'corners'> {
  const [columns, rows] = [0, 1].map((axis) => points.map((point) => point[axis]));
  const [left, top] = [Math.min(...columns), Math.min(...rows)];
  return {
    size: [Math.max(...columns) - left + 1, Math.max(...rows) - top + 1],
    corners: points.map(([column, row, u, v]) => [column - left, row - top, u, v]),
  };
}

function quarterTurn({ size: [columns, rows], firstSquareDark, corners, ...rest }: LatticeGrid): LatticeGrid {
  return {
    ...rest,
    size: [rows, columns],
    firstSquareDark: firstSquareDark === (rows % 2 === 0),
    corners: corners.map(([column, row, u, v]) => [rows - 1 - row, column, u, v]),
  };
}

/** The grid as it is, and numbered from each of its other three corners. */
export function quarterTurns(grid: LatticeGrid): LatticeGrid[] {
  const turns = [grid];
  for (let i = 0; i < 3; i++) turns.push(quarterTurn(turns[i]));
  return turns;
}

/** Those that fit on the board as they lie. */
export function fitting(grids: readonly LatticeGrid[], [columns, rows]: BoardSize): LatticeGrid[] {
  return grids.filter(({ size }) => size[0] <= columns && size[1] <= rows);
}

/** Reads "9x6". */
export function parseCounts(text: string): [columns: number, rows: number] | null {
  const match = /^\s*(\d+)\s*[x×*]\s*(\d+)\s*$/i.exec(text);
  return match && [Number(match[1]), Number(match[2])];
}

export function parseBoardSize(text: string): BoardSize {
  const size = parseCounts(text);
  if (!size) throw new InputError('Give the inner corners of a checkerboard as columns x rows, such as 9x6.');
  if (Math.min(...size) < MIN_BOARD_SIDE || Math.max(...size) > MAX_BOARD_SIDE)
    throw new InputError(`A board has from ${MIN_BOARD_SIDE} to ${MAX_BOARD_SIDE} inner corners on each side.`);
  return size;
}
