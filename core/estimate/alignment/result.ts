import type { Vec2 } from '../../base/geometry/vector.ts';
import type { Ellipse } from '../../vision/rim/ellipse.ts';
import type { StoredMirrorReading } from './mirror-reading.ts';

export type Verdict = 'pass' | 'fail' | 'inconclusive';

export const DEFAULT_EPSILON = 0.01;

export interface MirrorTolerance {
  tiltDeg: number;
  /** Across the axis. Along it, a mirror is out of focus but still aligned. */
  offsetMm: number;
  /** By default, as much as the other two allow together. */
  axisMissMm?: number;
}

export const DEFAULT_MIRROR_TOLERANCE: MirrorTolerance = { tiltDeg: 0.2, offsetMm: 0.1 };

/** Counts of log₁₀ I. Values beyond either end fall in the end bins. */
export const HISTOGRAM = { lowestExponent: -10, binsPerDecade: 4, binCount: 44 } as const;

export interface AlignmentView {
  name: string;
  P: number | null;
  rawP: number | null;
  groups: number;
  noisePx: number | null;
  /** Why the view has no P. */
  reason: string | null;
  /** Each point's pixel, and how far it lies clockwise of its radial line. */
  tangential: [u: number, v: number, errorPx: number][];
}

export interface Centring {
  /** Where the centre belongs: the lens's principal point, or failing that the middle of the image. */
  referenceCenter: Vec2;
  referenceSource: 'lens' | 'image';
  /** The length of its two standard errors. A result that an older version stored lacks it. */
  referenceErrorPx?: number;
  /** Null where the views show too little distortion to place it. */
  symmetryCenter: Vec2 | null;
  symmetryCenterErrorPx: number | null;
  rim: Ellipse | null;
  /** Of the symmetry centre, or without one of the rim's. */
  offsetPx: number | null;
  rimOffsetPx: number | null;
  tolerancePx: number;
  /** False where the offset is only reported. A result that an older version stored lacks it, and was judged. */
  centringJudged?: boolean;
  /** Whether both centres are within the tolerance. Null when that is not judged, or their errors leave it open. */
  centered: boolean | null;
}

export interface Alignment extends Centring {
  /** The ε test alone, about `center`. */
  verdict: Verdict;
  reason: string;
  P: number | null;
  rawP: number | null;
  epsilon: number;
  center: Vec2;
  centerSource: 'rim' | 'fit' | 'image' | 'given';
  tangentialRmsPx: number | null;
  tangentialRmsDeg: number | null;
  /** The fitted tangential fault at the outermost corner, and the smallest that these views could have seen. */
  faultDeg: number | null;
  visibleFaultDeg: number | null;
  mirrorPose: StoredMirrorReading | null;
  histogram: number[];
  views: AlignmentView[];
  advice: string[];
  warnings: string[];
}

export const CENTER_LABELS: Record<Alignment['centerSource'], string> = {
  rim: 'the centre of the rim',
  fit: 'fitted from the grid',
  image: 'the image centre',
  given: 'as typed',
};

export const REFERENCE_LABELS: Record<Centring['referenceSource'], string> = {
  lens: "the lens's principal point",
  image: 'the image centre',
};

type Parts = Pick<Alignment, 'verdict' | 'centered' | 'centringJudged' | 'mirrorPose'>;

/** Null where it is not judged. */
export function centringVerdict({
  centered,
  centringJudged,
}: Pick<Parts, 'centered' | 'centringJudged'>): Verdict | null {
  if (centringJudged === false) return null;
  return centered === null ? 'inconclusive' : centered ? 'pass' : 'fail';
}

/** Every part must pass, since a tilted mirror mostly moves the centre and leaves P small. */
export function overallVerdict(parts: Parts): Verdict {
  const verdicts = [parts.verdict, centringVerdict(parts), parts.mirrorPose?.verdict];
  return verdicts.includes('fail') ? 'fail' : verdicts.includes('inconclusive') ? 'inconclusive' : 'pass';
}

export function untestedView(name: string, reason: string | null): AlignmentView {
  return { name, P: null, rawP: null, groups: 0, noisePx: null, reason, tangential: [] };
}

/** A shift can cancel all that a mirror's tilt does to the picture, so only a measured pose earns the word "Aligned". */
export function overallLabel(verdict: Verdict, hasPose: boolean, centringJudged = true): string {
  const pass = hasPose ? 'Aligned' : centringJudged ? 'Centred' : 'Symmetric';
  return { pass, fail: 'Not aligned', inconclusive: 'Inconclusive' }[verdict];
}

export function labelOfAlignment(check: Parts): string {
  return overallLabel(overallVerdict(check), check.mirrorPose !== null, check.centringJudged);
}

export const POSE_ADVICE =
  'For a mirror, also give its shape or one length of it: only then does a tilt show that a shift hides.';

export const UNJUDGED_CENTRING = 'A calibration allows for this offset. Give a tolerance to have it judged.';
