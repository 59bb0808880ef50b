// All that a check says of a mirror.
import type { Vec2, Vec3 } from '../../base/geometry/vector.ts';
import type { ImageSize } from '../../base/image/image.ts';
import type { CalibratedCamera } from '../../camera/calibrated-camera.ts';
import type { TargetView } from '../../targets/view.ts';
import type { Ellipse } from '../../vision/rim/ellipse.ts';
import { MIN_BENCH_FRAMES } from '../bench/terms.ts';
import type { CentralFit } from './central-fit.ts';
import { sizeErrorOf, sizeOf, type Dial } from './dial.ts';
import { mirrorWarnings, reasonToDisbelieve } from './mirror-doubts.ts';
import { improvementFor, instructionFor, judgeMirror, QUANTITIES, type JudgedMirror } from './mirror-verdict.ts';
import { ERROR_SOURCES, type ErrorSource } from './mirror/budget.ts';
import type { MirrorSubject } from './mirror/fit.ts';
import { measureMirror, type MeasuredMirror } from './mirror/measure.ts';
import { vertexOf, type PlacedMirror } from './mirror/optics.ts';
import { pictureCost, type PictureCost } from './mirror/picture-cost.ts';
import { rmsOfMirror } from './mirror/problem.ts';
import { singleViewpointMm, surfaceOf, type Mirror, type MirrorFamily } from './mirror/shape.ts';
import type { Mount } from './mount.ts';
import type { MirrorTolerance, Verdict } from './result.ts';

export interface MirrorOptions {
  /** The bare lens. Its covariance, if it has one, counts in the errors. */
  lens?: CalibratedCamera | null;
  /** Gives the mirror's pose. The target's lengths must then be millimetres. */
  mirror?: Mirror | null;
  mirrorTolerance?: MirrorTolerance;
  /** With it, a correction is a turn of a screw. */
  mount?: Mount | null;
  rim?: Ellipse | null;
}

export interface FittedShape {
  /** Null when the views cannot tell. */
  family: MirrorFamily | null;
  /** At the vertex. Negative for a concave mirror. */
  radiusMm: number;
  radiusErrorMm: number;
  /** 0 for a sphere, −1 for a parabola, and less for a hyperbola. */
  conicConstant: number;
  conicConstantError: number;
  /** Null when no shape was typed, or an unknown lens could hide a difference. */
  typedAgrees: boolean | null;
}

export interface AxialPlace {
  /** From the lens's centre to the vertex. */
  distanceMm: number;
  distanceErrorMm: number;
  /** The distance that gives a single viewpoint, and how much further the mirror is. Null for a shape that has none. */
  singleViewpointMm: number | null;
  beyondMm: number | null;
  beyondErrorMm: number | null;
}

/** The parts add in quadrature to the length of each error. */
export interface BudgetRow {
  source: ErrorSource;
  tiltDeg: number | null;
  decenterMm: number | null;
  axisMissMm: number | null;
}

export interface MirrorReading {
  /** Null for a sphere, which has no axis to tilt. With no lens, the offset is null too. */
  tiltDeg: Vec2 | null;
  tiltErrorDeg: Vec2 | null;
  offsetMm: Vec3 | null;
  offsetErrorMm: Vec3 | null;
  /** How far the mirror's axis passes from the lens's centre. Null for a sphere. */
  axisMissMm: number | null;
  axisMissErrorMm: number | null;
  rmsPx: number;
  /** False when the shape and the lens do not explain the views; the figures then mean nothing. */
  fits: boolean;
  tolerance: MirrorTolerance;
  verdict: Verdict;
  instruction: string;
  /** What the verdict is of. */
  dials: Dial[];
  shape: FittedShape;
  axial: AxialPlace;
  cost: PictureCost;
  budget: BudgetRow[];
  /** What would shrink the largest part. */
  improvement: string;
  warnings: string[];
}

/** One that an older version stored has only its first fields. */
export type StoredMirrorReading = Partial<MirrorReading> &
  Pick<
    MirrorReading,
    | 'tiltDeg'
    | 'tiltErrorDeg'
    | 'offsetMm'
    | 'offsetErrorMm'
    | 'rmsPx'
    | 'fits'
    | 'tolerance'
    | 'verdict'
    | 'instruction'
  >;

function shapeOf({ fit: { mirror }, budget, family, typedAgrees }: MeasuredMirror): FittedShape {
  const [radiusErrorMm, conicConstantError] = budget.errors(({ vertexRadiusMm, squeeze }) => [vertexRadiusMm, squeeze]);
  const [radiusMm, conicConstant] = [mirror.vertexRadiusMm, mirror.squeeze - 1];
  return { family, radiusMm, radiusErrorMm, conicConstant, conicConstantError, typedAgrees };
}

