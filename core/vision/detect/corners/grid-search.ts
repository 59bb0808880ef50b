// Grows the grids of one photo, a pyramid level at a time.
import type { GrayImage } from '../../../base/image/image.ts';
import { buildPyramid } from '../../../base/image/pyramid.ts';
import { thinned } from '../../../base/math/statistics.ts';
import type { BoardSize } from '../../../targets/common/lattice.ts';
import type { CornerGrid } from '../../../targets/grid.ts';
import { pointsOfGrid } from '../../../targets/several-boards.ts';
import { Claims } from './claims.ts';
import { completeLattice, edgeFinderOf, wholePart } from './complete.ts';
import { CornerFrame } from './corner-frame.ts';
import { CornerProbe } from './corner-probe.ts';
import { EdgeProbe } from './edge-probe.ts';
import { finderOf, growLattice, isRegular, polishLattice } from './grow.ts';
import type { Lattice } from './lattice.ts';
import { localContrast } from './local-contrast.ts';
import { withMottlingUndone } from './mottling.ts';
import { findSaddles } from './saddles.ts';
import { SaddleIndex, seedLattice } from './seed.ts';

const MIN_CORNERS = 9;
const MAX_SEEDS_PER_LEVEL = 1500;
/** Amplified noise is full of saddles, but a board's are among the strongest. One is tried for this many pixels. */
const PIXELS_PER_FAINT_SEED = 300;

/** Roof tiles and brickwork make small regular grids where they are a few pixels wide. So few corners need wider squares. */
const FEW_CORNERS = 20;
const MIN_PITCH_OF_FEW_PX = 5;
/** A square's length over its width. Beyond this the surface is seen within 10° of edge on, as no board is held. */
const MAX_ELONGATION = 6;

const frame = new CornerFrame();

function isBoard(lattice: Lattice): boolean {
  if (lattice.size < MIN_CORNERS) return false;
  const [left, right, top, bottom] = lattice.bounds();
  if (Math.min(right - left, bottom - top) < 2) return false;
  const shapes = thinned(lattice.corners(), 5).flatMap(({ column, row }) =>
    lattice.fitFrame(column, row, frame)
      ? { widthPx: frame.pitchPx, lengthPx: Math.max(frame.uLengthPx, frame.vLengthPx) }
      : [],
  );
  if (lattice.size < FEW_CORNERS && shapes.every(({ widthPx }) => widthPx < MIN_PITCH_OF_FEW_PX)) return false;
  return shapes.some(({ widthPx, lengthPx }) => lengthPx < MAX_ELONGATION * widthPx) && isRegular(lattice);
}

function gridOf(lattice: Lattice, edgeWidthPx: number): CornerGrid {
  const corners = lattice.corners().sort((a, b) => a.row - b.row || a.column - b.column);
  const [firstColumn, lastColumn, firstRow, lastRow] = lattice.bounds();
  const size: BoardSize = [lastColumn - firstColumn + 1, lastRow - firstRow + 1];
  return {
    size,
    edgeWidthPx,
    firstSquareDark: lattice.polarityAt(firstColumn, firstRow) < 0,
    corners: corners.map(({ column, row, x, y }) => [column - firstColumn, row - firstRow, x, y]),
  };
}

export class GridSearch {
  readonly pyramid: readonly GrayImage[];
  private readonly probe: CornerProbe;
  private readonly edgeProbe: EdgeProbe;
  private readonly claims = new Claims();
  private readonly faintClaims = new Claims();

  constructor(image: GrayImage) {
    this.pyramid = buildPyramid(image);
    this.probe = new CornerProbe(this.pyramid);
    this.edgeProbe = new EdgeProbe(this.pyramid);
  }

  /** The grids that the saddles of one level start, strongest saddle first. */
  *gridsOn(level: number): Generator<CornerGrid> {
    const { pyramid, probe, claims } = this;
    for (const lattice of latticesOn(pyramid[level], level, MAX_SEEDS_PER_LEVEL, probe, claims)) {
      const edgeWidthPx = polishLattice(lattice, probe);
      if (!isBoard(lattice)) continue;
      const completed = completeLattice(lattice, this.edgeProbe);
      if (completed) claims.claim(completed);
      yield gridOf(
        withMottlingUndone(completed && isBoard(completed) ? completed : lattice, this.edgeProbe),
        edgeWidthPx,
      );
    }
  }

  /** Keeps the saddles of a coarse `level` from growing this board again. */
  settle(grid: CornerGrid, level: number): void {
    this.claims.claimAround(pointsOfGrid(grid), level);
  }

  /** As `gridsOn`, from the saddles of the level's local contrast, and with corners that need show only their edges. */
  *faintGridsOn(level: number): Generator<CornerGrid> {
    const [image, probe] = [localContrast(this.pyramid[level]), this.edgeProbe];
    const maxSeeds = image.data.length / PIXELS_PER_FAINT_SEED;
    for (const lattice of latticesOn(image, level, maxSeeds, probe, this.faintClaims)) {
      const edgeWidthPx = polishLattice(lattice, probe);
      const completed = completeLattice(lattice, probe) ?? wholePart(lattice) ?? lattice;
      if (isBoard(completed)) yield gridOf(completed, edgeWidthPx);
    }
  }
}

function* latticesOn(
  image: GrayImage,
  level: number,
  maxSeeds: number,
  probe: CornerProbe | EdgeProbe,
  claims: Claims,
): Generator<Lattice> {
  const find = probe instanceof EdgeProbe ? edgeFinderOf(probe) : finderOf(probe);
  const saddles = findSaddles(image);
  const index = new SaddleIndex(saddles, image);
  for (const saddle of saddles.sort((a, b) => b.score - a.score).slice(0, maxSeeds)) {
    if (claims.holds((saddle.x + 0.5) * (1 << level), (saddle.y + 0.5) * (1 << level))) continue;
    const lattice = seedLattice(saddle, index, level, probe);
    if (!lattice) continue;
    growLattice(lattice, find);
    if (lattice.size < MIN_CORNERS) continue;
    claims.claim(lattice);
    yield lattice;
  }
}
