// From views to the fitted lens, mirror and board.
import { InputError } from '../../../base/errors.ts';
import type { Vec2 } from '../../../base/geometry/vector.ts';
import { imageCenter, type ImageSize } from '../../../base/image/image.ts';
import { median, MEDIAN_DISTANCE_IN_SIGMAS, lowest, sum, thinned } from '../../../base/math/statistics.ts';
import type { CalibratedCamera } from '../../../camera/calibrated-camera.ts';
import { lensOf } from '../../../camera/models/camera.ts';
import { errorsOf } from '../../../optimize/residual-block.ts';
import { pointCount, type TargetView } from '../../../targets/view.ts';
import type { Ellipse } from '../../../vision/rim/ellipse.ts';
import { RIGID, type BoardShape } from '../../bench/board-shape.ts';
import { MIN_NOISE } from '../../bench/uncertainty.ts';
import { chooseInliers, keepOnly } from '../../intrinsics/outliers.ts';
import { beliefInAnyLens, beliefInLens, beliefInMirror, beliefInRim, outermostPixel } from './beliefs.ts';
import { freeBoard } from './board.ts';
import { refineMirror, type MirrorEstimate, type RefinedMirror } from './problem.ts';
import type { Mirror } from './shape.ts';
import { guessesFor, poseView, type Guess, type PosedView } from './start.ts';

export interface MirrorSubject {
  /** Null for one that was never calibrated. */
  lens: CalibratedCamera | null;
  mirror: Mirror;
  imageSize: ImageSize;
  rim?: Ellipse | null;
  /** Of the picture's symmetry, to start from. */
  center?: Vec2 | null;
  /** What a calibration has found of the board. */
  boardShape?: BoardShape;
}

/** Turning a sphere about its vertex only moves its centre. */
const OF_NO_AXIS = ['tiltX', 'tiltY'];
/** Normal noise practically never gives an error of this many times the median. */
const LOSS_MEDIANS = 5;
const MIN_LOSS_PX = 0.05;
/** As a calibration does, it leaves out a view whose median error exceeds both of these. */
const MISFIT = { timesTypical: 6, minPx: 0.75 };
/** Guesses are ranked on so many views, and so many of the best are refined. */
const RANKING = { views: 4, refined: 3 };
/** In the mirror's radii. A board that is nearer would touch it. */
const MIN_CLEARANCE = 1.5;
const FIRST_NOISE_PX = 0.5;
const ROUGHLY = { maxIterations: 15, tolerance: 1e-2 };
export const EXACTLY = { maxIterations: 60, tolerance: 1e-6 };

const medianErrorsPx = ({ residualsPx }: RefinedMirror): number[] => residualsPx.map((each) => median(errorsOf(each)));
const noiseOf = (fit: RefinedMirror): number =>
  Math.max(MIN_NOISE, median(medianErrorsPx(fit)) / MEDIAN_DISTANCE_IN_SIGMAS);

function refineRobustly(start: MirrorEstimate, firstErrorPx: number): RefinedMirror {
  const refine = (estimate: MirrorEstimate, errorPx: number): RefinedMirror =>
    refineMirror(estimate, { ...ROUGHLY, lossScalePx: Math.max(MIN_LOSS_PX, LOSS_MEDIANS * errorPx) });
  let fit = refine(start, firstErrorPx);
  for (let round = 0; round < 2; round++) fit = refine({ ...fit, noisePx: noiseOf(fit) }, median(medianErrorsPx(fit)));
  return fit;
}

/** By least squares, on the points that a calibration would keep. */
export function settleMirror(start: MirrorEstimate, firstErrorPx: number): RefinedMirror {
  const robust = refineRobustly(start, firstErrorPx);
  const errorsPx = medianErrorsPx(robust);
  const limitPx = Math.max(MISFIT.minPx, MISFIT.timesTypical * median(errorsPx));
  const kept = [...errorsPx.keys()].filter((i) => errorsPx[i] <= limitPx);
  const views = keepOnly(
    kept.map((i) => robust.frames[i].view),
    chooseInliers({ residualsPx: kept.map((i) => robust.residualsPx[i]) }, 'mild'),
  );
  return refineMirror({ ...robust, frames: kept.map((i, k) => ({ ...robust.frames[i], view: views[k] })) }, EXACTLY);
}

function checkClearance(posed: readonly PosedView[]): void {
  if (median(posed.map(({ clearance }) => clearance)) < MIN_CLEARANCE)
    throw new InputError(
      "By these lengths the board would touch the mirror. Give the board's lengths and the mirror's in millimetres.",
    );
}

export function fitMirror(views: readonly TargetView[], subject: MirrorSubject, hasAxis: boolean): RefinedMirror {
  const { lens, mirror, imageSize, rim = null } = subject;
  const center =
    subject.center ?? rim?.center ?? (lens ? [lens.parameters.cx, lens.parameters.cy] : imageCenter(imageSize));
  const ring = { center, imageSize, outermost: outermostPixel(views, center) };
  const beliefs = { mirror: beliefInMirror(mirror), rim: beliefInRim(mirror, rim, ring.outermost) };
  const posedUnder = (guess: Guess, some: readonly TargetView[]): PosedView[] =>
    some.flatMap((view) => poseView(view, guess) ?? []);
  const errorOf = (posed: readonly PosedView[]): number => median(posed.map(({ medianErrorPx }) => medianErrorPx));

  const sample = thinned(views, RANKING.views);
  const pointsIn = (some: readonly TargetView[]): number => sum(some.map(pointCount));
  const ranked = guessesFor(lens && lensOf(lens), mirror, ring, beliefs.rim, hasAxis)
    .map((guess) => ({ guess, posed: posedUnder(guess, sample) }))
    .filter(({ posed }) => 2 * pointsIn(posed.map(({ view }) => view)) > pointsIn(sample))
    .sort((a, b) => errorOf(a.posed) - errorOf(b.posed));
  if (ranked.length === 0)
    throw new InputError(
      "The lens's rays miss this mirror. Check the mirror's shape and distance, and that the lens was calibrated without it.",
    );
  checkClearance(ranked[0].posed);
  const tried = ranked.slice(0, RANKING.refined).map(({ guess }) => {
    const frames = posedUnder(guess, views);
    const joint = lens ? beliefInLens(lens) : beliefInAnyLens(guess.lens.parameters[0], imageSize);
    const fixed = hasAxis ? [] : OF_NO_AXIS;
    const start = {
      ...guess,
      fixed,
      frames,
      boardShape: RIGID,
      beliefs: { ...beliefs, joint },
      noisePx: FIRST_NOISE_PX,
    };
    return { fit: refineRobustly(start, errorOf(frames)), wholes: frames.map(({ whole }) => whole) };
  });
  const { fit: best, wholes } = lowest(tried, ({ fit }) => noiseOf(fit)) ?? tried[0];
  // Points whose rays missed the guess may meet the fitted mirror.
  const frames = posedUnder(best, views).map((posed) => ({
    view: posed.view,
    mirrorFromTarget: (best.frames[wholes.indexOf(posed.whole)] ?? posed).mirrorFromTarget,
  }));
  const boardShape = freeBoard(views, subject.boardShape ?? RIGID);
  return settleMirror({ ...best, frames, boardShape }, median(medianErrorsPx(best)));
}
