// Carries a lattice on into the faint or mottled part of its board.
import { CornerFrame } from './corner-frame.ts';
import type { EdgeProbe } from './edge-probe.ts';
import { growLattice, prune, STEPS, type CornerFinder } from './grow.ts';
import type { Lattice } from './lattice.ts';

/** A board that stays incomplete must grow by this factor. A smaller gain is the marred corners round an obstacle. */
const MIN_GROWTH = 1.25;

const frame = new CornerFrame();

/**
 * Which of a position's edges, toward +u, −u, +v and −v, lead to a row or a column that the lattice has there. Such an
 * edge is surely on the board. It is the lack of an outward one that marks the board's end.
 */
function innerEdges(lattice: Lattice, column: number, row: number): boolean[] {
  return [STEPS[0], STEPS[2], STEPS[1], STEPS[3]].map(([s, t]) =>
    [-1, 0, 1].some((aside) => lattice.at(column + s + aside * t, row + t + aside * s)),
  );
}

/** Finds corners by their edges. When `lenient`, one inner edge may be lost. */
export function edgeFinderOf(probe: EdgeProbe, lenient = false): CornerFinder {
  return (lattice, column, row, start) =>
    probe.locate(start, lattice.polarityAt(column, row), lenient ? innerEdges(lattice, column, row) : [])
      ? Math.abs(probe.contrast)
      : null;
}

function isWhole(lattice: Lattice): boolean {
  const [left, right, top, bottom] = lattice.bounds();
  return lattice.size === (right - left + 1) * (bottom - top + 1);
}

/** The whole rectangle that is left when outer rows and columns under half full are dropped. Null when none is. */
export function wholePart(lattice: Lattice): Lattice | null {
  const [corners, [left, right, top, bottom]] = [lattice.corners(), lattice.bounds()];
  const [columns, rows] = [right - left + 1, bottom - top + 1];
  const sparse = [
    ...[left, right]
      .map((end) => corners.filter(({ column }) => column === end))
      .filter((line) => 2 * line.length < rows),
    ...[top, bottom].map((end) => corners.filter(({ row }) => row === end)).filter((line) => 2 * line.length < columns),
  ].flat();
  const part = lattice.subset(corners.filter((corner) => !sparse.includes(corner)));
  return isWhole(part) ? part : null;
}

/** A look beyond the middle of each side, which is all that an ordinary board pays. */
function goesOn(lattice: Lattice, find: CornerFinder): boolean {
  const [left, right, top, bottom] = lattice.bounds();
  const [middleColumn, middleRow] = [(left + right) >> 1, (top + bottom) >> 1];
  return [
    [left - 1, middleRow],
    [right + 1, middleRow],
    [middleColumn, top - 1],
    [middleColumn, bottom + 1],
  ].some(([column, row]) => lattice.fitFrame(column, row, frame) && find(lattice, column, row, frame) !== null);
}

/** The lattice with the corners added that only their edges show. Its own stay as they are. Null when little is gained. */
export function completeLattice(lattice: Lattice, probe: EdgeProbe): Lattice | null {
  const find = edgeFinderOf(probe, true);
  if (lattice.size === 0 || (isWhole(lattice) && !goesOn(lattice, find))) return null;
  const grown = lattice.subset(lattice.corners());
  growLattice(grown, find);
  for (const corner of grown.corners().filter(({ column, row }) => !lattice.at(column, row))) {
    const fitted = grown.fitFrame(corner.column, corner.row, frame);
    [frame.x, frame.y] = [corner.x, corner.y];
    if (fitted && probe.polish(frame)) [corner.x, corner.y] = [frame.x, frame.y];
    else grown.remove(corner);
  }
  prune(grown);
  const whole = wholePart(grown);
  if (whole && whole.size > lattice.size && lattice.corners().every(({ column, row }) => whole.at(column, row)))
    return whole;
  return grown.size >= MIN_GROWTH * lattice.size ? grown : null;
}
