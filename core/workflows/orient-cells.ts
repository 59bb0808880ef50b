// A board with as many columns as rows, or a part of any, may be numbered a quarter turn round. Cells that are not square
// then have their sides exchanged, which only a camera can tell.
import { lowest } from '../base/math/statistics.ts';
import { Lens } from '../camera/models/camera.ts';
import { solveCamera } from '../estimate/intrinsics/calibrate.ts';
import { solvePnP } from '../estimate/intrinsics/pnp.ts';
import type { BoardSize } from '../targets/common/lattice.ts';
import { cellSidesOf } from '../targets/grid.ts';
import type { TargetView } from '../targets/view.ts';
import type { Observations } from './observations.ts';

const PNP_LOSS_SCALE_PX = 3;

/** None for a view that would not fit on the board. */
function quarterTurned(view: TargetView, [columns, rows]: BoardSize, [width, height]: number[]): TargetView[] {
  const places = view.pointNames.map((_, i) =>
    [width, height].map((side, axis) => Math.round(view.targetPoints[3 * i + axis] / side)),
  );
  const lastRow = Math.max(...places.map(([, row]) => row));
  const turned = places.map(([column, row]) => [lastRow - row, column]);
  if (view.absolute || turned.some(([column, row]) => column >= columns || row >= rows)) return [];
  const pointNames = turned.map(([column, row]) => String(row * columns + column));
  const targetPoints = Float64Array.from(turned.flatMap(([column, row]) => [column * width, row * height, 0]));
  return [{ ...view, pointNames, targetPoints }];
}

/** The solve is told that the cells are square. It measures their aspect, whichever way round each view has them. */
function lensFromSquares({ views, imageSize }: Observations, [width, height]: number[]): Lens {
  const squared = views.map((view) => ({
    ...view,
    targetPoints: view.targetPoints.map((value, i) => (i % 3 === 1 ? (value * width) / height : value)),
  }));
  const { model, parameters } = solveCamera(squared, imageSize, {}).fit;
  return new Lens(model, parameters);
}

/** Numbers each view the way round that suits the camera, which is calibrated first unless it is `known`. */
export function withOrientedCells<Camera extends Observations>(camera: Camera, known?: Lens): Camera {
  const [{ board, views }, sides] = [camera, cellSidesOf(camera)];
  if (!board || sides[0] === sides[1]) return camera;
  const others = views.map((view) => quarterTurned(view, board, sides));
  if (others.flat().length === 0) return camera;
  const lens = known ?? lensFromSquares(camera, sides);
  const costOf = (view: TargetView): number => solvePnP(lens, view, PNP_LOSS_SCALE_PX, false)?.cost ?? Infinity;
  return { ...camera, views: views.map((view, i) => lowest([view, ...others[i]], costOf) ?? view) };
}
