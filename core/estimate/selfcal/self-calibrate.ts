import { InputError } from '../../base/errors.ts';
import { distancePx } from '../../base/geometry/vector.ts';
import { lowest, median, sum } from '../../base/math/statistics.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import { withoutStatic, type StatedLens, type TrackSet } from '../../vision/features/tracks.ts';
import { usefulPairs } from '../../vision/multiview/pairs.ts';
import type { PictureFacts } from '../../vision/rim/survey.ts';
import { ADVICE } from './advice.ts';
import { MIN_SHARED_POINTS, type Evidence } from './evidence.ts';
import { witnessOf } from './exif-witness.ts';
import type { Motion } from './motions.ts';
import { refusal, report } from './report.ts';
import type { SelfCalibration } from './result.ts';
import { solveMotion } from './solve.ts';
import { estimateTwoViewGeometries, WIDE_LAMBDA, type TwoViewGeometries } from './two-view-geometries.ts';
import { GOOD_MISFIT, validateMotion, type ValidatedSolution } from './validate.ts';

export interface SelfCalibrationOptions {
  motion?: Motion | 'auto';
  model?: ModelName | 'auto';
  /** False keeps EXIF out of the result. It is still reported. */
  exif?: boolean;
  picture?: PictureFacts | null;
  statedLenses?: readonly (StatedLens | null)[];
  onProgress?: (fraction: number) => void;
}

type Reading = [motion: Motion, moving: boolean];

/** A reading that leaves more than this many times the floor's noise is no answer. */
const WORST_MISFIT = 6;
/** Each later reading has more unknowns, so it must fit this many times better than the one before. */
const RICHER_READING_GAIN = 1.3;
/** What homographies of a true rotation may leave. The division model fits a wide lens only roughly. */
const ROTATION_NOISE = { timesFloor: 3, ofDiagonal: 5e-4, ofDiagonalIfWide: 0.01 };
/** And what a hand's parallax may add, as a fraction of how far the points go. */
const SWAY_OF_TRAVEL = 0.04;
/** A reading whose views hold fewer of the matches than another's counts as worse by this power of the ratio. */
const PLACED_POWER = 2;

function readingsOf(motion: Motion | 'auto'): Reading[] {
  if (motion === 'auto')
    return [
      ['rotation', false],
      ['zoom', false],
      ['general', true],
      ['zoom', true],
    ];
  // Where the zoom turns out not to change, the readings without it follow.
  return motion === 'zoom'
    ? [
        [motion, false],
        ['rotation', false],
        [motion, true],
        ['general', true],
      ]
    : [[motion, !motion.startsWith('rotation')]];
}

/** Saves solving for a sweep where homographies fit far worse than a sweep's would. */
function mightRotate(homographies: TwoViewGeometries | null, { floor, imageSize, pairs }: Evidence): boolean {
  if (!homographies) return false;
  const { timesFloor, ofDiagonal, ofDiagonalIfWide } = ROTATION_NOISE;
  const slackPx = (homographies.lambda < WIDE_LAMBDA ? ofDiagonalIfWide : ofDiagonal) * Math.hypot(...imageSize);
  const travelPx = median(pairs.map(({ matches }) => median(matches.map(([a, b]) => distancePx(a, b)))));
  return homographies.noisePx < timesFloor * floor.noisePx + slackPx + SWAY_OF_TRAVEL * travelPx;
}

/** The simplest reading that explains the points and places as many views as any. Null when none comes near. */
function chooseReading(
  readings: readonly Reading[],
  byKind: readonly (TwoViewGeometries | null)[],
  evidence: Evidence,
  { model = 'auto', onProgress }: SelfCalibrationOptions,
): ValidatedSolution | null {
  const tried: ValidatedSolution[] = [];
  const placedBy = ({ scene }: ValidatedSolution): number =>
    sum(
      evidence.pairs.map(({ views, matches }) =>
        views.every((view) => scene.cameraFromWorld[view]) ? matches.length : 0,
      ),
    );
  const misfitOf = (each: ValidatedSolution): number =>
    each.misfit * (Math.max(...tried.map(placedBy)) / placedBy(each)) ** PLACED_POWER;
  for (const [index, [motion, moving]] of readings.entries()) {
    onProgress?.(0.2 + (0.8 * index) / readings.length);
    const geometries = byKind[Number(moving)];
    if (readings.length > 1 && !moving && !mightRotate(geometries, evidence)) continue;
    const solution = geometries && solveMotion(motion, moving, geometries, evidence, model);
    const validated = solution && validateMotion(solution, evidence);
    if (!validated || (motion === 'zoom' && !validated.zoomChanges)) continue;
    tried.push(validated);
    if (misfitOf(validated) <= GOOD_MISFIT && !validated.parallax?.translating) return validated;
  }
  const best = lowest(tried, (each) => misfitOf(each) * RICHER_READING_GAIN ** tried.indexOf(each));
  return best && misfitOf(best) < WORST_MISFIT ? best : null;
}

/** Calibrates from tracked points of an unknown scene. With `auto`, the simplest motion that explains them is taken. */
export function selfCalibrate(given: TrackSet, options: SelfCalibrationOptions = {}): SelfCalibration {
  const { motion = 'auto', picture = null, statedLenses = [] } = options;
  if (options.model === 'splined')
    throw new InputError('A spline needs views of a target. Choose another model to self-calibrate.');
  const [set, witness] = [withoutStatic(given), witnessOf(statedLenses)];
  if (set.viewNames.length < 2) return refusal('unknown', ADVICE.oneView, witness);
  const pairs = usefulPairs(set.tracks, set.viewNames.length, MIN_SHARED_POINTS);
  const byKind = (['homography', 'fundamental'] as const).map((kind): TwoViewGeometries | null =>
    estimateTwoViewGeometries(pairs, set.imageSize, kind),
  );
  const floor = lowest(
    byKind.filter((geometries) => geometries !== null),
    ({ noisePx }) => noisePx,
  );
  if (!floor) return refusal('unknown', ADVICE.noOverlap, witness);

  const readings = readingsOf(motion);
  const solution = chooseReading(readings, byKind, { ...set, pairs, floor, picture }, options);
  if (solution) return report(solution, { asked: motion, witness, exif: options.exif ?? true });
  if (readings.length > 1) return refusal('unknown', ADVICE.noFit, witness);
  const onlyRotates = byKind[0] !== null && byKind[0].noisePx < GOOD_MISFIT * floor.noisePx;
  const [[asked, moving]] = readings;
  return refusal(asked, moving ? (onlyRotates ? ADVICE.noBaseline : ADVICE.noFit) : ADVICE.notRotation, witness);
}
