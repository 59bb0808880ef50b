import { InputError } from '../../base/errors.ts';
import { lowest } from '../../base/math/statistics.ts';
import { counted } from '../../base/text.ts';
import type { ModelName } from '../../camera/models/registry.ts';
import { withoutStatic, type TrackSet } from '../../vision/features/tracks.ts';
import { usefulPairs } from '../../vision/multiview/pairs.ts';
import { ADVICE, assumedBy, oneAxisAdvice, translatingAdvice, weakMotionAdvice } from './advice.ts';
import type { Motion } from './motions.ts';
import type { SelfCalibration } from './result.ts';
import { solveMotion, type Evidence } from './solve.ts';
import { calibrationOf } from './summary.ts';
import { estimateTwoViewGeometries, WIDE_LAMBDA, type TwoViewGeometries } from './two-view-geometries.ts';
import { GOOD_MISFIT, validateMotion, type ValidatedSolution } from './validate.ts';

export interface SelfCalibrationOptions {
  motion?: Motion | 'auto';
  model?: ModelName | 'auto';
  onProgress?: (fraction: number) => void;
}

type Reading = [motion: Motion, moving: boolean];

const MIN_SHARED_POINTS = 12;
/** A reading that leaves more than this many times the floor's noise is no answer. */
const WORST_MISFIT = 6;
/** Each later reading has more unknowns, so it must fit this many times better than the one before. */
const RICHER_READING_GAIN = 1.3;
/** A linear method suited the motion when its focal length is within this fraction of the adjusted one. */
const LINEAR_AGREEMENT = 0.25;
/** What homographies of a true rotation may leave. The division model fits a wide lens only roughly. */
const ROTATION_NOISE = { timesFloor: 3, ofDiagonal: 5e-4, ofDiagonalIfWide: 0.01 };

function readingsOf(motion: Motion | 'auto'): Reading[] {
  if (motion === 'auto')
    return [
      ['rotation', false],
      ['zoom', false],
      ['general', true],
      ['zoom', true],
    ];
  return motion === 'zoom'
    ? [
        [motion, false],
        [motion, true],
      ]
    : [[motion, !motion.startsWith('rotation')]];
}

/** Saves solving for a rotation where homographies fit far worse than even a wide lens's rough λ would make them. */
function mightRotate(homographies: TwoViewGeometries | null, { floor, imageSize }: Evidence): boolean {
  const { timesFloor, ofDiagonal, ofDiagonalIfWide } = ROTATION_NOISE;
  const slack = homographies && homographies.lambda < WIDE_LAMBDA ? ofDiagonalIfWide : ofDiagonal;
  return homographies !== null && homographies.noisePx < timesFloor * floor.noisePx + slack * Math.hypot(...imageSize);
}

function refusal(motion: SelfCalibration['motion'], advice: string, solution?: ValidatedSolution): SelfCalibration {
  const { axes = null, parallax = null, scene } = solution ?? {};
  const nothing = { assumed: [], linear: null, focal: null, zooms: null, calibration: null };
  return { status: 'degenerate', motion, moving: scene?.moving ?? false, advice: [advice], axes, parallax, ...nothing };
}

