// The ways in which two cameras may number the corners of one board. A plain checkerboard looks the same after a half
// turn, a square one after a quarter turn, a part of one anywhere on the whole, and any of them reversed in a mirror.
import { transform, type Pose } from '../../base/geometry/pose.ts';
import { determinant, rotate, type Mat3 } from '../../base/geometry/rotation.ts';
import { add, dot, norm, scale, subtract, type Vec2, type Vec3 } from '../../base/geometry/vector.ts';
import { clamp, lowest } from '../../base/math/statistics.ts';
import type { BoardSize } from '../../targets/common/lattice.ts';
import type { TargetView } from '../../targets/view.ts';
import { boxOf, type Box } from '../bench/board.ts';

export interface Numbering {
  /** Without it, a point's place on the target is certain. */
  lattice: {
    /** Along x and y. */
    pitch: Vec2;
    origin: Vec2;
    /** In squares between inner corners. For true squares, the longer is first. */
    spans: Vec2;
  } | null;
  /** The z of a flat target. */
  planeZ: number;
  /** The first leaves the numbering as it is. */
  symmetries: Mat3[];
}

/** As a fraction of the pitch: files round their lengths. */
const LATTICE_TOLERANCE = 0.01;
const MAX_LATTICE_SPAN = 200;

// prettier-ignore
const IN_PLANE = [[1, 0, 0, 1], [-1, 0, 0, -1], [0, -1, 1, 0], [0, 1, -1, 0], [-1, 0, 0, 1], [1, 0, 0, -1], [0, 1, 1, 0], [0, -1, -1, 0]];
const SYMMETRIES = IN_PLANE.flatMap(([a, b, c, d]) =>
  [1, -1].map((side): Mat3 => [
    [a, b, 0],
    [c, d, 0],
    [0, 0, side],
  ]),
);

/** The step of which all the offsets are multiples. `length` is the greatest. */
function pitchOf(offsets: readonly number[], length: number): number | null {
  const step = Math.min(...offsets.filter((offset) => offset > length / MAX_LATTICE_SPAN / 2));
  const pitch = length / Math.round(length / step);
  return offsets.every((offset) => Math.abs(offset / pitch - Math.round(offset / pitch)) < LATTICE_TOLERANCE)
    ? pitch
    : null;
}

function latticeOf(cameras: readonly TargetView[][], board: BoardSize | null): Numbering['lattice'] {
  const { low, high } = boxOf(cameras.flat());
  const offsets = [new Set<number>(), new Set<number>(), new Set<number>()];
  for (const { targetPoints } of cameras.flat())
    targetPoints.forEach((value, i) => offsets[i % 3].add(value - low[i % 3]));
  const [across, down] = [0, 1].map((axis) => pitchOf([...offsets[axis]], high[axis] - low[axis]));
  if (!across || !down) return null;
  const square = Math.abs(across / down - 1) < LATTICE_TOLERANCE / 10;
  const pitch: Vec2 = [across, square ? across : down];
  const sizes = cameras.map((views) => {
    const box = boxOf(views);
    return [0, 1].map((axis) => Math.round((box.high[axis] - box.low[axis]) / pitch[axis]));
  });
  if (board) sizes.push([board[0] - 1, board[1] - 1]);
  const ordered = square ? sizes.map((size) => size.toSorted((a, b) => b - a)) : sizes;
  const [longer, shorter] = [0, 1].map((axis) => Math.max(...ordered.map((size) => size[axis])));
  return { pitch, origin: [low[0], low[1]], spans: [longer, shorter] };
}

const hasSquares = ({ pitch }: NonNullable<Numbering['lattice']>): boolean => pitch[0] === pitch[1];

/** `cameras` holds each camera's views. Points on a lattice are taken for a plain checkerboard unless markers named them. */
export function numberingOf(cameras: readonly TargetView[][], board: BoardSize | null): Numbering {
  const { low, high } = boxOf(cameras.flat());
  const flat = low[2] === high[2];
  const coded = cameras.flat().every(({ absolute }) => absolute);
  const lattice = flat && !coded ? latticeOf(cameras, board) : null;
  const symmetries = lattice
    ? SYMMETRIES.filter(([[keepsX]]) => keepsX !== 0 || hasSquares(lattice))
    : SYMMETRIES.slice(0, 1 + Number(flat));
  return { lattice, planeZ: low[2], symmetries };
}

/** Whether a view's numbering can be believed: by its codes, or by the colours at the ends of a whole board. */
export function isAnchored({ lattice }: Numbering, { low, high }: Box): boolean {
  if (!lattice) return true;
  const { pitch, spans } = lattice;
  const seen = Math.round((high[0] - low[0]) / pitch[0] + (high[1] - low[1]) / pitch[1]);
  return seen === spans[0] + spans[1] && seen % 2 === 1;
}

