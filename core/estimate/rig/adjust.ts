// The bundle adjustment of a rig, from its first rough pass to the last.
import { InputError } from '../../base/errors.ts';
import { RIGID } from '../bench/board-shape.ts';
import { FlatBoard } from '../bench/board.ts';
import { camerasOf, type Frame } from '../bench/frame.ts';
import { placeFrames, settleQuarterTurns } from '../bench/identity.ts';
import { refineRig, type RigEstimate, type RigFit } from '../bench/rig-problem.ts';
import {
  looseShape,
  MIN_BENCH_FRAMES,
  shapeBoard,
  withNewCorners,
  withPlainNoise,
  withWidenedNoise,
} from '../bench/terms.ts';
import { describeBreak, groupsOf } from './chain.ts';
import { dropUnsynchronised } from './synchrony.ts';

/** The loss narrows, so that a loop of cameras can close before frames that are out of step lose their pull. */
export const ROUGH = { lossScale: 30, maxIterations: 25, tolerance: 1e-4 };
export const FINE = { ...ROUGH, lossScale: 4 };
export const PRECISELY = { maxIterations: 200, tolerance: 1e-9 };

/** With the coarse modes of a flat board set free. `renumbered` says that the points are no longer as they were listed. */
export function withLooseBoard(rigid: RigEstimate, plain: boolean, renumbered: boolean): RigEstimate {
  const wholes = rigid.frames.flatMap((frame) => frame.observations.map(({ whole }) => whole));
  const flat = plain || rigid.frames.length < MIN_BENCH_FRAMES ? null : FlatBoard.of(wholes);
  return flat ? { ...placeFrames(rigid, flat, renumbered), boardShape: looseShape(RIGID, flat) } : rigid;
}

function checkChain(names: readonly string[], frames: readonly Frame[]): void {
  const groups = groupsOf(names.length, frames.map(camerasOf));
  if (groups.length === 1) return;
  throw new InputError(
    `${describeBreak(names, groups)} The frames that they share are not synchronised. Hold the board still for each frame.`,
  );
}

/** Robustly, and without the frames that are out of step. */
export function adjustInStep(names: readonly string[], start: RigEstimate): RigEstimate {
  checkChain(names, start.frames);
  for (let estimate: RigEstimate = refineRig(start, ROUGH); ;) {
    const fit = refineRig(estimate, FINE);
    const screened = dropUnsynchronised(fit, FINE);
    if (!screened) return fit;
    checkChain(names, screened.frames);
    estimate = screened;
  }
}

/** Least squares, on one board that has as much of a shape as the frames bear out. */
export function finish(estimate: RigEstimate, plain: boolean): RigFit {
  const { board } = estimate.boardShape;
  if (plain)
    return refineRig(
      { ...estimate, rigCameras: estimate.rigCameras.map((each) => ({ ...each, noisePx: 1 })) },
      PRECISELY,
    );
  const coarse = withPlainNoise(refineRig(estimate, { ...ROUGH, lossScale: Infinity }));
  const shaped = board
    ? shapeBoard(withWidenedNoise(settleQuarterTurns(coarse, board)), board)
    : withWidenedNoise(coarse);
  return refineRig(withNewCorners(shaped), PRECISELY);
}
