// From a fitted mirror and its errors to dials, a verdict and the one thing to do.
import { RADIANS_PER_DEGREE, type Vec2 } from '../../base/geometry/vector.ts';
import { lowest } from '../../base/math/statistics.ts';
import { twoDigits } from '../../base/text.ts';
import { correctionOf, REGION_SIGMAS, verdictOfDial, type Dial, type DialLabel } from './dial.ts';
import { ERROR_SOURCES, type ErrorSource, type Quantity } from './mirror/budget.ts';
import type { FittedMirror } from './mirror/measure.ts';
import { vertexOf } from './mirror/optics.ts';
import { mountKnows, nextTurn, type Mount } from './mount.ts';
import { DEFAULT_MIRROR_TOLERANCE, type MirrorTolerance, type Verdict } from './result.ts';

/** In the picture's directions. */
export const QUANTITIES = {
  Tilt: ({ tiltDeg }) => [tiltDeg[1], -tiltDeg[0]],
  Decentre: (mirror) => vertexOf(mirror).slice(0, 2),
  'Axis miss': ({ missMm }) => missMm,
} satisfies Partial<Record<DialLabel, Quantity>>;

type PoseLabel = keyof typeof QUANTITIES;

export interface JudgedMirror {
  tolerance: Required<MirrorTolerance>;
  /** Null for what cannot be known, or means nothing. */
  measured: Record<PoseLabel, Dial | null>;
  /** Those to steer by. */
  dials: Dial[];
  verdict: Verdict;
  /** The one that does most to keep the dials uncertain. */
  largestSource: ErrorSource;
}

/** By default the axis may miss by as much as the tilt and the decentre allow together. */
function withMissTolerance(tolerance: MirrorTolerance, distanceMm: number): Required<MirrorTolerance> {
  const allowedMm = tolerance.offsetMm + distanceMm * tolerance.tiltDeg * RADIANS_PER_DEGREE;
  return { ...tolerance, axisMissMm: tolerance.axisMissMm ?? Number(twoDigits(allowedMm)) };
}

export function judgeMirror(
  { fit, budget }: FittedMirror,
  lensKnown: boolean,
  wanted = DEFAULT_MIRROR_TOLERANCE,
): JudgedMirror {
  const tolerance = withMissTolerance(wanted, fit.mirror.distanceMm);
  const hasAxis = !fit.fixed.includes('tiltX');
  const dialOf = (label: PoseLabel, unit: string, limit: number): Dial => ({
    label,
    unit,
    value: QUANTITIES[label](fit.mirror) as Vec2,
    error: Math.hypot(...budget.errors(QUANTITIES[label])),
    covariance: budget.covariance(QUANTITIES[label]),
    repeatability: Math.hypot(...budget.errors(QUANTITIES[label], 'corners')),
    tolerance: limit,
  });
  const measured = {
    Decentre: lensKnown ? dialOf('Decentre', ' mm', tolerance.offsetMm) : null,
    Tilt: lensKnown && hasAxis ? dialOf('Tilt', '°', tolerance.tiltDeg) : null,
    'Axis miss': hasAxis ? dialOf('Axis miss', ' mm', tolerance.axisMissMm) : null,
  };
  const miss = measured['Axis miss'];
  const pose = [measured.Decentre, measured.Tilt].filter((dial) => dial !== null);
  // A poor lens can hide the tilt and the decentre, and still leave the miss clear.
  const hidden = miss && verdictOfDial(miss) === 'fail' && !pose.some((dial) => verdictOfDial(dial) === 'fail');
  const byMiss = miss && (!lensKnown || hidden);
  const dials = byMiss ? [miss] : [...pose, ...(miss && wanted.axisMissMm ? [miss] : [])];
  const verdicts = dials.map(verdictOfDial);
  const loosest = lowest(dials, (dial) => -dial.error / dial.tolerance);
  const parts = loosest ? budget.parts(QUANTITIES[loosest.label as PoseLabel]) : [];
  return {
    tolerance,
    measured,
    dials,
    verdict: verdicts.includes('fail') ? 'fail' : verdicts.includes('inconclusive') ? 'inconclusive' : 'pass',
    largestSource: ERROR_SOURCES[lowest([...parts.keys()], (i) => -parts[i]) ?? 0],
  };
}

export function improvementFor(source: ErrorSource, lensKnown: boolean): string {
  return {
    corners: 'Capture more views, close to the mirror and all round it.',
    board: 'Use a flat, stiff board, and capture more views of it.',
    shape: "Check the mirror's lengths, and capture views from its middle to its rim.",
    lens: lensKnown ? 'Calibrate the bare lens with more views.' : 'Calibrate the bare lens.',
  }[source];
}

/** Whether even a perfect mirror could not pass with these errors. */
export function tooUncertain({ dials }: JudgedMirror): boolean {
  return dials.some(({ error, tolerance }) => (REGION_SIGMAS * error) / Math.SQRT2 > tolerance);
}

/** For the dials that are `out`: a turn of a screw where one helps, and otherwise a move. */
export function nextStep({ dials }: JudgedMirror, out: readonly Dial[], mount?: Mount | null): string {
  const move = correctionOf(out);
  if (!mount) return move;
  if (!mountKnows(mount, dials)) return `${move} The screws were taught with other dials; teach them again.`;
  return nextTurn(mount, dials) ?? `${move} The screws that were taught cannot do that.`;
}

export function instructionFor(judged: JudgedMirror, improvement: string, mount?: Mount | null): string {
  if (judged.dials.length === 0) return 'A sphere faces the lens from anywhere, so there is no axis to align.';
  if (judged.verdict === 'pass') return 'The mirror is within tolerance.';
  const out = judged.dials.filter((dial) => verdictOfDial(dial) === 'fail');
  if (out.length > 0) return nextStep(judged, out, mount);
  const doubt = tooUncertain(judged) ? 'The pose is too uncertain' : 'The mirror is too near its tolerance';
  return `${improvement} ${doubt} for a verdict.`;
}
