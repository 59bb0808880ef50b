import type { GrayImage } from '../../../base/image/image.ts';
import { lowest } from '../../../base/math/statistics.ts';
import type { BoardSize } from '../../../targets/common/lattice.ts';
import { fitsWithin, sameSize, type CornerGrid } from '../../../targets/grid.ts';
import { areaPx, distinctBoards } from './distinct-boards.ts';
import { GridSearch } from './grid-search.ts';

/** With no size given, a complete grid of this many corners ends the search. */
const CONVINCING_CORNERS = 20;
/**
 * The largest pyramid level on which a faint board is sought, in pixels. The first shows squares of a thirtieth of the
 * picture's width, and costs about half a millisecond. The second takes in the whole of a thermal picture.
 */
const QUICK_FAINT_PIXELS = 40_000;
const THOROUGH_FAINT_PIXELS = 400_000;
/** Of its rectangle. The search for faint boards is lenient with each corner, so it must be strict with the whole. */
const MIN_FAINT_FILLED_FRACTION = 0.8;
/** Of the picture. The boards of a calibration room cover 1% to 2% each, and one held up to the camera covers more. */
const LARGE_BOARD_FRACTION = 0.03;

function endsSearch(grid: CornerGrid, expected?: BoardSize): boolean {
  if (grid.corners.length < grid.size[0] * grid.size[1]) return false;
  if (!expected) return grid.corners.length >= CONVINCING_CORNERS;
  return sameSize(grid.size, expected) || sameSize(grid.size, [expected[0] - 1, expected[1] - 1]);
}

/** Looks for a faint or mottled board, unless the ordinary search has found a fair part of one. */
function faintGrid(
  search: GridSearch,
  found: readonly CornerGrid[],
  maxPixels: number,
  expected?: BoardSize,
): CornerGrid | null {
  if (found.some(({ corners }) => corners.length >= CONVINCING_CORNERS)) return null;
  const { pyramid } = search;
  const grids: CornerGrid[] = [];
  for (let level = pyramid.length - 1; level >= 0 && pyramid[level].data.length <= maxPixels; level--) {
    for (const grid of search.faintGridsOn(level)) {
      if (endsSearch(grid, expected)) return grid;
      const { corners, size } = grid;
      if (corners.length >= Math.max(CONVINCING_CORNERS, MIN_FAINT_FILLED_FRACTION * size[0] * size[1]))
        grids.push(grid);
    }
  }
  return likeliest(grids, expected);
}

/** For when no grid ended the search. */
function likeliest(grids: readonly CornerGrid[], expected?: BoardSize): CornerGrid | null {
  const fitting = expected ? grids.filter(({ size }) => fitsWithin(size, expected)) : grids;
  const largest = lowest(grids, ({ corners }) => -corners.length);
  const largestFitting = lowest(fitting, ({ corners }) => -corners.length);
  // A scrap of pattern must not hide the fact that the real board is larger than the size given.
  const convincing = expected && largestFitting && 2 * largestFitting.corners.length > expected[0] * expected[1];
  return (convincing ? largestFitting : largest) ?? null;
}

/**
 * Finds the checkerboard in a photo, whole or in part. Saddle points are refined, and a grid grows from neighbour to
 * neighbour, after Geiger et al. (docs/sources.md). The search runs from the coarsest pyramid level to the finest, so a
 * large board costs little. `expected` only chooses between several boards: the grid returned is what was seen.
 * A `finestLevel` above 0 asks for speed, and then no faint board is sought.
 */
export function findGrid(image: GrayImage, expected?: BoardSize, finestLevel = 0): CornerGrid | null {
  const search = new GridSearch(image);
  const grids: CornerGrid[] = [];
  for (let level = search.pyramid.length - 1; level >= finestLevel; level--) {
    for (const grid of search.gridsOn(level)) {
      if (endsSearch(grid, expected)) return grid;
      grids.push(grid);
    }
  }
  const faint = finestLevel === 0 ? faintGrid(search, grids, QUICK_FAINT_PIXELS, expected) : null;
  return faint ?? likeliest(grids, expected);
}

/**
 * A board that was found on `level` is taken to be alone if no other shows down to this level. The finer levels are
 * costly, and hold only boards with squares several times smaller.
 */
function finestLevelBeside(grid: CornerGrid, level: number, { width, height }: GrayImage): number {
  return areaPx(grid) > LARGE_BOARD_FRACTION * width * height ? Math.max(1, level - 1) : level - 2;
}

/**
 * Every distinct checkerboard of a photo: first the one that `findGrid` gives, then the others, most corners first.
 * It finds smaller faint boards than `findGrid` does.
 */
export function findGrids(image: GrayImage, expected?: BoardSize, finestLevel = 0): CornerGrid[] {
  const search = new GridSearch(image);
  const grids: CornerGrid[] = [];
  let chosen: { grid: CornerGrid; aloneAtLevel: number } | undefined;
  for (let level = search.pyramid.length - 1; level >= finestLevel; level--) {
    for (const grid of search.gridsOn(level)) {
      grids.push(grid);
      if (!endsSearch(grid, expected)) continue;
      search.settle(grid, level);
      chosen ??= { grid, aloneAtLevel: finestLevelBeside(grid, level, image) };
    }
    if (chosen && level <= chosen.aloneAtLevel && distinctBoards(chosen.grid, grids).length === 1) break;
  }
  const first = chosen?.grid ?? faintGrid(search, grids, THOROUGH_FAINT_PIXELS, expected) ?? likeliest(grids, expected);
  return first ? distinctBoards(first, grids) : [];
}
