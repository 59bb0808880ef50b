// Bundle adjustment of some cameras that see one target. One camera is a rig of one.
import type { Pose } from '../../base/geometry/pose.ts';
import { sum } from '../../base/math/statistics.ts';
import { IntrinsicsBlock, type IntrinsicsBlockOptions } from '../../camera/intrinsics-block.ts';
import type { CameraModel } from '../../camera/models/model.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import { minimize, type TerminationCriteria } from '../../optimize/levenberg-marquardt.ts';
import { ParameterBlock } from '../../optimize/parameter-block.ts';
import { PoseBlock } from '../../optimize/pose-block.ts';
import { priorOn, type Beliefs, type PriorOptions } from '../../optimize/prior.ts';
import { costOf, type ResidualBlock } from '../../optimize/residual-block.ts';
import { pointCount } from '../../targets/view.ts';
import type { BoardShape } from './board-shape.ts';
import type { BoardPlace, Frame } from './frame.ts';
import { PupilBlock } from './pupil.ts';
import { BoardShapeBlock, Reprojection, RIG_ORIGIN, targetPoseBlock } from './reprojection.ts';

export interface LensPrior extends Pick<PriorOptions, 'freeDirections'> {
  beliefs: Beliefs;
  /** The wider beliefs under which errors are stated, where these only keep the estimate tame. */
  cautious?: Beliefs;
}

/** All that is fitted of one camera. */
export interface Optics {
  model: CameraModel<ModelName>;
  parameters: Float64Array;
  /** In the target's unit. Without one, the camera is central. */
  pupilShift?: number;
  prior?: LensPrior;
}

export interface CameraEstimate extends Optics, Pick<IntrinsicsBlockOptions, 'fixed'> {
  /** The camera's errors count in these units. */
  noisePx: number;
  cameraFromRig: Pose;
}

export interface OwnBoard extends BoardPlace {
  shape: BoardShape;
}

export interface RigEstimate {
  rigCameras: CameraEstimate[];
  frames: Frame[];
  boardShape: BoardShape;
  /** What one residual is worth as a standard deviation, in its camera's units. The priors are weighed against it. */
  noise: number;
  /** The cameras share no frame, so nothing could tell their places. */
  unrelated?: boolean;
  /** One for each camera, when they have no view in common. `boardShape` is then not used. */
  ownBoards?: OwnBoard[];
}

export interface RigSettings {
  /** Only the target's poses move. */
  posesOnly?: boolean;
  boardFixed?: boolean;
  /** In each camera's units. */
  lossScale?: number;
}

export interface RigProblem {
  /** For each camera. */
  intrinsics: IntrinsicsBlock[];
  pupils: PupilBlock[];
  extrinsics: PoseBlock[];
  board: BoardShapeBlock;
  /** For each camera, or none. */
  ownBoards: { shape: BoardShapeBlock; pose: PoseBlock; scale: ParameterBlock }[];
  /** For each frame. */
  reprojections: Reprojection[][];
  /** Of the cameras that have one. */
  lensPriors: ResidualBlock[];
  /** Those, and the boards' priors. */
  residualBlocks: ResidualBlock[];
  /** As the blocks now have it. */
  estimate(): RigEstimate;
}

export interface RigFit extends RigEstimate {
  /** Of the points alone, in squares of each camera's units. */
  cost: number;
  frameCosts: number[];
}

