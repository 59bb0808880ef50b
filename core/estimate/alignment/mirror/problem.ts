// Bundle adjustment of a lens, a mirror and a board.
import type { Pose } from '../../../base/geometry/pose.ts';
import { rootMeanSquare } from '../../../base/math/statistics.ts';
import { IntrinsicsBlock } from '../../../camera/intrinsics-block.ts';
import { Lens } from '../../../camera/models/camera.ts';
import { parameterNames } from '../../../camera/models/model.ts';
import { minimize, type TerminationCriteria } from '../../../optimize/levenberg-marquardt.ts';
import { ParameterBlock } from '../../../optimize/parameter-block.ts';
import { PoseBlock, TRANSLATION } from '../../../optimize/pose-block.ts';
import { jointPriorOn, priorOn } from '../../../optimize/prior.ts';
import { residualsOf, type ResidualBlock } from '../../../optimize/residual-block.ts';
import type { TargetView } from '../../../targets/view.ts';
import type { BoardShape } from '../../bench/board-shape.ts';
import { BoardShapeBlock, targetPoseBlock } from '../../bench/reprojection.ts';
import type { MirrorBeliefs } from './beliefs.ts';
import { MIRROR_COORDINATES, mirrorOfValues, valuesOfMirror, type PlacedMirror } from './optics.ts';
import { MirrorReprojection } from './residuals.ts';
import { rimResidual } from './rim-residual.ts';

export interface MirrorFrame {
  view: TargetView;
  mirrorFromTarget: Pose;
}

export interface MirrorEstimate {
  lens: Lens;
  mirror: PlacedMirror;
  /** Of the mirror's coordinates. */
  fixed: readonly string[];
  boardShape: BoardShape;
  frames: MirrorFrame[];
  beliefs: MirrorBeliefs;
  /** What one residual is worth. The beliefs are weighed against it. */
  noisePx: number;
}

export interface MirrorSettings {
  lossScalePx?: number;
  /** Of the lens's parameters, those that are free although nothing is believed of them. */
  freed?: readonly string[];
  /** For a target so far away that its place means nothing. */
  targetsOnlyTurn?: boolean;
}

export interface MirrorProblem {
  lens: IntrinsicsBlock;
  mirror: ParameterBlock;
  board: BoardShapeBlock;
  reprojections: MirrorReprojection[];
  /** Those, and the priors. */
  residualBlocks: ResidualBlock[];
  /** As the blocks now have it. */
  estimate(): MirrorEstimate;
}

export interface RefinedMirror extends MirrorEstimate {
  /** Projected minus observed, u and v for each point of each frame. */
  residualsPx: Float64Array[];
  /** With the priors'. */
  cost: number;
}

export function mirrorProblem(start: MirrorEstimate, settings: MirrorSettings = {}): MirrorProblem {
  const { lossScalePx, freed = [], targetsOnlyTurn } = settings;
  const { boardShape, beliefs, noisePx: noise } = start;
  const { model, parameters } = start.lens;
  const free = new Set([...(beliefs.joint?.names ?? []), ...freed]);
  const lens = new IntrinsicsBlock(model, parameters, {
    fixed: parameterNames(model).filter((name) => !free.has(name)),
  });
  const mirror = new ParameterBlock(MIRROR_COORDINATES, valuesOfMirror(start.mirror), { fixed: start.fixed });
  const board = new BoardShapeBlock(boardShape);
  const reprojections = start.frames.map(({ view, mirrorFromTarget }) => {
    const pose = targetsOnlyTurn
      ? new PoseBlock(mirrorFromTarget, { fixed: TRANSLATION })
      : targetPoseBlock(mirrorFromTarget, view);
    return new MirrorReprojection(view, [lens, mirror, board, pose], lossScalePx);
  });
  const priors = [
    priorOn(mirror, beliefs.mirror, { noise }),
    priorOn(board, boardShape.beliefs, { noise }),
    beliefs.joint && jointPriorOn([lens, mirror, board], beliefs.joint, noise),
    beliefs.rim && rimResidual(lens, mirror, beliefs.rim, noise),
  ].flatMap((prior) => (prior?.observationCount ? prior : []));
  return {
    lens,
    mirror,
    board,
    reprojections,
    residualBlocks: [...reprojections, ...priors],
    estimate: () => ({
      ...start,
      lens: new Lens(model, lens.values),
      mirror: mirrorOfValues(mirror.values),
      boardShape: board.shape,
      frames: reprojections.map(({ view, blocks }) => ({ view, mirrorFromTarget: blocks[3].pose })),
    }),
  };
}

export function refineMirror(start: MirrorEstimate, settings: MirrorSettings & TerminationCriteria): RefinedMirror {
  const problem = mirrorProblem(start, settings);
  const { cost } = minimize(problem.residualBlocks, settings);
  return { ...problem.estimate(), residualsPx: problem.reprojections.map(residualsOf), cost };
}

export function rmsOfMirror({ residualsPx }: RefinedMirror): number {
  return Math.SQRT2 * rootMeanSquare(residualsPx.flatMap((residuals) => [...residuals]));
}
