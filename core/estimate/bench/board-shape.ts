import { add, pointAt, scale, type Vec3 } from '../../base/geometry/vector.ts';
import type { Beliefs } from '../../optimize/prior.ts';
import type { TargetView } from '../../targets/view.ts';
import type { BoardMode } from './board-modes.ts';
import { UNTURNED, writeUnturned, type FlatBoard } from './board.ts';

/** What the smooth modes leave of each corner's departure from the drawing. */
export interface CornerOffsets {
  /** x, y and the height toward the camera, for each of the board's corners. */
  values: Float64Array;
  /** How hard they are pulled toward zero, in the plane and in height: the noise's variance over theirs. */
  stiffness: [plane: number, height: number];
}

/** How a board departs from its drawing: a weighted sum of smooth modes, and then corner by corner. */
export interface BoardShape {
  /** Null for a target that is solid, or taken as rigid. */
  readonly board: FlatBoard | null;
  readonly modes: readonly BoardMode[];
  readonly coefficients: Float64Array;
  readonly beliefs: Beliefs;
  readonly corners?: CornerOffsets;
  /** In place of the corners' values, for judging a view by what the other frames say of the board. */
  readonly heldOut?: Map<TargetView, Float64Array>;
}

export const RIGID: BoardShape = { board: null, modes: [], coefficients: new Float64Array(), beliefs: {} };

export function isRigid({ modes, corners }: BoardShape): boolean {
  return modes.length === 0 && !corners;
}

/** Zero for a mode that the shape lacks. */
export function coefficientOf({ modes, coefficients }: BoardShape, name: string): number {
  return coefficients[modes.findIndex((mode) => mode.name === name)] ?? 0;
}

/** The same shape with other modes, each believed to lie within `sigmaOf` it of zero. Those that it has keep their values. */
export function withModes(
  shape: BoardShape,
  modes: readonly BoardMode[],
  sigmaOf: (mode: BoardMode) => number,
): BoardShape {
  return {
    ...shape,
    modes,
    coefficients: Float64Array.from(modes, ({ name }) => coefficientOf(shape, name)),
    beliefs: Object.fromEntries(modes.map((mode) => [mode.name, { mean: 0, sigma: sigmaOf(mode) }])),
  };
}

/** The offset of each of a view's points, along the view's x and y and toward the camera. */
export function offsetsOf({ board, corners, heldOut }: BoardShape, view: TargetView): Float64Array | null {
  const values = heldOut?.get(view) ?? corners?.values;
  if (!board || !values) return null;
  const offsets = new Float64Array(view.targetPoints.length);
  board.cornersOf(view).forEach((corner, i) => {
    if (corner >= 0) writeUnturned(view.onBoard?.turn ?? UNTURNED, values, 3 * corner, offsets, 3 * i);
  });
  return offsets;
}

/** How far each of the board's corners lies from its drawn place, by the modes that `counts` picks and its own offset. */
export function departuresOf(
  { board, modes, coefficients, corners }: BoardShape,
  counts: (mode: BoardMode) => boolean = () => true,
): Vec3[] {
  return (board?.corners ?? []).map((place, corner) =>
    modes.reduce(
      (total, mode, k) =>
        board && counts(mode) ? add(total, scale(board.displacementAt(place, mode), coefficients[k])) : total,
      corners ? pointAt(corners.values, corner) : [0, 0, 0],
    ),
  );
}

/** Adds each mode's displacements, times its coefficient, to each point's offset. */
export function addModes(displacements: Float64Array, coefficients: Float64Array, offsets: Float64Array): Float64Array {
  for (let point = 0, at = 0; point < offsets.length; point += 3) {
    let x = 0,
      y = 0,
      height = 0;
    for (let k = 0; k < coefficients.length; k++, at += 3) {
      x += coefficients[k] * displacements[at];
      y += coefficients[k] * displacements[at + 1];
      height += coefficients[k] * displacements[at + 2];
    }
    offsets[point] += x;
    offsets[point + 1] += y;
    offsets[point + 2] += height;
  }
  return offsets;
}

const summedShapes = new WeakMap<BoardShape, WeakMap<TargetView, Float64Array>>();

/** As `offsetsOf`, with the modes added. It is remembered, so the shape must not change. */
export function departuresInView(shape: BoardShape, view: TargetView): Float64Array | null {
  if (!shape.board || isRigid(shape)) return null;
  const known = summedShapes.get(shape) ?? new WeakMap<TargetView, Float64Array>();
  const departures =
    known.get(view) ??
    addModes(
      shape.board.displacementsOf(view, shape.modes),
      shape.coefficients,
      offsetsOf(shape, view) ?? new Float64Array(view.targetPoints.length),
    );
  summedShapes.set(shape, known.set(view, departures));
  return departures;
}
