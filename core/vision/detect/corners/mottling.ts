// Blotches pull a corner's centre of symmetry toward themselves, by up to a tenth of a square. Its edges stay put.
import { median, rootMeanSquare } from '../../../base/math/statistics.ts';
import { CornerFrame } from './corner-frame.ts';
import type { EdgeProbe } from './edge-probe.ts';
import { STEPS, straysOf } from './grow.ts';
import type { Lattice } from './lattice.ts';

/**
 * By what fraction a corner's contrast typically differs from the mean of its two neighbours'. Lighting changes smoothly,
 * so real printed boards give about 0.01, and boards of foil 0.07 or more.
 */
const MOTTLED_JUMP = 0.05;
/** Symmetry is the better guide on a clean board, so the edges must lessen the corners' strays to this fraction. */
const MAX_STRAY_FRACTION = 0.75;
const ANY_EDGE = [true, true, true, true];

const frame = new CornerFrame();

function isMottled(lattice: Lattice): boolean {
  const jumps = lattice.corners().flatMap(({ column, row, contrast }) =>
    STEPS.slice(0, 2).flatMap(([s, t]) => {
      const [before, after] = [lattice.at(column - s, row - t), lattice.at(column + s, row + t)];
      return before && after ? Math.abs(Math.log(Math.sqrt(before.contrast * after.contrast) / contrast)) : [];
    }),
  );
  return median(jumps) > MOTTLED_JUMP;
}

/** A mottled board's corners, moved to where their edges cross if that makes them smoother. Any other is left as it is. */
export function withMottlingUndone(lattice: Lattice, probe: EdgeProbe): Lattice {
  if (!isMottled(lattice)) return lattice;
  const moved = lattice.subset(lattice.corners().map((corner) => ({ ...corner })));
  // Each starts from its neighbours' fit, which the first pass improves.
  for (const corner of [...moved.corners(), ...moved.corners()]) {
    const { column, row } = corner;
    if (
      moved.fitFrame(column, row, frame) &&
      probe.locate(frame, moved.polarityAt(column, row), ANY_EDGE) &&
      probe.polish(frame)
    )
      [corner.x, corner.y] = [frame.x, frame.y];
  }
  return rootMeanSquare(straysOf(moved)) < MAX_STRAY_FRACTION * rootMeanSquare(straysOf(lattice)) ? moved : lattice;
}
