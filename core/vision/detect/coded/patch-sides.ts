// How far a patch of markers reaches on each side, and whether the board ends there or only the view of it.
import type { GrayImage } from '../../../base/image/image.ts';
import { CornerFrame } from '../corners/corner-frame.ts';
import { STEPS } from '../corners/grow.ts';
import type { Lattice, LatticeCorner } from '../corners/lattice.ts';
import type { MarkerSetting } from './grow-coded.ts';
import type { IdSequence } from './id-sequence.ts';
import { markerCellsAt } from './marked-lattice.ts';
import type { Numbering } from './numbering.ts';

export interface PatchSide {
  /** The outermost column or row of slots. */
  slot: number;
  isBoardEdge: boolean;
}

/** In squares. A further row would have shown its corners within this. */
const CLEARANCE = 1.3;
/** Of a side's length. A hand, a shadow or the rim of a fisheye's picture ends a patch raggedly, and a board does not. */
const MIN_STRAIGHT_FRACTION = 0.6;

/** The lowest and highest column, then the lowest and highest row. Only corners beside a decoded marker count. */
export function patchSides(
  { width, height }: GrayImage,
  setting: MarkerSetting,
  numbering: Numbering,
  lattice: Lattice,
  { markers, turn }: IdSequence,
): PatchSide[] {
  const decoded = new Set(markers.map(({ cell }) => String(cell)));
  const corners = lattice
    .corners()
    .filter(({ column, row }) => markerCellsAt(setting, column, row).some((cell) => decoded.has(String(cell))));
  const slots = corners
    .flatMap(({ column, row }) => markerCellsAt(setting, column, row))
    .map(([x, y]) => numbering.slotOfSquare(...turn.apply(x + 0.5, y + 0.5)));
  const frame = new CornerFrame();
  const hasRoom = ({ column, row }: LatticeCorner, s: number, t: number): boolean => {
    if (!lattice.fitFrame(column, row, frame)) return false;
    const [x, y] = [frame.x + frame.offsetX(s, t), frame.y + frame.offsetY(s, t)];
    return x > 0 && y > 0 && x < width - 1 && y < height - 1;
  };

  const sides: PatchSide[] = [];
  for (const [s, t] of STEPS) {
    const [from, to] = [0, 2].map((steps) => numbering.slotOfSquare(...turn.apply(steps * s + 0.5, steps * t + 0.5)));
    const axis = Number(to[0] === from[0]);
    const sign = Math.sign(to[axis] - from[axis]);
    const outward = ({ column, row }: LatticeCorner): number => s * column + t * row;
    const furthest = Math.max(...lattice.corners().map(outward));
    const clear = corners.filter((each) => outward(each) === furthest && hasRoom(each, CLEARANCE * s, CLEARANCE * t));
    const length = new Set(corners.map(({ column, row }) => (s === 0 ? column : row))).size;
    sides[2 * axis + Number(sign > 0)] = {
      slot: sign * Math.max(...slots.map((slot) => sign * slot[axis])),
      isBoardEdge: clear.length >= MIN_STRAIGHT_FRACTION * length,
    };
  }
  return sides;
}
