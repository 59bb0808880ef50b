import { clamp, median, quantile } from '../../../base/math/statistics.ts';
import { CornerFrame } from './corner-frame.ts';
import type { CornerProbe } from './corner-probe.ts';
import { Lattice, type LatticeCorner } from './lattice.ts';

/** Far more than any board has; it stops a runaway on a periodic texture. */
export const MAX_CORNERS = 20_000;
/** Shadows and glare change the contrast from corner to corner, but clutter beside the board changes it more. */
const MAX_CONTRAST_RATIO = 4;
export const MAX_STRAY_SQUARES = 0.06;
export const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

const frame = new CornerFrame();

/** The frame is fitted again with the new corner in it, since the first fit was too far off to judge the squares by. */
function searchAndConfirm(
  lattice: Lattice,
  probe: CornerProbe,
  column: number,
  row: number,
  frame: CornerFrame,
): boolean {
  const polarity = lattice.polarityAt(column, row);
  if (!lattice.fitFrame(column, row, frame) || !probe.search(frame, polarity)) return false;
  const trial = { column, row, x: frame.x, y: frame.y, contrast: 0 };
  lattice.add(trial);
  const fitted = lattice.fitFrame(column, row, frame);
  lattice.remove(trial);
  frame.x = trial.x;
  frame.y = trial.y;
  return fitted && frame.areaPx > 0 && probe.confirm(frame, polarity);
}

/** Moves a frame from where the lattice puts a corner onto that corner. Gives its contrast, or null when there is none. */
export type CornerFinder = (lattice: Lattice, column: number, row: number, frame: CornerFrame) => number | null;

/** Finds corners by their symmetry. */
export function finderOf(probe: CornerProbe): CornerFinder {
  return (lattice, column, row, frame) =>
    probe.locate(frame, lattice.polarityAt(column, row)) || searchAndConfirm(lattice, probe, column, row, frame)
      ? Math.abs(probe.contrast)
      : null;
}

function tryStep(
  lattice: Lattice,
  find: CornerFinder,
  from: LatticeCorner,
  column: number,
  row: number,
): LatticeCorner | null {
  if (!lattice.fitFrame(column, row, frame) || frame.areaPx <= 0) return null;
  const contrast = find(lattice, column, row, frame);
  if (contrast === null || Math.max(contrast / from.contrast, from.contrast / contrast) > MAX_CONTRAST_RATIO)
    return null;
  return { column, row, x: frame.x, y: frame.y, contrast };
}

/** Removes corners that close no square: a lone corner has too few neighbours to vouch for its position. */
export function prune(lattice: Lattice): void {
  for (const corner of lattice.corners()) if (!lattice.closesSquare(corner)) lattice.remove(corner);
}

/**
 * Spreads from the known corners to their neighbours, and so round anything that hides part of the board. A position
 * that fails is tried again from each new neighbour, and in a second pass, when the prediction is better.
 */
export function growLattice(lattice: Lattice, find: CornerFinder): void {
  for (let pass = 0, before = 0; pass < 4 && lattice.size > before; pass++) {
    before = lattice.size;
    const queue = lattice.corners();
    for (const from of queue) {
      for (const [stepColumn, stepRow] of STEPS) {
        const column = from.column + stepColumn,
          row = from.row + stepRow;
        if (lattice.at(column, row) || lattice.size >= MAX_CORNERS) continue;
        const corner = tryStep(lattice, find, from, column, row);
        if (!corner) continue;
        lattice.add(corner);
        queue.push(corner);
      }
    }
    prune(lattice);
  }
}

/**
 * Refines every corner at full resolution. Drops those that something in front of the board has marred, and those far
 * softer than the rest, which are gaps between shapes at the board's border. Returns the typical edge's width.
 */
export function polishLattice(lattice: Lattice, probe: Pick<CornerProbe, 'polish'>): number {
  const corners = lattice.corners();
  const qualities = corners.map((corner) => {
    if (!lattice.fitFrame(corner.column, corner.row, frame)) return null;
    frame.x = corner.x;
    frame.y = corner.y;
    const quality = probe.polish(frame, corner.contrast);
    if (quality) [corner.x, corner.y] = [frame.x, frame.y];
    return quality;
  });
  const measured = qualities.filter((quality) => quality !== null);
  const maxAsymmetry = clamp(4 * median(measured.map(({ asymmetry }) => asymmetry)), 0.12, 0.3);
  const typicalWidthPx = median(measured.map(({ edgeWidthPx }) => edgeWidthPx));
  qualities.forEach((quality, i) => {
    if (!quality || quality.asymmetry > maxAsymmetry || quality.edgeWidthPx > 5 * typicalWidthPx)
      lattice.remove(corners[i]);
  });
  return typicalWidthPx;
}

/** How far each corner lies from where its neighbours put it, in squares. */
export function straysOf(lattice: Lattice): number[] {
  return lattice.corners().map((corner) => {
    lattice.remove(corner);
    const fitted = lattice.fitFrame(corner.column, corner.row, frame);
    lattice.add(corner);
    return fitted ? frame.squaresTo(corner.x, corner.y) : Infinity;
  });
}

/** A lens bends a board smoothly. Corners found in bricks or foliage stray from where their neighbours put them. */
export function isRegular(lattice: Lattice): boolean {
  return quantile(straysOf(lattice), 0.4) < MAX_STRAY_SQUARES;
}
