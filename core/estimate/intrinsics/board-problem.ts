// One camera's views, as a rig of one.
import { IDENTITY } from '../../base/geometry/matrix.ts';
import type { Pose } from '../../base/geometry/pose.ts';
import type { IntrinsicsBlockOptions } from '../../camera/intrinsics-block.ts';
import type { TargetView } from '../../targets/view.ts';
import type { BoardShape } from '../bench/board-shape.ts';
import { rigProblem, type Optics, type RigEstimate, type RigProblem } from '../bench/rig-problem.ts';

/** A camera, the board's shape, and where the target stood in each of a list of views. */
export interface Estimate extends Optics {
  boardShape: BoardShape;
  cameraFromTarget: Pose[];
  /** Of one coordinate of a corner, for weighing the priors. By default 1. */
  noisePx?: number;
}

export interface ProblemSettings extends Pick<IntrinsicsBlockOptions, 'fixed'> {
  boardFixed?: boolean;
  lossScalePx?: number;
}

const AT_ORIGIN: Pose = { rotation: IDENTITY, translation: [0, 0, 0] };

/** Its costs are in px². `wholes` are the views with the points that were rejected too. */
export function rigOfOne(
  { model, parameters, pupilShift, prior, boardShape, cameraFromTarget, noisePx = 1 }: Estimate,
  views: readonly TargetView[],
  { fixed }: ProblemSettings = {},
  wholes = views,
): RigEstimate {
  return {
    rigCameras: [{ model, parameters, pupilShift, prior, fixed, noisePx: 1, cameraFromRig: AT_ORIGIN }],
    frames: views.map((view, i) => ({
      observations: [{ camera: 0, frame: view.name, view, whole: wholes[i], cameraFromTarget: cameraFromTarget[i] }],
      rigFromTarget: cameraFromTarget[i],
    })),
    boardShape,
    noise: noisePx,
  };
}

export function estimateOfOne({ rigCameras, frames, boardShape, noise }: RigEstimate): Estimate {
  const [{ model, parameters, pupilShift, prior }] = rigCameras;
  const cameraFromTarget = frames.map(({ rigFromTarget }) => rigFromTarget);
  return { model, parameters, pupilShift, prior, boardShape, cameraFromTarget, noisePx: noise };
}

export function boardProblem(
  estimate: Estimate,
  views: readonly TargetView[],
  settings: ProblemSettings = {},
): RigProblem {
  return rigProblem(rigOfOne(estimate, views, settings), {
    boardFixed: settings.boardFixed,
    lossScale: settings.lossScalePx,
  });
}
