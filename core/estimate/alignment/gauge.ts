// The live reading for turning screws. It is of one place of the board, so it leans on what earlier views measured.
import type { ImageSize } from '../../base/image/image.ts';
import { twoDigits } from '../../base/text.ts';
import type { TargetView } from '../../targets/view.ts';
import { MIN_BENCH_FRAMES } from '../bench/terms.ts';
import { checkOptics, type AlignmentOptions } from './align.ts';
import { fitCentral } from './central-fit.ts';
import { centringMove, measureCentring, worstOffset } from './centring.ts';
import { intervalOf, scoreOf, sizeOf, type Dial } from './dial.ts';
import type { PooledView } from './frame-pool.ts';
import { noReading, type GaugeReading } from './gauge-reading.ts';
import { MAX_RMS, reasonToDisbelieve } from './mirror-doubts.ts';
import { subjectOf } from './mirror-reading.ts';
import {
  improvementFor,
  instructionFor,
  judgeMirror,
  nextStep,
  tooUncertain,
  type JudgedMirror,
} from './mirror-verdict.ts';
import { learnOptics, refitLearned, type LearnedOptics } from './mirror/learned.ts';
import { measureMirror } from './mirror/measure.ts';
import { rmsOfMirror } from './mirror/problem.ts';
import type { Mirror } from './mirror/shape.ts';

export interface GaugeOptions extends AlignmentOptions {
  /** From `learnForGauge`. */
  learned?: LearnedOptics | null;
}

/** About a second: until then a hand may still be on the screw. */
const STEADY_FRAMES = 10;
/** By then the pool has cut the noise sixfold, and what is left is mostly not noise. */
const PATIENCE_FRAMES = 40;
const STAND_BOARD = 'Stand the board where the mirror sees all of it.';
const CAPTURE_FIRST = 'Capture views all round first';

/** What views all round say of the lens, the mirror's shape and the board. Null when they are too few, or do not fit. */
export function learnForGauge(
  views: readonly TargetView[],
  imageSize: ImageSize,
  options: AlignmentOptions & { mirror: Mirror },
): LearnedOptics | null {
  if (views.length < MIN_BENCH_FRAMES) return null;
  checkOptics(options, imageSize);
  const central = fitCentral(views, imageSize);
  const [placed, subject] = subjectOf(views, imageSize, options, central);
  const measured = measureMirror(placed, subject);
  return reasonToDisbelieve(measured, subject, central?.sigmaPx) ? null : learnOptics(measured, subject);
}

function undecided(judged: JudgedMirror, frames: number, { lens, learned, mount }: GaugeOptions): string {
  if (frames < PATIENCE_FRAMES) return 'Keep everything still while the reading settles.';
  const { dials, largestSource } = judged;
  // A dial that reads out of tolerance, and is surely not zero, is worth correcting although it might yet be within.
  const out = dials.filter((dial) => scoreOf(dial) > 1 && intervalOf(dial)[0] > 0);
  if (out.length > 0) return nextStep(judged, out, mount);
  if (largestSource === 'lens' && tooUncertain(judged))
    return `The mirror is as near to true as the gauge can tell. ${improvementFor('lens', Boolean(lens))}`;
  if (!learned && largestSource !== 'corners')
    return `${CAPTURE_FIRST}: one view cannot tell the mirror's place from its shape and the board's.`;
  if (dials.some(({ error, tolerance }) => error > tolerance))
    return 'Stand the board closer to the mirror: the reading is too uncertain.';
  return 'Finish, and check the mirror with views all round. It is as near to true as one view can tell.';
}

function readPose(
  { view, frames }: PooledView,
  imageSize: ImageSize,
  options: GaugeOptions & { mirror: Mirror },
): GaugeReading {
  const { lens, mirror, learned } = options;
  if (!learned && (!lens || mirror.shape === 'conic'))
    return noReading(`${CAPTURE_FIRST}: one view cannot find ${lens ? "the mirror's shape" : 'the lens'}.`);
  const [, subject] = subjectOf([], imageSize, options, null);
  const fitted = learned ? refitLearned(view, learned, subject) : measureMirror([view], subject);
  if (!fitted) return noReading(STAND_BOARD);
  const rmsPx = rmsOfMirror(fitted.fit);
  if (!(rmsPx < MAX_RMS * Math.hypot(...imageSize)))
    return noReading(
      `Check the mirror's shape, the lens and the side of a square. With these, the view misses by ${twoDigits(rmsPx)} px.`,
    );
  const judged = judgeMirror(fitted, Boolean(lens), options.mirrorTolerance);
  const [{ dials }, steady] = [judged, frames >= STEADY_FRAMES];
  const verdict = steady ? judged.verdict : 'inconclusive';
  return {
    dials,
    score: dials.length > 0 ? Math.max(...dials.map(scoreOf)) : null,
    verdict,
    instruction:
      verdict === 'inconclusive' ? undecided(judged, frames, options) : instructionFor(judged, '', options.mount),
    rim: null,
    frames,
    steady,
  };
}

function readCentring(pooled: PooledView | null, imageSize: ImageSize, options: GaugeOptions): GaugeReading {
  const { rim = null } = options;
  // One view places the centre of symmetry far less steadily than a rim does.
  const centring = measureCentring(pooled && !rim ? [pooled.view] : [], imageSize, options);
  const value = worstOffset(centring);
  if (!value) return noReading('Hold the board close, across the middle of the picture.');
  const error = centring.symmetryCenterErrorPx ?? 0;
  const covariance = [
    [error ** 2 / 2, 0],
    [0, error ** 2 / 2],
  ];
  const tolerance = centring.tolerancePx;
  const dial: Dial = { label: 'Centre', unit: ' px', value, error, covariance, repeatability: error, tolerance };
  const centered = sizeOf(dial) <= tolerance;
  return {
    dials: [dial],
    score: scoreOf(dial),
    verdict: centered ? 'pass' : 'fail',
    instruction: centered ? 'The picture is centred.' : centringMove(value),
    rim,
    frames: rim ? 1 : (pooled?.frames ?? 1),
    steady: false,
  };
}

/** The mirror's pose where a mirror is described, and otherwise centring. */
export function readGauge(pooled: PooledView | null, imageSize: ImageSize, options: GaugeOptions): GaugeReading {
  const { mirror } = options;
  checkOptics(options, imageSize);
  if (!mirror) return readCentring(pooled, imageSize, options);
  return pooled ? readPose(pooled, imageSize, { ...options, mirror }) : noReading(STAND_BOARD);
}