function axialPlaceOf(measured: MeasuredMirror): AxialPlace {
  const { fit, budget } = measured.asTyped ?? measured;
  const beyond = (mirror: PlacedMirror): number => mirror.distanceMm - (singleViewpointMm(mirror) ?? NaN);
  const [distanceErrorMm, beyondErrorMm] = budget.errors((mirror) => [mirror.distanceMm, beyond(mirror)]);
  const hasViewpoint =
    (measured.family === 'hyperbolic' || measured.family === 'elliptic') && Number.isFinite(beyondErrorMm);
  return {
    distanceMm: fit.mirror.distanceMm,
    distanceErrorMm,
    singleViewpointMm: hasViewpoint ? singleViewpointMm(fit.mirror) : null,
    beyondMm: hasViewpoint ? beyond(fit.mirror) : null,
    beyondErrorMm: hasViewpoint ? beyondErrorMm : null,
  };
}

/** Along the axis it is from the distance that was typed, or failing that from the one that gives a single viewpoint. */
function offsetOf(
  measured: MeasuredMirror,
  mirror: Mirror,
  axial: AxialPlace,
): { offsetMm: Vec3; offsetErrorMm: Vec3 } {
  const [x, y] = vertexOf(measured.fit.mirror);
  const [errorX, errorY] = measured.budget.errors(QUANTITIES.Decentre);
  const typedMm = mirror.shape !== 'conic' && measured.typedAgrees ? surfaceOf(mirror).distanceMm : mirror.distance;
  const { fit } = measured.asTyped ?? measured;
  const [z, errorZ] = typedMm
    ? [vertexOf(fit.mirror)[2] - typedMm, axial.distanceErrorMm]
    : [axial.beyondMm ?? 0, axial.beyondErrorMm ?? axial.distanceErrorMm];
  return { offsetMm: [x, y, z], offsetErrorMm: [errorX, errorY, errorZ] };
}

function budgetOf({ budget }: MeasuredMirror, { measured }: JudgedMirror): BudgetRow[] {
  const [tilt, decenter, miss] = (['Tilt', 'Decentre', 'Axis miss'] as const).map(
    (label) => measured[label] && budget.parts(QUANTITIES[label]),
  );
  return ERROR_SOURCES.map((source, i) => ({
    source,
    tiltDeg: tilt && tilt[i],
    decenterMm: decenter && decenter[i],
    axisMissMm: miss && miss[i],
  }));
}

/** The views, each with its place on the board, and what the fit of the mirror starts from. */
export function subjectOf(
  views: readonly TargetView[],
  imageSize: ImageSize,
  { lens = null, mirror, rim }: MirrorOptions & { mirror: Mirror },
  central: CentralFit | null,
): [TargetView[], MirrorSubject] {
  return [
    views.map((view) => central?.placed.get(view) ?? view),
    { lens, mirror, imageSize, rim, center: central?.center, boardShape: central?.boardShape },
  ];
}

export function readMirror(
  views: readonly TargetView[],
  imageSize: ImageSize,
  options: MirrorOptions & { mirror: Mirror },
  central: CentralFit | null = null,
): MirrorReading {
  const [placed, subject] = subjectOf(views, imageSize, options, central);
  const measured = measureMirror(placed, subject);
  const { fit, budget } = measured;
  const judged = judgeMirror(measured, subject.lens !== null, options.mirrorTolerance);
  const { Tilt: tilt, Decentre: decenter, 'Axis miss': miss } = judged.measured;
  const misfit = reasonToDisbelieve(measured, subject, central?.sigmaPx);
  const axial = axialPlaceOf(measured);
  // So few views cannot tell the sources apart, and more would shrink them all.
  const source = fit.frames.length < MIN_BENCH_FRAMES ? 'corners' : judged.largestSource;
  const improvement = improvementFor(source, subject.lens !== null);
  return {
    tiltDeg: tilt && fit.mirror.tiltDeg,
    tiltErrorDeg: tilt && (budget.errors(({ tiltDeg }) => tiltDeg) as Vec2),
    ...(decenter ? offsetOf(measured, subject.mirror, axial) : { offsetMm: null, offsetErrorMm: null }),
    axisMissMm: miss && sizeOf(miss),
    axisMissErrorMm: miss && sizeErrorOf(miss),
    rmsPx: rmsOfMirror(fit),
    fits: misfit === null,
    tolerance: judged.tolerance,
    verdict: misfit ? 'inconclusive' : judged.verdict,
    instruction: misfit ?? instructionFor(judged, improvement, options.mount),
    dials: misfit ? [] : judged.dials,
    shape: shapeOf(measured),
    axial,
    cost: pictureCost(fit),
    budget: budgetOf(measured, judged),
    improvement,
    warnings: misfit ? [] : mirrorWarnings(measured, judged, subject),
  };
}
