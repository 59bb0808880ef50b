// One view cannot tell a mirror's faults from the board's, the lens's and the shape's. Views all round can, and what they
// find stays true while the screws are turned. So the live gauge starts from it.
import { lensOf, namedValues, type Camera } from '../../../camera/models/camera.ts';
import type { JointGaussian } from '../../../optimize/prior.ts';
import { pointCount, type TargetView } from '../../../targets/view.ts';
import { COARSE_MODES } from '../../bench/board-modes.ts';
import { coefficientOf, RIGID, type BoardShape } from '../../bench/board-shape.ts';
import { FlatBoard } from '../../bench/board.ts';
import { beliefInMirror } from './beliefs.ts';
import { freeBoard } from './board.ts';
import { ErrorBudget, worthOfResidual } from './budget.ts';
import { settleMirror, type MirrorSubject } from './fit.ts';
import type { FittedMirror } from './measure.ts';
import type { PlacedMirror } from './optics.ts';
import { rmsOfMirror } from './problem.ts';
import { poseView } from './start.ts';

/** Plain data, so that it crosses threads. */
export interface LearnedOptics {
  lens: Camera;
  mirror: PlacedMirror;
  fixed: readonly string[];
  /** Of the lens, the mirror's shape and the board's. */
  joint: JointGaussian;
  /** Half the board's sides. */
  boardHalf: number[] | null;
  /** Of one residual, and how many times that it was worth. */
  sigmaPx: number;
  widenedBy: number;
}

/** Screws move a mirror along its axis too, by up to about this. */
const AXIAL_TRAVEL_MM = 2;

export function learnOptics({ fit, budget }: FittedMirror, { imageSize }: MirrorSubject): LearnedOptics {
  const { lens, mirror, fixed, boardShape, beliefs } = fit;
  const parameters = namedValues(lens.model, lens.parameters);
  // A square board may lie a quarter turn round, which would exchange its bows.
  const half = boardShape.board?.half;
  const boardHalf = half && half[0] !== half[1] ? half : null;
  const known = [
    ...(beliefs.joint?.names ?? []).map((name) => [name, parameters[name]] as const),
    ['radius', mirror.vertexRadiusMm] as const,
    ['squeeze', mirror.squeeze] as const,
    ...(boardHalf ? COARSE_MODES : []).map(({ name }) => [name, coefficientOf(boardShape, name)] as const),
  ];
  const names = known.map(([name]) => name);
  const sigmaPx = rmsOfMirror(fit) / Math.SQRT2;
  return {
    lens: { model: lens.model.name, imageSize, parameters },
    mirror,
    fixed,
    joint: { names, mean: known.map(([, value]) => value), covariance: budget.covarianceBetween(names) },
    boardHalf,
    sigmaPx,
    widenedBy: Math.max(1, fit.noisePx / sigmaPx),
  };
}

/** The board's modes are those that were learned only when all of that board is in view. */
function boardAndBelief(view: TargetView, { joint, boardHalf }: LearnedOptics): [BoardShape, JointGaussian] {
  const shape = freeBoard([view], RIGID);
  if (boardHalf && String(FlatBoard.of([view])?.half) === String(boardHalf)) return [{ ...shape, beliefs: {} }, joint];
  const kept = [...joint.names.keys()].filter((i) => !COARSE_MODES.some(({ name }) => name === joint.names[i]));
  const pick = <T>(items: T[]): T[] => kept.map((i) => items[i]);
  return [shape, { names: pick(joint.names), mean: pick(joint.mean), covariance: pick(joint.covariance).map(pick) }];
}

/** Null when the view's rays miss the mirror. */
export function refitLearned(view: TargetView, learned: LearnedOptics, subject: MirrorSubject): FittedMirror | null {
  const guess = { lens: lensOf(learned.lens), mirror: learned.mirror };
  const posed = poseView(view, guess);
  if (!posed || 2 * pointCount(posed.view) < pointCount(view)) return null;
  const [boardShape, joint] = boardAndBelief(view, learned);
  const { tiltX, tiltY } = beliefInMirror(subject.mirror);
  const distance = { mean: learned.mirror.distanceMm, sigma: AXIAL_TRAVEL_MM };
  const beliefs = { joint, mirror: { tiltX, tiltY, distance }, rim: null };
  const start = { ...guess, fixed: learned.fixed, boardShape, frames: [posed], beliefs, noisePx: learned.sigmaPx };
  const settled = settleMirror(start, posed.medianErrorPx);
  const fit = { ...settled, noisePx: learned.widenedBy * worthOfResidual(settled) };
  return { fit, budget: new ErrorBudget(fit) };
}