/** The first camera's pose is fixed, which makes its frame the rig's. */
export function rigProblem(start: RigEstimate, { posesOnly, boardFixed, lossScale }: RigSettings = {}): RigProblem {
  const { rigCameras, frames, boardShape, noise, unrelated } = start;
  const fixed = posesOnly ? 'all' : undefined;
  const intrinsics = rigCameras.map(
    (rigCamera) => new IntrinsicsBlock(rigCamera.model, rigCamera.parameters, { fixed: fixed ?? rigCamera.fixed }),
  );
  const pupils = rigCameras.map(({ pupilShift }) => new PupilBlock(pupilShift, { fixed }));
  const extrinsics = rigCameras.map(({ cameraFromRig }, camera) =>
    camera === 0 ? RIG_ORIGIN : new PoseBlock(cameraFromRig, { fixed: unrelated ? 'all' : fixed }),
  );
  const shapeBlock = (shape: BoardShape): BoardShapeBlock =>
    new BoardShapeBlock(shape, { fixed: boardFixed ? 'all' : fixed });
  const board = shapeBlock(boardShape);
  const ownBoards = (start.ownBoards ?? []).map(({ shape, targetFromBoard, scale }, camera) => ({
    shape: shapeBlock(shape),
    pose: new PoseBlock(targetFromBoard, { fixed: camera === 0 ? 'all' : fixed, pivot: [0, 0, 0] }),
    scale: new ParameterBlock(['scale'], [scale ?? 1], { fixed: scale === null ? 'all' : fixed }),
  }));
  const targetPoses = frames.map(({ rigFromTarget, observations }) =>
    targetPoseBlock(rigFromTarget, observations[0].view),
  );
  const reprojections = frames.map(({ observations }, i) =>
    observations.map(({ camera, view }) => {
      const own = ownBoards.at(camera);
      const usual = [
        intrinsics[camera],
        own?.shape ?? board,
        extrinsics[camera],
        targetPoses[i],
        pupils[camera],
      ] as const;
      return new Reprojection(
        view,
        own ? [...usual, own.pose, own.scale] : usual,
        lossScale,
        rigCameras[camera].noisePx,
      );
    }),
  );
  const lensPriors = rigCameras.flatMap(({ prior }, camera) =>
    prior && intrinsics[camera].free.length > 0
      ? priorOn(intrinsics[camera], prior.beliefs, { noise, freeDirections: prior.freeDirections })
      : [],
  );
  const boardPriors = [board, ...ownBoards.map(({ shape }) => shape)]
    .filter(({ free }) => free.length > 0)
    .map((block) => priorOn(block, block.shape.beliefs, { noise }));
  return {
    intrinsics,
    pupils,
    extrinsics,
    board,
    ownBoards,
    reprojections,
    lensPriors,
    residualBlocks: [...reprojections.flat(), ...lensPriors, ...boardPriors],
    estimate: () => ({
      rigCameras: rigCameras.map((rigCamera, camera) => ({
        ...rigCamera,
        parameters: intrinsics[camera].values,
        pupilShift: pupils[camera].values.at(0),
        cameraFromRig: extrinsics[camera].pose,
      })),
      frames: frames.map(({ observations }, i) => ({ observations, rigFromTarget: targetPoses[i].pose })),
      boardShape: board.shape,
      noise,
      unrelated,
      ownBoards: start.ownBoards?.map(({ scale }, camera) => ({
        shape: ownBoards[camera].shape.shape,
        targetFromBoard: ownBoards[camera].pose.pose,
        scale: scale === null ? null : ownBoards[camera].scale.values[0],
      })),
    }),
  };
}

function fitOf(problem: RigProblem): RigFit {
  const frameCosts = problem.reprojections.map((blocks) => sum(blocks.map((block) => costOf(block))));
  return { ...problem.estimate(), cost: sum(frameCosts), frameCosts };
}

export function evaluateRig(estimate: RigEstimate): RigFit {
  return fitOf(rigProblem(estimate, { posesOnly: true }));
}

export function refineRig(estimate: RigEstimate, settings: RigSettings & TerminationCriteria = {}): RigFit {
  const problem = rigProblem(estimate, settings);
  minimize(problem.residualBlocks, settings);
  return fitOf(problem);
}

export function pointsIn(frames: readonly Frame[]): number {
  return sum(frames.flatMap(({ observations }) => observations.map(({ view }) => pointCount(view))));
}
