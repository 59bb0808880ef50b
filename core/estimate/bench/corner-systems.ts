// The normal equations of each corner's own position on the board, with all else fixed.
import { pointAt, type Vec3 } from '../../base/geometry/vector.ts';
import { Jacobian } from '../../optimize/residual-block.ts';
import { offsetsOf } from './board-shape.ts';
import { UNTURNED } from './board.ts';
import { TARGET_POSE, type Reprojection } from './reprojection.ts';

/**
 * Moving a corner by o from where the smooth modes put it changes the cost by oᵀ·A·o − 2·bᵀ·o. A system holds A's xx, xy,
 * xh, yy, yh and hh, and then b, along the board's axes and its height.
 */
export const SYSTEM_SIZE = 9;
const GRADIENT_AT = 6;

/** One frame's system for each of the board's corners. */
export function cornerSystemsOf(frame: readonly Reprojection[]): Float64Array {
  const { shape } = frame[0].blocks[1];
  const systems = new Float64Array(SYSTEM_SIZE * (shape.board?.corners.length ?? 0));
  const [jacobian, byRig, byTarget] = [new Jacobian(), new Float64Array(3), new Float64Array(3)];
  for (const reprojection of frame) {
    const { view, sigma, towardCamera, blocks } = reprojection;
    const [residuals, offsets] = [new Float64Array(view.pixels.length), offsetsOf(shape, view)];
    const [a, b, c, d] = view.onBoard?.turn ?? UNTURNED;
    reprojection.evaluate(residuals, jacobian.prepare(reprojection));
    const { columns, starts, stride } = jacobian;
    shape.board?.cornersOf(view).forEach((corner, point) => {
      for (let row = 2 * point; corner >= 0 && row < 2 * point + 2; row++) {
        // A point moves in the rig's frame as the pose's translation would move it.
        for (let k = 0; k < 3; k++) byRig[k] = columns[starts[TARGET_POSE] + (3 + k) * stride + row] / sigma;
        blocks[TARGET_POSE].pullBack(byRig, byTarget);
        byTarget[2] *= towardCamera;
        let residual = residuals[row] / sigma;
        for (let k = 0; offsets && k < 3; k++) residual -= byTarget[k] * offsets[3 * point + k];
        addRow(
          systems,
          corner,
          a * byTarget[0] + b * byTarget[1],
          c * byTarget[0] + d * byTarget[1],
          byTarget[2],
          residual,
        );
      }
    });
  }
  return systems;
}

function addRow(systems: Float64Array, corner: number, x: number, y: number, h: number, residual: number): void {
  const at = SYSTEM_SIZE * corner;
  systems[at] += x * x;
  systems[at + 1] += x * y;
  systems[at + 2] += x * h;
  systems[at + 3] += y * y;
  systems[at + 4] += y * h;
  systems[at + 5] += h * h;
  systems[at + 6] -= x * residual;
  systems[at + 7] -= y * residual;
  systems[at + 8] -= h * residual;
}

export function gradientAt(systems: Float64Array, corner: number): Vec3 {
  return pointAt(systems, (SYSTEM_SIZE * corner + GRADIENT_AT) / 3);
}
