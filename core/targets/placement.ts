import type { Pose } from '../base/geometry/pose.ts';
import { matrixFromRotationVector, multiply, rotate } from '../base/geometry/rotation.ts';
import { rayAt, scale, subtract, type Vec3 } from '../base/geometry/vector.ts';
import type { Board } from './grid.ts';
import { kindOf } from './registry.ts';
import { pointExtent } from './target.ts';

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

function cornerPlace({ size, squareMm, target }: Board, column: number, row: number): Vec3 {
  return scale([...kindOf(target).pointAt(target ?? size, column, row), 0], squareMm);
}

/** The middle of the board, in its own frame. */
export function boardMiddle({ size, squareMm, target }: Board): Vec3 {
  return scale([...pointExtent(target ?? size, size), 0], squareMm / 2);
}

/** The distance at which the diagonal of the board's inner corners spans an angle. */
export function distanceToSpan(board: Board, spanRad: number): number {
  return Math.hypot(...boardMiddle(board)) / Math.tan(spanRad / 2);
}

export function placeBoard(
  board: Board,
  { offAxisRad, azimuthRad, distanceMm, tiltRad, tiltAzimuthRad, rollRad }: Placement,
): Pose {
  const rotationVectors: Vec3[] = [
    [-Math.sin(azimuthRad) * offAxisRad, Math.cos(azimuthRad) * offAxisRad, 0],
    [Math.sin(tiltAzimuthRad) * tiltRad, -Math.cos(tiltAzimuthRad) * tiltRad, 0],
    [0, 0, rollRad],
  ];
  const rotation = rotationVectors.map(matrixFromRotationVector).reduce(multiply);
  return {
    rotation,
    translation: subtract(scale(rayAt(offAxisRad, azimuthRad), distanceMm), rotate(rotation, boardMiddle(board))),
  };
}

/** The inner corners, row by row. */
export function boardCorners(board: Board): Vec3[] {
  const [columns, rows] = board.size;
  return Array.from({ length: columns * rows }, (_, i) => cornerPlace(board, i % columns, Math.floor(i / columns)));
}

/** Points round the board, clockwise, `margin` outer squares outside its inner corners and `steps` to a side. */
export function boardOutline(board: Board, margin: number, steps: number): Vec3[] {
  const left = -margin * kindOf(board.target).border(board.target ?? board.size) * board.squareMm;
  const [right, bottom] = boardMiddle(board).map((half) => 2 * half - left);
  const corners = [
    [left, left],
    [right, left],
    [right, bottom],
    [left, bottom],
    [left, left],
  ];
  return Array.from({ length: 4 * steps }, (_, i) => {
    const [from, to] = corners.slice(Math.floor(i / steps));
    const fraction = (i % steps) / steps;
    return [from[0] + fraction * (to[0] - from[0]), from[1] + fraction * (to[1] - from[1]), 0];
  });
}