/** The turn of the same handedness that is nearest to `rotation`, and the cosine of the angle between them. */
export function nearestSymmetry({ symmetries }: Numbering, rotation: Mat3): { symmetry: Mat3; cosine: number } {
  const handedness = determinant(rotation);
  let best = { symmetry: symmetries[0], cosine: -Infinity };
  for (const symmetry of symmetries) {
    const cosine =
      (dot(symmetry[0], rotation[0]) + dot(symmetry[1], rotation[1]) + dot(symmetry[2], rotation[2]) - 1) / 2;
    if (cosine > best.cosine && determinant(symmetry) * handedness > 0) best = { symmetry, cosine };
  }
  return best;
}

/** A renumbering turns about the lattice's origin, then shifts by whole squares. */
function renumbering({ lattice, planeZ }: Numbering, symmetry: Mat3, [columns, rows]: Vec2): Pose {
  const { pitch, origin } = lattice ?? { pitch: [0, 0], origin: [0, 0] };
  const pivot: Vec3 = [origin[0], origin[1], planeZ];
  return {
    rotation: symmetry,
    translation: add(subtract(pivot, rotate(symmetry, pivot)), [columns * pitch[0], rows * pitch[1], 0]),
  };
}

/** For each way round that the board may lie, the least and greatest shift along x and y that keep both boxes on it. */
function shiftRanges(numbering: Numbering, symmetry: Mat3, a: Box, b: Box): Vec2[][] {
  const { lattice } = numbering;
  const none: Vec2 = [0, 0];
  if (!lattice) return [[none, none]];
  const ends = [b.low, b.high].map((corner) => transform(renumbering(numbering, symmetry, none), corner));
  return [lattice.spans, ...(hasSquares(lattice) ? [lattice.spans.toReversed()] : [])].flatMap((spans) => {
    const ranges = spans.flatMap((span, axis): Vec2[] => {
      const squares = (length: number): number => Math.round(length / lattice.pitch[axis]);
      const [low, high] = [Math.min(ends[0][axis], ends[1][axis]), Math.max(ends[0][axis], ends[1][axis])];
      if (Math.max(squares(high - low), squares(a.high[axis] - a.low[axis])) > span) return [];
      return [[squares(a.high[axis] - low) - span, squares(a.low[axis] - high) + span]];
    });
    return ranges.length === 2 ? [ranges] : [];
  });
}

/** Every renumbering with this turn by which the points in box `b` share a board with those in box `a`. */
export function renumberings(numbering: Numbering, symmetry: Mat3, a: Box, b: Box): Pose[] {
  const shifts = new Map<string, Vec2>();
  for (const [across, down] of shiftRanges(numbering, symmetry, a, b)) {
    for (let x = across[0]; x <= across[1]; x++)
      for (let y = down[0]; y <= down[1]; y++) shifts.set(`${x},${y}`, [x, y]);
  }
  return [...shifts.values()].map((shift) => renumbering(numbering, symmetry, shift));
}

/** Of those renumberings, the nearest to a measured one. */
export function nearestRenumbering(numbering: Numbering, aFromB: Pose, a: Box, b: Box): Pose | undefined {
  const { symmetry } = nearestSymmetry(numbering, aFromB.rotation);
  const middle = scale(add(b.low, b.high), 0.5);
  const wanted = transform(aFromB, middle);
  const gap = subtract(wanted, transform(renumbering(numbering, symmetry, [0, 0]), middle));
  const candidates = shiftRanges(numbering, symmetry, a, b).map((ranges) => {
    const [x, y] = ranges.map((range, axis) =>
      clamp(Math.round(gap[axis] / (numbering.lattice?.pitch[axis] ?? 1)), ...range),
    );
    return renumbering(numbering, symmetry, [x, y]);
  });
  return lowest(candidates, (candidate) => norm(subtract(transform(candidate, middle), wanted)));
}

/** The least change that brings a box back within `board`, which joining two parts may have made it leave. */
export function ontoBoard(numbering: Numbering, box: Box, board: Box): Pose {
  const moves = numbering.symmetries
    .filter((symmetry) => symmetry[2][2] > 0 && determinant(symmetry) > 0)
    .flatMap((rotation) => nearestRenumbering(numbering, { rotation, translation: [0, 0, 0] }, board, box) ?? []);
  return moves.at(0) ?? renumbering(numbering, numbering.symmetries[0], [0, 0]);
}
