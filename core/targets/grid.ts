import type { Vec2 } from '../base/geometry/vector.ts';
import { lowest } from '../base/math/statistics.ts';
import { withoutFalseRow } from './common/false-row.ts';
import type { BoardSize, GridCorner, LatticeGrid } from './common/lattice.ts';
import type { Layout } from './common/markers.ts';
import { kindOf, type Target } from './registry.ts';
import type { TargetView } from './view.ts';

export interface Board {
  size: BoardSize;
  squareMm: number;
  /** By default a plain checkerboard. */
  target?: Target | null;
}

/** What the markers of a coded target told. */
export interface GridCode {
  /** As it was seen, which may be with its columns and rows exchanged. */
  target: Target;
  layout: Layout;
  /** Set when the part in view fits the other layout too. That would add this to each column and row. */
  otherLayoutShift: number[] | null;
  /** How many were read and agree. */
  markers: number;
  /** The picture is reversed, as by a mirror. */
  mirrored: boolean;
  /** Light ink on a dark ground. */
  inverted: boolean;
  /** In squares: the gap between markers, or where they have none, a marker's side. */
  measuredShare: number | null;
}

/**
 * Corners on a lattice. Some may be missing. A plain board's rows run clockwise of its columns in the picture; a coded
 * target's columns and rows are the board's own, however it is seen.
 */
export interface CornerGrid extends LatticeGrid {
  code?: GridCode;
  /** For a named target that has no markers. */
  target?: Target;
}

/** Either way round. */
export function fitsWithin(size: BoardSize, outer: BoardSize): boolean {
  return Math.max(...size) <= Math.max(...outer) && Math.min(...size) <= Math.min(...outer);
}

/** Either way round. */
export function sameSize(a: BoardSize, b: BoardSize): boolean {
  return fitsWithin(a, b) && fitsWithin(b, a);
}

/** How strongly the columns count up toward the right of the picture, and the rows toward the bottom. */
function uprightness({ corners }: LatticeGrid): number {
  const [firstColumn, firstRow, firstU, firstV] = corners[0];
  return corners.reduce(
    (total, [column, row, u, v]) => total + (column - firstColumn) * (u - firstU) + (row - firstRow) * (v - firstV),
    0,
  );
}

/**
 * Turns a grid so that it lies on the board, or returns null when it is too large. A part of a board cannot be placed, so
 * it is numbered from its own corner.
 */
export function orientOnBoard(grid: CornerGrid, board: BoardSize): CornerGrid | null {
  if (grid.code) return String(grid.size) === String(board) ? grid : null;
  const best = lowest(kindOf(grid.target).numberings?.(grid, board) ?? [], (turn) => -uprightness(turn));
  if (best) return { ...grid, ...best, corners: best.corners.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]) };
  const trimmed = !grid.target && withoutFalseRow(grid, board);
  return trimmed ? orientOnBoard(trimmed, board) : null;
}

/** The size of a board's cells. Without `squareMm`, lengths count squares. */
export interface CellSize {
  squareMm?: number | null;
  /** For cells that are not square, their size along the board's second count. `squareMm` is then along its first. */
  squareHeightMm?: number | null;
}

export function cellSidesOf({ squareMm, squareHeightMm }: CellSize): Vec2 {
  return squareMm ? [squareMm, squareHeightMm ?? squareMm] : [1, 1];
}

/** `squareMm` may be a cell's width and height. */
export function viewOfGrid(
  name: string,
  { corners, code, target: named }: CornerGrid,
  board: BoardSize,
  squareMm: number | Vec2,
): TargetView {
  const [width, height] = typeof squareMm === 'number' ? [squareMm, squareMm] : squareMm;
  const target = code?.target ?? named ?? board;
  const placeOf = ([column, row]: GridCorner): number[] => [...kindOf(target).pointAt(target, column, row), 0];
  return {
    ...(code && !code.otherLayoutShift && { absolute: true }),
    name,
    pointNames: corners.map(([column, row]) => String(row * board[0] + column)),
    pixels: new Float64Array(corners.flatMap(([, , u, v]) => [u, v])),
    targetPoints: Float64Array.from(corners.flatMap(placeOf), (squares, i) => squares * (i % 3 === 1 ? height : width)),
  };
}