function report(solution: ValidatedSolution, evidence: Evidence): SelfCalibration {
  const { motion, scene, axes, parallax, linear, focal, assumptions } = solution;
  if (axes.kind === 'none') return refusal('translation', ADVICE.noTurn, solution);
  if (axes.kind === 'roll') return refusal(motion, ADVICE.roll, solution);
  if (!solution.precise) return refusal(motion, weakMotionAdvice(solution), solution);
  const whole = !assumptions.noSkew;
  const unregistered = evidence.viewNames.filter((_, view) => !scene.cameraFromWorld[view]);
  const isLinear = motion === 'perpendicular' || motion === 'constant-translation';
  const loose = solution.misfit > GOOD_MISFIT;
  const advice = [
    axes.kind === 'one' && oneAxisAdvice(axes, scene.moving),
    axes.kind === 'half-turns' && ADVICE.halfTurns,
    axes.kind === 'two' && !whole && (motion === 'general-flow' ? ADVICE.flow : weakMotionAdvice(solution)),
    parallax?.translating ? translatingAdvice(parallax.deg) : loose && ADVICE.loose,
    motion === 'zoom' && ADVICE.zoomed,
    isLinear &&
      axes.kind === 'two' &&
      !(linear && Math.abs(linear.fx / focal.px - 1) < LINEAR_AGREEMENT) &&
      ADVICE.otherMethod,
    unregistered.length > 0 &&
      `${counted(unregistered.length, 'view')} could not be joined to the rest, starting with ${unregistered[0]}. Overlap each by half.`,
  ].filter((each) => each !== false);
  const status = whole && !loose && !parallax?.translating ? 'ok' : 'partial';
  const assumed = [
    ...assumedBy(solution),
    ...(parallax?.translating
      ? ['the camera turned on the spot']
      : loose
        ? ['a rigid scene and an unchanging lens']
        : []),
  ];
  const warnings = status === 'ok' ? advice : [`Self-calibrated, assuming: ${assumed.join('; ')}.`, ...advice];
  const calibration = calibrationOf(
    solution,
    evidence,
    status === 'ok' && motion !== 'zoom' ? 'good' : 'weak',
    warnings,
  );
  return {
    status,
    motion,
    moving: scene.moving,
    assumed,
    advice,
    axes,
    parallax,
    linear,
    focal,
    zooms: motion === 'zoom' ? scene.zooms : null,
    calibration,
  };
}

/** Calibrates from tracked points of an unknown scene. With `auto`, the simplest motion that explains them is taken. */
export function selfCalibrate(
  given: TrackSet,
  { motion = 'auto', model = 'auto', onProgress }: SelfCalibrationOptions = {},
): SelfCalibration {
  if (model === 'splined')
    throw new InputError('A spline needs views of a target. Choose another model to self-calibrate.');
  const set = withoutStatic(given);
  if (set.viewNames.length < 2) return refusal('unknown', ADVICE.oneView);
  const pairs = usefulPairs(set.tracks, set.viewNames.length, MIN_SHARED_POINTS);
  const byKind = (['homography', 'fundamental'] as const).map((kind): TwoViewGeometries | null =>
    estimateTwoViewGeometries(pairs, set.imageSize, kind),
  );
  const floor = lowest(
    byKind.filter((geometries) => geometries !== null),
    ({ noisePx }) => noisePx,
  );
  if (!floor) return refusal('unknown', ADVICE.noOverlap);
  const evidence: Evidence = { ...set, pairs, floor };

  const readings = readingsOf(motion);
  const tried: ValidatedSolution[] = [];
  for (const [index, [each, moving]] of readings.entries()) {
    onProgress?.(0.2 + (0.8 * index) / readings.length);
    const geometries = byKind[Number(moving)];
    if (readings.length > 1 && !moving && !mightRotate(geometries, evidence)) continue;
    const solution = geometries && solveMotion(each, moving, geometries, evidence, model);
    if (!solution) continue;
    const validated = validateMotion(solution, evidence);
    if (validated.misfit <= GOOD_MISFIT && !validated.parallax?.translating) return report(validated, evidence);
    tried.push(validated);
  }
  const best = lowest(tried, (each) => each.misfit * RICHER_READING_GAIN ** tried.indexOf(each));
  if (best && best.misfit < WORST_MISFIT) return report(best, evidence);
  const onlyRotates = byKind[0] !== null && byKind[0].noisePx < GOOD_MISFIT * floor.noisePx;
  if (readings.length > 1) return refusal('unknown', ADVICE.noFit);
  const [[asked, moving]] = readings;
  return refusal(asked, moving ? (onlyRotates ? ADVICE.noBaseline : ADVICE.noFit) : ADVICE.notRotation);
}
