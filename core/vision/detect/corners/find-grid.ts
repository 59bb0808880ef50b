import type { GrayImage } from '../../../base/image/image.ts';
import { buildPyramid } from '../../../base/image/pyramid.ts';
import { lowest } from '../../../base/math/statistics.ts';
import type { BoardSize } from '../../../targets/common/lattice.ts';
import { fitsWithin, sameSize, type CornerGrid } from '../../../targets/grid.ts';
import { Claims } from './claims.ts';
import { CornerProbe } from './corner-probe.ts';
import { areaPx, distinctBoards } from './distinct-boards.ts';
import { growLattice, isRegular, polishLattice } from './grow.ts';
import type { Lattice } from './lattice.ts';
import { findSaddles } from './saddles.ts';
import { SaddleIndex, seedLattice } from './seed.ts';

const MIN_CORNERS = 9;
/** With no size given, a complete grid of this many corners ends the search. */
const CONVINCING_CORNERS = 20;
const MAX_SEEDS_PER_LEVEL = 1500;
/** Of the picture. The boards of a calibration room cover 1% to 2% each, and one held up to the camera covers more. */
const LARGE_BOARD_FRACTION = 0.03;

function gridOf(lattice: Lattice, edgeWidthPx: number): CornerGrid | null {
  if (lattice.size < MIN_CORNERS || !isRegular(lattice)) return null;
  const corners = lattice.corners().sort((a, b) => a.row - b.row || a.column - b.column);
  const firstRow = corners[0].row;
  const firstColumn = Math.min(...corners.map(({ column }) => column));
  const size: BoardSize = [
    Math.max(...corners.map(({ column }) => column)) - firstColumn + 1,
    corners[corners.length - 1].row - firstRow + 1,
  ];
  if (Math.min(...size) < 3) return null;
  return {
    size,
    edgeWidthPx,
    firstSquareDark: lattice.polarityAt(firstColumn, firstRow) < 0,
    corners: corners.map(({ column, row, x, y }) => [column - firstColumn, row - firstRow, x, y]),
  };
}

function endsSearch(grid: CornerGrid, expected?: BoardSize): boolean {
  if (grid.corners.length < grid.size[0] * grid.size[1]) return false;
  if (!expected) return grid.corners.length >= CONVINCING_CORNERS;
  return sameSize(grid.size, expected) || sameSize(grid.size, [expected[0] - 1, expected[1] - 1]);
}

/** The grids that the saddles of one pyramid level start, strongest saddle first. */
class GridSearch {
  readonly pyramid: readonly GrayImage[];
  private readonly probe: CornerProbe;
  private readonly claims = new Claims();

  constructor(image: GrayImage) {
    this.pyramid = buildPyramid(image);
    this.probe = new CornerProbe(this.pyramid);
  }

  *gridsOn(level: number): Generator<CornerGrid> {
    const { pyramid, probe, claims } = this;
    const saddles = findSaddles(pyramid[level]);
    const index = new SaddleIndex(saddles, pyramid[level]);
    for (const saddle of saddles.sort((a, b) => b.score - a.score).slice(0, MAX_SEEDS_PER_LEVEL)) {
      if (claims.holds((saddle.x + 0.5) * (1 << level), (saddle.y + 0.5) * (1 << level))) continue;
      const lattice = seedLattice(saddle, index, level, probe);
      if (!lattice) continue;
      growLattice(lattice, probe);
      if (lattice.size < MIN_CORNERS) continue;
      claims.claim(lattice);
      const grid = gridOf(lattice, polishLattice(lattice, probe));
      if (grid) yield grid;
    }
  }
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
  return likeliest(grids, expected);
}

/**
 * Every distinct checkerboard of a photo: first the one that `findGrid` gives, then the others, most corners first.
 * A large board that is alone on its pyramid level and on the next is taken to be alone, which spares the costly levels.
 */
export function findGrids(image: GrayImage, expected?: BoardSize, finestLevel = 0): CornerGrid[] {
  const search = new GridSearch(image);
  const grids: CornerGrid[] = [];
  let chosen: CornerGrid | undefined;
  for (let level = search.pyramid.length - 1; level >= finestLevel; level--) {
    const chosenBefore = chosen;
    grids.push(...search.gridsOn(level));
    chosen ??= grids.find((grid) => endsSearch(grid, expected));
    if (!chosen || distinctBoards(chosen, grids).length > 1) continue;
    const isLarge = areaPx(chosen) > LARGE_BOARD_FRACTION * image.width * image.height;
    if (isLarge && (chosenBefore || level === 1)) break;
  }
  const first = chosen ?? likeliest(grids, expected);
  return first ? distinctBoards(first, grids) : [];
}
