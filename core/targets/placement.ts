import type { Pose } from '../geometry/pose.ts';
import { matrixFromRotationVector, multiply, rotate } from '../geometry/rotation.ts';
import { rayAt, scale, subtract, type Vec3 } from '../geometry/vector.ts';
import type { Board } from './checkerboard.ts';

/** Where a board is held, in the terms in which a person would say it. */
export interface Placement {
  /** The direction of the board's middle. */
  offAxisRad: number;
  azimuthRad: number;
  distanceMm: number;
  /** How far the board is turned from facing the camera, and the direction in the picture of the side that recedes. */
  tiltRad: number;
  tiltAzimuthRad: number;
  /** About the board's own normal. */
  rollRad: number;
}

/** The middle of the board, in its own frame. */
export function boardMiddle({ size: [columns, rows], squareMm }: Board): Vec3 {
  return [((columns - 1) * squareMm) / 2, ((rows - 1) * squareMm) / 2, 0];
}

/** The distance at which the diagonal of the board's inner corners spans an angle. */
export function distanceToSpan(board: Board, spanRad: number): number {
  return Math.hypot(...boardMiddle(board)) / Math.tan(spanRad / 2);
}

export function placeBoard(
  board: Board,
  { offAxisRad, azimuthRad, distanceMm, tiltRad, tiltAzimuthRad, rollRad }: Placement,
): Pose {
  const turns: Vec3[] = [
    [-Math.sin(azimuthRad) * offAxisRad, Math.cos(azimuthRad) * offAxisRad, 0],
    [Math.sin(tiltAzimuthRad) * tiltRad, -Math.cos(tiltAzimuthRad) * tiltRad, 0],
    [0, 0, rollRad],
  ];
  const rotation = turns.map(matrixFromRotationVector).reduce(multiply);
  return {
    rotation,
    translation: subtract(scale(rayAt(offAxisRad, azimuthRad), distanceMm), rotate(rotation, boardMiddle(board))),
  };
}

/** The inner corners, row by row. */
export function boardCorners({ size: [columns, rows], squareMm }: Board): Vec3[] {
  return Array.from({ length: columns * rows }, (_, i) => [
    (i % columns) * squareMm,
    Math.floor(i / columns) * squareMm,
    0,
  ]);
}

/** Points round the board, clockwise, `margin` squares outside its inner corners and `steps` to a side. */
export function boardOutline({ size: [columns, rows], squareMm }: Board, margin: number, steps: number): Vec3[] {
  const [left, right, bottom] = [-margin, columns - 1 + margin, rows - 1 + margin].map((squares) => squares * squareMm);
  const corners = [
    [left, left],
    [right, left],
    [right, bottom],
    [left, bottom],
    [left, left],
  ];
  return Array.from({ length: 4 * steps }, (_, i) => {
    const [from, to] = corners.slice(Math.floor(i / steps));
    const share = (i % steps) / steps;
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1]), 0];
  });
}
