// Which target a set of photos shows, and of what size, given what the user said.
import { formatSize } from '../base/image/image.ts';
import { lowest } from '../base/math/statistics.ts';
import { reconcileCodes, type CodedDetections } from './coded-detections.ts';
import type { BoardSize } from './common/lattice.ts';
import { orientOnBoard, type CornerGrid } from './grid.ts';
import { isNamed, kindOf, type Target } from './registry.ts';
import { cornerCounts, countedPoints, markersOf } from './target.ts';

export interface ResolvedTarget {
  /** In the points that are measured: inner corners, for a coded target too, or circles. */
  board: BoardSize | null;
  coded: CodedDetections | null;
  /** The one given or recognised, as far as the photos bear it out. Null when none was given, and none found. */
  target: Target | null;
  /** The photos show checkerboards of several sizes, and `board` holds any of them. */
  mixedSizes?: boolean;
  /** Set when the size that was given is not the one that the photos show. The first warning then says so. */
  shownInstead?: Target;
  warnings: string[];
}

/** It ends the warning that the board is not of the size given, which a verdict looks for. */
export const WRONG_SIZE_ADVICE = 'Check the size given.';

/** Up to this fraction of photos may show something larger than the board, such as another board. */
const STRAY_FRACTION = 0.2;
/** A smaller size that this fraction of the photos show is the board's. Cropped views would each show another. */
const CONSISTENT_FRACTION = 0.6;
/** Of fewer photos, one or two may well be all that show the board. */
const MIN_SCENE_PHOTOS = 6;
/** A grid with gaps and fewer corners is a scrap. */
const MIN_CROPPED_CORNERS = 20;

export function commonest<T extends [number, number]>(sizes: T[]): T | undefined {
  const counts = new Map<string, number>();
  for (const size of sizes) counts.set(size.join(), (counts.get(size.join()) ?? 0) + 1);
  return lowest(sizes, (size) => 1 / (size[0] * size[1]) - (counts.get(size.join()) ?? 0));
}

const fitsOn = (grid: CornerGrid, board: BoardSize): boolean => orientOnBoard(grid, board) !== null;

/** With its longer count first, where the grid can be turned so. */
export function usualSizeOf(grid: CornerGrid): BoardSize {
  const landscape: BoardSize = [Math.max(...grid.size), Math.min(...grid.size)];
  return !grid.target || fitsOn(grid, landscape) ? landscape : grid.size;
}

/** One frame's grid, numbered as it will be in the next. The detector starts from whichever corner the noise favours. */
export function steadilyNumbered(grid: CornerGrid, stated: Target | null): CornerGrid {
  return (stated && orientOnBoard(grid, cornerCounts(stated))) ?? orientOnBoard(grid, usualSizeOf(grid)) ?? grid;
}

/** The commonest size, unless many grids exceed it: then the board is mostly cropped, and as large as any shows it. */
function inferBoard(grids: readonly CornerGrid[]): BoardSize | null {
  const sizes = grids.map(usualSizeOf);
  const usual = commonest(sizes);
  if (!usual) return null;
  if (grids.filter((grid) => !fitsOn(grid, usual)).length <= STRAY_FRACTION * grids.length) return usual;
  return [Math.max(...sizes.map(([columns]) => columns)), Math.max(...sizes.map(([, rows]) => rows))];
}

/**
 * Whether what was found is a part of the scene, such as a tiled floor. A board is the subject of its photos, so most of
 * them show it, or at least two show it whole. Nor does it show only in scraps.
 */
export function isScenery(grids: readonly CornerGrid[], photoCount: number): boolean {
  const whole = grids.filter(({ size, corners }) => corners.length === size[0] * size[1]);
  if (whole.length === 0 && grids.every(({ corners }) => corners.length < MIN_CROPPED_CORNERS)) return true;
  if (photoCount < MIN_SCENE_PHOTOS || 2 * grids.length >= photoCount) return false;
  return new Set(whole.map((grid) => String(usualSizeOf(grid)))).size === whole.length;
}

function resolveBoard(
  grids: readonly CornerGrid[],
  stated: BoardSize | null,
  sought: Target | null,
): { board: BoardSize | null; warning?: string; seen?: BoardSize } {
  const seen = inferBoard(grids);
  if (!stated || !seen) return { board: stated ?? seen };
  const showing = (board: BoardSize): number =>
    grids.filter((grid) => grid.size[0] * grid.size[1] === board[0] * board[1] && fitsOn(grid, board)).length;
  const isSeen = (board: BoardSize): boolean => String(board.toSorted()) === String(seen.toSorted());
  if (showing(stated) > STRAY_FRACTION * grids.length) return { board: stated };
  const corners: BoardSize = [stated[0] - 1, stated[1] - 1];
  if (!isNamed(sought) && isSeen(corners)) {
    const warning = `${formatSize(stated)} counts the board's squares. It has ${formatSize(corners)} inner corners, and that size is used.`;
    return { board: corners, warning };
  }
  const consistent = showing(seen) >= CONSISTENT_FRACTION * grids.length && showing(seen) > 1;
  const strays = grids.filter((grid) => !fitsOn(grid, stated)).length;
  if (strays <= STRAY_FRACTION * grids.length && (!consistent || isSeen(stated))) return { board: stated };
  return {
    board: stated,
    seen,
    warning: `The photos show a board of ${countedPoints(sought, seen)}, not ${formatSize(stated)}. ${WRONG_SIZE_ADVICE}`,
  };
}

/**
 * `sought` is what the detector looked for: the target that was `stated`, or that was recognised in its place. The size
 * of a target with no markers is settled here, from all the photos.
 */
export function resolveTarget(
  grids: readonly CornerGrid[],
  sought: Target | null,
  stated: Target | null,
  squareMm: number | null,
): ResolvedTarget {
  if (sought && markersOf(sought)) {
    const { coded, warnings } = reconcileCodes(grids, sought, squareMm);
    return { board: cornerCounts(coded.target), coded, target: coded.target, warnings };
  }
  const { board, warning, seen } = resolveBoard(grids, stated && cornerCounts(stated), sought);
  const target = isNamed(sought) ? kindOf(sought).withCounts(sought, board ?? cornerCounts(sought)) : board;
  const instead = seen && { shownInstead: isNamed(sought) ? kindOf(sought).withCounts(sought, seen) : seen };
  return { board, coded: null, target, ...instead, warnings: warning ? [warning] : [] };
}
