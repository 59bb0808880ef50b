// The board's shape and the pupil's shift, for one camera.
import { mei } from '../../camera/models/mei.ts';
import { pinhole } from '../../camera/models/pinhole.ts';
import type { TargetView } from '../../targets/view.ts';
import { RIGID } from '../bench/board-shape.ts';
import { FlatBoard } from '../bench/board.ts';
import { placeFrames, settleQuarterTurns } from '../bench/identity.ts';
import { evaluateRig, refineRig, type RigEstimate, type RigFit } from '../bench/rig-problem.ts';
import {
  dropNeedlessPupils,
  looseShape,
  MIN_BENCH_FRAMES,
  shapeBoard,
  withPlainNoise,
  withWidenedNoise,
} from '../bench/terms.ts';
import { rigOfOne } from './board-problem.ts';
import { convert, type ConversionSettings } from './convert.ts';
import { cameraFit, refine, ROUGHLY, type Fit } from './fit.ts';
import { lensKindOf, type LensKind } from './outlook.ts';

const FREELY: ConversionSettings = {
  fixed: [],
  boardFixed: true,
  neutralCenter: {},
  allowFold: false,
  maxIterations: 20,
  tolerance: 1e-3,
};

/** One camera, with the coarse modes of a flat board and the pupil of a wide lens set free. */
export function looseBench(rigid: RigEstimate, kind: LensKind): RigEstimate {
  const board = FlatBoard.of(rigid.frames.map(({ observations }) => observations[0].whole));
  const rigCameras = [{ ...rigid.rigCameras[0], pupilShift: kind === 'ordinary' ? undefined : 0 }];
  return {
    ...(board ? { ...placeFrames(rigid, board, false), boardShape: looseShape(RIGID, board) } : rigid),
    rigCameras,
  };
}

/**
 * The board and the pupil are fitted under a model that suits the lens, whichever is asked for later. Otherwise they
 * would stand in for that model's faults.
 */
export function fitBench(general: Fit, wholes: TargetView[]): { bench: RigFit; coarse: Fit } {
  const rigid = withPlainNoise(evaluateRig(rigOfOne(general, general.views, {}, wholes)));
  if (wholes.length < MIN_BENCH_FRAMES) return { bench: rigid, coarse: general };
  const kind = lensKindOf(general);
  const coarse = withPlainNoise(refineRig(looseBench(rigid, kind), ROUGHLY));
  const { board } = coarse.boardShape;
  const turned = board ? settleQuarterTurns(coarse, board) : coarse;

  const radial = cameraFit(turned);
  const decentred = refine(convert(kind === 'ordinary' ? pinhole : mei, radial, FREELY), radial.views, ROUGHLY);
  const best = decentred.cost < radial.cost ? decentred : radial;
  const leading = withWidenedNoise(evaluateRig(rigOfOne(best, best.views, {}, cameraFit(turned, 0, 'whole').views)));
  return { bench: dropNeedlessPupils(board ? shapeBoard(leading, board) : leading), coarse: best };
}
